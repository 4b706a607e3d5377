// Adds and removes the items of a list input in place. An item's fields are named like `drivers.2.age`.
(() => {
  const form = document.getElementById("risk");
  const itemsOf = (list) => [...list.querySelector(".items").children];
  const firstFieldOf = (item) => item.querySelector(".field:not([hidden]) :is(input, select)");

  function renumber(list, item, number) {
    const name = list.dataset.list;
    const numbered = new RegExp(`(^|[_/])${name}\\.\\d+`);
    for (const element of item.querySelectorAll("*")) {
      for (const attribute of element.attributes) {
        const isTyped = attribute.name === "value" && element.name !== "_remove";
        const renumbered = attribute.value.replace(numbered, `$1${name}.${number}`);
        if (!isTyped && renumbered !== attribute.value) attribute.value = renumbered;
      }
    }
    for (const label of item.querySelectorAll("[data-number]")) label.textContent = number;
    htmx.process(item);
  }

  function add(list) {
    const item = list.querySelector("template").content.firstElementChild.cloneNode(true);
    const last = itemsOf(list).at(-1);
    list.querySelector(".items").append(item);
    renumber(list, item, Number(last?.querySelector("[data-number]").textContent ?? 0) + 1);
    htmx.trigger(item, "htmx:load", { elt: item });
    firstFieldOf(item)?.focus();
  }

  function remove(list, item) {
    const next = item.nextElementSibling;
    item.remove();
    itemsOf(list).forEach((each, index) => {
      if (Number(each.querySelector("[data-number]").textContent) !== index + 1) renumber(list, each, index + 1);
    });
    // Not the next Remove button: a key held down would empty the list.
    ((next && firstFieldOf(next)) ?? list.querySelector("[name=_add]")).focus();
  }

  form.addEventListener("click", (event) => {
    const button = event.target.closest("[name=_add], [name=_remove]");
    if (!button) return;
    event.preventDefault();
    const list = button.closest("[data-list]");
    if (button.name === "_add") add(list);
    else if (event.detail < 2) remove(list, button.closest(".item")); // a double click removes one item
    form.dispatchEvent(new Event("input"));
  });
})();
