// Keeps the answer, the form and the address in step. An answer shows only for what the form holds now.
(() => {
  const RETRY_SECONDS = [1, 2, 4, 8];
  const form = document.getElementById("risk");
  const answer = document.getElementById("answer");
  const options = document.getElementById("options");
  const failure = document.getElementById("failure");
  const calculator = form.closest(".calculator");
  const answers = () => new URLSearchParams(new FormData(form)).toString();
  const address = () => location.pathname + location.search + location.hash;
  const stateOfAnswer = () => JSON.parse(answer.querySelector("[data-state]").dataset.state);
  const asked = new WeakMap();
  let shownAddress = address();
  let typingIn = null;
  let newStep = false;
  let reviewing = false;
  let failures = 0;
  let nextTry = null;

  // Long or personal answers are kept after the #, which the server never sees until they are posted.
  if (location.hash.includes("=")) {
    const poster = Object.assign(document.createElement("form"), { method: "post" });
    poster.action = location.pathname + location.search;
    poster.append(Object.assign(document.createElement("input"), { name: "_answers", value: location.hash.slice(1) }));
    poster.hidden = calculator.hidden = true;
    document.body.append(poster);
    poster.submit();
    return;
  }
  if (stateOfAnswer().url.includes("#")) showAddress(stateOfAnswer().url);

  function showAddress(url) {
    history[newStep ? "pushState" : "replaceState"](null, "", url);
    shownAddress = address();
    newStep = false;
  }

  addEventListener("popstate", () => {
    if (address() !== shownAddress) location.reload();
  });

  // Asking

  function ask() {
    clearTimeout(nextTry);
    calculator.classList.add("stale");
    options.classList.add("stale");
    htmx.trigger(form, "answered");
  }

  form.addEventListener("input", (event) => {
    if (event.target.selectedOptions?.[0]?.dataset.other) typeInstead(event.target);
    // Back undoes a field at a time, not a keystroke at a time.
    newStep ||= typingIn !== event.target || event.target.matches("select, [type=checkbox]");
    typingIn = event.target;
    ask();
  });

  // On a slow line, the broker can start typing before this script arrives.
  const isChanged = (field) =>
    field.matches("select")
      ? field.selectedIndex > 0 && !field.selectedOptions[0].defaultSelected
      : field.value !== field.defaultValue || field.checked !== field.defaultChecked;
  addEventListener("load", () => {
    if (!typingIn && [...form.querySelectorAll("input, select")].some(isChanged)) ask();
  });

  calculator.addEventListener("htmx:configRequest", (event) => {
    const { formData, headers } = event.detail;
    for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
    headers["HX-Current-URL"] = location.origin + location.pathname + location.search;
  });
  calculator.addEventListener("htmx:beforeRequest", (event) => asked.set(event.detail.xhr, answers()));

  // Showing the answer

  calculator.addEventListener("htmx:beforeSwap", (event) => {
    if (asked.get(event.detail.xhr) !== answers()) event.detail.shouldSwap = false;
    reviewing = document.getElementById("assumed")?.open ?? reviewing;
  });

  calculator.addEventListener("htmx:afterSwap", (event) => {
    if (event.target === options) options.classList.remove("stale");
    if (event.target !== answer) return;
    const state = stateOfAnswer();
    showFields(state);
    document.getElementById("assumed")?.toggleAttribute("open", reviewing);
    if (state.url !== address()) showAddress(state.url);
    showFailure(null);
    calculator.classList.remove("stale");
    htmx.trigger(options, "priced");
  });

  function showFields(state) {
    const shown = new Set(state.shown);
    for (const field of form.querySelectorAll("[data-field]")) {
      const name = field.dataset.field;
      const error = Object.hasOwn(state.errors, name) ? state.errors[name] : "";
      if ("conditional" in field.dataset) {
        const isShown = shown.has(isInEmptyItem(field) ? name.replace(/\.\d+\./, ".0.") : name);
        field.hidden = !isShown && !field.contains(document.activeElement);
      }
      document.getElementById(`error_${name}`).textContent = error;
      form.elements.namedItem(name)?.setAttribute("aria-invalid", Boolean(error));
      showOfferedRows(field.querySelector(":scope > [data-offered]"), name);
      showFilled(field.querySelector(":scope > input"), state.filled[name]);
    }
  }

  function isInEmptyItem(field) {
    const isEmpty = (box) => (box.type === "checkbox" ? !box.checked : !box.value);
    const item = field.closest(".item");
    return item && [...item.querySelectorAll("input, select")].every(isEmpty);
  }

  function showOfferedRows(place, name) {
    const rows = [...answer.querySelectorAll("[data-offered-for]")].find((one) => one.dataset.offeredFor === name);
    const html = rows?.innerHTML ?? "";
    if (place && place.innerHTML !== html) place.innerHTML = html; // the same rows stay, and so does the focus
  }

  // An answer that came from a VIN or from other words stands in its empty box, in grey.
  function showFilled(box, filled) {
    if (!box) return;
    box.dataset.hint ??= box.placeholder;
    box.placeholder = filled ?? box.dataset.hint;
  }

  // When an update fails

  function showFailure(cause) {
    calculator.classList.toggle("failed", Boolean(cause));
    failure.hidden = !cause;
    for (const words of failure.querySelectorAll("[data-cause]")) words.hidden = words.dataset.cause !== cause;
    for (const part of [...answer.querySelectorAll(".actions"), options]) part.inert = Boolean(cause);
    clearTimeout(nextTry);
    if (cause) nextTry = setTimeout(ask, 1000 * (RETRY_SECONDS[failures] ?? RETRY_SECONDS.at(-1)));
    failures = cause ? failures + 1 : 0;
  }

  function causeOfFailure(xhr) {
    const redirect = xhr.getResponseHeader("HX-Redirect");
    if (xhr.status === 401 || (redirect && xhr.status >= 400)) return "login";
    if (xhr.status >= 400 && xhr.status < 500 && ![408, 429].includes(xhr.status)) return "refused";
    // A proxy or a hotel's network can send a page of its own with a 200.
    const isAnswer = xhr.status === 200 && (redirect || xhr.responseText.includes("data-state="));
    return isAnswer ? null : "connection";
  }

  calculator.addEventListener("htmx:beforeOnLoad", (event) => {
    const cause = causeOfFailure(event.detail.xhr);
    const isUpdate = event.target === form;
    // Left alone, htmx would go to the sign-in page, and what was just typed would be lost.
    if (cause === "login" || (cause && isUpdate)) event.preventDefault();
    if (cause && isUpdate) showFailure(cause);
  });
  for (const name of ["htmx:sendError", "htmx:timeout"]) {
    form.addEventListener(name, (event) => {
      if (event.target === form) showFailure("connection");
    });
  }
  for (const name of ["online", "focus"]) {
    addEventListener(name, () => {
      if (failures) ask();
    });
  }

  // Menus that take unlisted values

  htmx.onLoad((part) => {
    for (const menu of part.querySelectorAll("select[data-open]:not(:has([data-other]))")) {
      const other = new Option("Other…", "");
      other.dataset.other = "yes";
      menu.add(other);
    }
  });

  function typeInstead(menu) {
    const box = document.createElement("input");
    for (const name of ["id", "name", "aria-describedby"]) box.setAttribute(name, menu.getAttribute(name));
    menu.replaceWith(box);
    box.focus();
  }

  // Links and buttons

  function take(query) {
    for (const [name, value] of new URLSearchParams(query)) {
      const field = form.elements.namedItem(name);
      if (field.type === "checkbox") field.checked = ["yes", "true"].includes(value);
      else field.value = value;
    }
    typingIn = null;
    form.dispatchEvent(new Event("input"));
  }

  function goTo(target) {
    target.closest("details")?.setAttribute("open", "");
    const control = target.querySelector(":scope > summary") ?? target;
    if (control.tabIndex < 0) control.tabIndex = -1;
    control.focus({ preventScroll: true });
    target.scrollIntoView({ block: control.matches("input, select, button") ? "center" : "start" });
  }

  document.addEventListener("click", (event) => {
    const control = event.target.closest("a, button");
    if (!control) return;
    if (control.getAttribute("href")?.startsWith("#")) {
      event.preventDefault(); // following it would replace the answers after the #
      const target = document.getElementById(control.hash.slice(1));
      if (target) goTo(target);
    } else if (failure.contains(control)) {
      if ("retry" in control.dataset) ask();
    } else if (control.closest(".stale .result, #options.stale")) {
      event.preventDefault(); // it belongs to an answer that is about to be replaced
    } else if (control.name === "_set") {
      event.preventDefault();
      const field = control.closest("[data-offered]")?.parentElement.querySelector("input, select");
      take(control.value);
      field?.focus(); // the button is about to go
    }
  });
})();
