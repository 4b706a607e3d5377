// Keeps the answer, the form and the address in step. An answer shows only for what the form holds now.
(() => {
  const form = document.getElementById("risk");
  const options = document.getElementById("options");
  const calculator = form.closest(".calculator");
  const answers = () => new URLSearchParams(new FormData(form)).toString();
  const asked = new WeakMap();
  let shownAddress = location.search;
  let typingIn = null;
  let newStep = false;

  function answered(event) {
    // Back undoes a field at a time, not a keystroke at a time.
    newStep ||= typingIn !== event.target || event.target.matches("select, [type=checkbox]");
    typingIn = event.target;
    calculator.classList.add("stale");
    options.classList.add("stale");
    htmx.trigger(form, "answered");
  }

  function set(field, value) {
    field.value = value;
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }

  form.addEventListener("input", (event) => {
    if (event.target.selectedOptions?.[0]?.dataset.other) typeInstead(event.target);
    answered(event);
  });

  // A menu that takes unlisted values turns into a box to type in.
  for (const menu of form.querySelectorAll("select[data-open]")) {
    const other = new Option("Other…", "");
    other.dataset.other = "yes";
    menu.add(other);
  }

  function typeInstead(menu) {
    const box = document.createElement("input");
    for (const name of ["id", "name", "aria-describedby"]) box.setAttribute(name, menu.getAttribute(name));
    menu.replaceWith(box);
    box.focus();
  }

  calculator.addEventListener("htmx:beforeRequest", (event) => asked.set(event.detail.xhr, answers()));
  calculator.addEventListener("htmx:configRequest", (event) => {
    const sent = event.detail.formData;
    for (const [name, value] of [...sent]) if (value === "") sent.delete(name);
  });
  calculator.addEventListener("htmx:beforeSwap", (event) => {
    if (asked.get(event.detail.xhr) !== answers()) event.detail.shouldSwap = false;
  });
  calculator.addEventListener("htmx:afterSwap", (event) => {
    if (event.target === options) options.classList.remove("stale");
    if (event.target.id !== "answer") return;
    const state = JSON.parse(event.target.querySelector("[data-state]").dataset.state);
    for (const field of form.querySelectorAll("[data-field]")) {
      const name = field.dataset.field;
      const error = Object.hasOwn(state.errors, name) ? state.errors[name] : "";
      field.hidden = state.hidden.includes(name) && !field.contains(document.activeElement);
      field.lastElementChild.firstElementChild.textContent = error;
      document.getElementById(`id_${name}`)?.setAttribute("aria-invalid", Boolean(error));
    }
    if (state.url !== location.pathname + location.search) {
      history[newStep ? "pushState" : "replaceState"](null, "", state.url);
      shownAddress = location.search;
      newStep = false;
    }
    calculator.classList.remove("stale");
    htmx.trigger(options, "priced");
  });

  addEventListener("popstate", () => {
    if (location.search !== shownAddress) location.reload();
  });

  calculator.addEventListener("click", (event) => {
    const target = event.target.closest("[data-set], [data-focus], [data-reload], .result a, .result button");
    if (!target) return;
    const { set: name, focus, reload } = target.dataset;
    if (reload !== undefined) {
      event.preventDefault();
      form.submit();
    } else if (focus) {
      const field = document.getElementById(`id_${focus}`);
      field?.closest("details")?.setAttribute("open", "");
      if (field) event.preventDefault();
      field?.focus();
    } else if (target.closest(".stale")) {
      event.preventDefault(); // it belongs to an answer that is about to be replaced
    } else if (name) {
      event.preventDefault();
      set(document.getElementById(`id_${name}`), target.dataset.value);
    }
  });
})();
