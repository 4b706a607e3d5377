// What the staff pages share. They work without it.
document.documentElement.classList.add("js");

// Puts text at the cursor, in a way that Ctrl+Z can undo.
function insertText(field, text) {
  field.focus();
  if (document.execCommand("insertText", false, text)) return;
  field.setRangeText(text, field.selectionStart, field.selectionEnd, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

// For a search box inside a form, which Enter would otherwise send.
function ignoreEnter(box) {
  box.addEventListener("keydown", (event) => {
    if (event.key === "Enter") event.preventDefault();
  });
}

// After a move, the same key press moves it again.
document.querySelector("[data-refocus]")?.focus();
document.querySelector(".moved")?.scrollIntoView({ block: "center" });

for (const box of document.querySelectorAll("[data-filters]")) {
  ignoreEnter(box);
  box.addEventListener("input", () => {
    const words = box.value.toLowerCase().split(/\s+/);
    for (const item of document.querySelectorAll(box.dataset.filters)) {
      const text = (item.querySelector("[data-words]") ?? item).textContent.toLowerCase();
      item.hidden = !words.every((word) => text.includes(word));
      if (box.value && !item.hidden) item.closest("details")?.setAttribute("open", "");
    }
  });
}

// Asks before leaving a form that holds unsaved work.
const guarded = document.querySelector("[data-guarded]");
if (guarded) {
  guarded.addEventListener("input", ({ target }) => {
    if (/^[^_]/.test(target.name)) guarded.dataset.guarded = "edited";
  });
  guarded.closest("form").addEventListener("submit", (event) => {
    if (!event.defaultPrevented) guarded.dataset.guarded = "";
  });
  addEventListener("beforeunload", (event) => {
    if (guarded.dataset.guarded) event.preventDefault();
  });
}

function warnUnsaved(form, ...words) {
  document.querySelector(".unsaved")?.remove();
  const warning = Object.assign(document.createElement("p"), { className: "message error unsaved", role: "alert" });
  warning.append("Not saved. ", ...words);
  form.before(warning);
  warning.scrollIntoView({ block: "center" });
}

// A form is held back once its sign-in has expired, since the sign-in page would drop what was typed.
addEventListener(
  "submit",
  (event) => {
    const form = event.target;
    if (form.method !== "post" || !form.closest("#content") || !document.getElementById("logout-form")) return;
    const check = new XMLHttpRequest();
    let token;
    try {
      check.open("GET", "/admin/signed-in/", false); // the form must wait for the answer
      check.send();
      token = JSON.parse(check.responseText).token;
    } catch {
      event.preventDefault();
      event.stopImmediatePropagation();
      const link = Object.assign(document.createElement("a"), { href: "/admin/", target: "_blank" });
      link.textContent = "Sign in again in a new tab";
      const cause = check.status === 200 ? "You are signed out. " : "The site is not answering, or you are signed out. ";
      return warnUnsaved(form, cause, link, ", then save here. What you typed is still on this page.");
    }
    // Signing in again changes it.
    for (const field of document.getElementsByName("csrfmiddlewaretoken")) field.value = token;
    document.querySelector(".unsaved")?.remove();
  },
  { capture: true },
);

// A double click sends a form once. Otherwise it would add two sections, or call its own first save a clash.
addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post" || event.defaultPrevented) return;
  if (event.timeStamp - form.dataset.sent < 3000) event.preventDefault();
  else form.dataset.sent = event.timeStamp;
});
