// The page that edits a whole plan: it saves without reloading, and prices the test risk as staff type.
(() => {
  const byId = (id) => document.getElementById(id);
  let latest = 0; // only the newest request may paint
  let timer;
  let isEdited = false;
  let isSaving = false;

  function wake() {
    const row = byId("open-row");
    isEdited = Boolean(row?.querySelector(".errornote, .errorlist, .message.error"));
    if (!row) return;
    row.querySelector("input[type=text], textarea")?.focus();
    enhanceRow(row, byId("plan-page").elements);
    completeFormulas(row, JSON.parse(byId("completions").textContent));
  }

  function paint({ values, own, errors, answer }) {
    for (const cell of document.querySelectorAll("[data-step]")) {
      cell.textContent = values[cell.dataset.step.split(".")[1] - 1] ?? "";
    }
    byId("answer").innerHTML = answer;
    const row = byId("open-row");
    if (!row) return;
    byId("own-value").textContent = own && `= ${own}`;
    if (!row.querySelector("[name=_break_others]:checked")) byId("elsewhere").innerHTML = errors.elsewhere ?? "";
    for (const old of row.querySelectorAll(".entry .errorlist")) old.remove();
    for (const [name, html] of Object.entries(errors)) {
      const entry = row.querySelector(`.entry-${name}`);
      // A box that is still empty is no mistake yet.
      if (entry?.querySelector("input, textarea, select").value) entry.insertAdjacentHTML("beforeend", html);
    }
  }

  async function tryIt() {
    const form = byId("plan-page");
    const body = new FormData(form);
    body.delete("premiums");
    const number = ++latest;
    const response = await fetch(form.dataset.try, { method: "POST", body, redirect: "manual" }).catch(() => null);
    const result = response?.ok ? await response.json() : null;
    if (number !== latest) return;
    if (result) paint(result);
    else byId("answer").textContent = "The test risk could not be priced. You may be signed out, or offline.";
  }

  function show(page) {
    const opened = [...document.querySelectorAll("#plan-page details[id][open]")].map((each) => each.id);
    const place = byId("plan-page").elements.row?.value;
    const top = scrollY;
    byId("content-start").replaceChildren(...page.getElementById("content-start").children);
    for (const id of opened) byId(id)?.setAttribute("open", "");
    scrollTo(0, top);
    byId(place)?.focus({ preventScroll: true });
    wake();
  }

  addEventListener("input", ({ target }) => {
    if (!target.closest("#plan-page") || target.type === "file") return;
    isEdited ||= Boolean(target.closest("#open-row"));
    clearTimeout(timer);
    timer = setTimeout(tryIt, 30);
  });

  document.addEventListener("submit", async (event) => {
    const form = event.target;
    if (form.id !== "plan-page") return;
    event.preventDefault();
    if (isSaving) return;
    clearTimeout(timer);
    latest++;
    isSaving = true;
    form.ariaBusy = "true";
    const body = new FormData(form, event.submitter);
    const response = await fetch(form.getAttribute("action"), { method: "POST", body }).catch(() => null);
    const page = new DOMParser().parseFromString((await response?.text()) ?? "", "text/html");
    isSaving = false;
    form.ariaBusy = "false";
    if (page.getElementById("plan-page")) return show(page);
    const cause = page.querySelector(".errornote, .message.error, main p")?.textContent ?? "The site did not answer.";
    warnUnsaved(form, `${cause} What you typed is still here.`);
  });

  addEventListener("beforeunload", (event) => {
    if (isEdited) event.preventDefault();
  });
  wake();
})();
