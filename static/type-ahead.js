// A box with a list of suggestions, which htmx fills.
for (const box of document.querySelectorAll("#risk [role=combobox]")) {
  const list = document.getElementById(box.getAttribute("aria-controls"));
  const choices = () => [...list.querySelectorAll("[role=option][data-value]")];
  const current = () => list.querySelector("[aria-selected=true]");

  const show = (shown) => {
    list.hidden = !shown;
    box.setAttribute("aria-expanded", shown);
    // Only a row that answers every word is pointed at unasked, so Tab and Enter never take a guess.
    point(shown ? list.querySelector("[data-sure]") : null);
  };

  const point = (option) => {
    current()?.setAttribute("aria-selected", "false");
    option?.setAttribute("aria-selected", "true");
    option?.scrollIntoView({ block: "nearest" });
    if (option) box.setAttribute("aria-activedescendant", option.id);
    else box.removeAttribute("aria-activedescendant");
  };

  const pick = (option) => {
    const year = box.form.querySelector("[data-in-lookup=column]");
    if (year && option.dataset.year) year.value = option.dataset.year;
    box.value = option.dataset.value;
    show(false);
    list.replaceChildren();
    box.dataset.picked = box.value;
    box.form.dispatchEvent(new Event("input"));
  };

  list.addEventListener("htmx:afterSwap", () => {
    show(document.activeElement === box && list.children.length > 0 && box.dataset.picked !== box.value);
  });
  list.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the focus in the box
  list.addEventListener("click", (event) => {
    const option = event.target.closest("[data-value]");
    if (option) pick(option);
  });
  box.addEventListener("input", () => {
    delete box.dataset.picked;
    point(null); // Enter must not take a suggestion made for earlier text
  });
  box.addEventListener("blur", () => show(false));
  box.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && choices().length) {
      event.preventDefault();
      if (list.hidden) show(true);
      else if (!current()) point(choices().at(step > 0 ? 0 : -1));
      else point(choices().at((choices().indexOf(current()) + step) % choices().length));
    } else if (event.key === "Enter" && current()) {
      event.preventDefault();
      pick(current());
    } else if (event.key === "Tab" && current() && box.value) {
      pick(current());
    } else if (event.key === "Escape") {
      show(false);
    }
  });
}
