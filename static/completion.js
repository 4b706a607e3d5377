// Completes names, functions, tables and columns in a formula's box. Arrows choose; Tab or Enter takes.
function completeFormulas(row, { names, tables, columns }) {
  const list = Object.assign(document.createElement("ul"), { id: "completion-list", className: "completions" });
  list.role = "listbox";
  list.ariaLabel = "Completions";
  let typed = "";

  // What can stand at the cursor, and how much of it is typed.
  function candidates(before) {
    const column = before.match(/\w\(\s*'([\w-]+)'\s*,\s*'(\w*)$/);
    if (column && columns[column[1]]) return [columns[column[1]], column[2], "', "];
    const table = before.match(/(?:lookup|listed|lowest|highest|interpolate|tiered)\w*\(\s*'([\w-]*)$/i);
    if (table) return [tables, table[1], "', "];
    const name = before.match(/[a-z_][\w.]*$/i);
    const isQuoted = before.split("'").length % 2 === 0;
    return name && !isQuoted ? [names, name[0], ""] : [{}, "", ""];
  }

  function choose(box, option) {
    for (const each of list.children) each.ariaSelected = String(each === option);
    box.setAttribute("aria-activedescendant", option.id);
  }

  function close(box) {
    list.remove();
    box.removeAttribute("aria-activedescendant");
  }

  function offer(box) {
    const [known, start, ending] = candidates(box.value.slice(0, box.selectionStart));
    typed = start;
    const found = Object.keys(known).filter((word) => word.includes(start.toLowerCase()));
    if (!found.length || (!ending && found.includes(start))) return close(box);
    found.sort((a, b) => b.startsWith(start) - a.startsWith(start));
    const options = found.slice(0, 8).map((word, place) => {
      const option = Object.assign(document.createElement("li"), { id: `completion-${place}`, role: "option" });
      option.dataset.text = word + ending;
      option.append(Object.assign(document.createElement("code"), { textContent: word }), ` ${known[word]}`);
      return option;
    });
    list.replaceChildren(...options);
    box.after(list);
    choose(box, options[0]);
  }

  function take(box, option) {
    box.setSelectionRange(box.selectionStart - typed.length, box.selectionStart);
    insertText(box, option.dataset.text);
  }

  list.addEventListener("mousedown", (event) => {
    event.preventDefault();
    const option = event.target.closest("li");
    if (option) take(list.previousElementSibling, option);
  });
  for (const box of row.querySelectorAll(".formula")) {
    box.addEventListener("input", () => offer(box));
    box.addEventListener("blur", () => close(box));
    box.addEventListener("keydown", (event) => {
      if (!list.isConnected || event.shiftKey) return;
      const chosen = list.querySelector("[aria-selected=true]");
      if (event.key === "ArrowDown") choose(box, chosen.nextElementSibling ?? list.firstElementChild);
      else if (event.key === "ArrowUp") choose(box, chosen.previousElementSibling ?? list.lastElementChild);
      else if (event.key === "Tab" || event.key === "Enter") take(box, chosen);
      else if (event.key === "Escape") close(box);
      else return;
      event.preventDefault();
    });
  }
}
