// Results as you type, under a search box or below a form of filters.
const box = document.getElementById("search");
const suggested = document.getElementById("suggested");
const rows = document.getElementById("rows");

const status = Object.assign(document.createElement("p"), { className: "unseen", role: "status" });
if (suggested || rows) document.querySelector("main").append(status);

const typed = (form) => new URLSearchParams(new FormData(form)).toString();

for (const [form, results] of [[suggested?.closest("form"), suggested], [document.querySelector("form.filters"), rows]]) {
  if (!form || !results) continue;
  const asked = new WeakMap();
  const links = () => [...results.querySelectorAll(".results .title, .further a")];

  // What is shown answers earlier text until the new answer comes, and a late answer to earlier text is dropped.
  form.addEventListener("input", () => results.classList.add("outdated"));
  form.addEventListener("htmx:beforeSend", (event) => asked.set(event.detail.xhr, typed(form)));
  results.addEventListener("htmx:beforeSwap", (event) => {
    const { xhr } = event.detail;
    if (asked.has(xhr) && asked.get(xhr) !== typed(form)) event.detail.shouldSwap = false;
  });
  results.addEventListener("htmx:afterSwap", (event) => {
    results.classList.remove("outdated");
    const said = results.querySelector("[data-said]");
    status.textContent = said?.dataset.said || said?.textContent || "";
    if (results === suggested) results.hidden = !box.value.trim() || !form.contains(document.activeElement);
    else if (!asked.has(event.detail.xhr) && results.getBoundingClientRect().top < 0) results.scrollIntoView();
  });

  for (const area of results === suggested ? [form] : [form, results]) {
    area.addEventListener("keydown", (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      const stops = [box, ...links()];
      const here = stops.indexOf(event.target.closest(".results li")?.querySelector(".title") ?? event.target);
      if (step && here >= 0 && stops.length > 1 && !results.classList.contains("outdated")) {
        event.preventDefault();
        results.hidden = false;
        stops.at((here + step) % stops.length).focus();
      } else if (event.key === "Escape" && results === suggested && !results.hidden) {
        event.preventDefault(); // the browser would also empty the box
        box.focus();
        results.hidden = true;
      }
    });
  }
}

if (suggested) {
  const form = suggested.closest("form");
  suggested.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the focus in the box
  box.addEventListener("focus", () => (suggested.hidden = !box.value.trim() || !suggested.children.length));
  form.addEventListener("focusout", (event) => (suggested.hidden ||= !form.contains(event.relatedTarget)));
}
