// The form of a plan's row: it selects a formula's mistake, inserts names and narrows menus. It saves without this.
function enhanceRow(form, { scope, table, column, label_column: labelColumn }) {
  const mistake = form.querySelector("[aria-invalid=true]");
  mistake?.focus();
  const excerpt = mistake?.closest(".entry").querySelector(".excerpt mark");
  if (excerpt) {
    const before = (excerpt.previousSibling?.textContent ?? "").replace(/^…/, "");
    const found = mistake.value.indexOf(before + excerpt.textContent);
    const start = found + before.length;
    if (found >= 0) mistake.setSelectionRange(start, start + excerpt.textContent.length);
  }

  let formula = form.querySelector(".formula");
  form.addEventListener("focusin", ({ target }) => {
    if (target.matches(".formula")) formula = target;
  });
  document.querySelector(".names")?.addEventListener("click", ({ target }) => {
    if (!target.matches("button")) return;
    formula.closest("details")?.setAttribute("open", "");
    insertText(formula, target.textContent);
  });
  scope?.addEventListener("change", () => {
    for (const group of document.querySelectorAll("[data-scope]")) group.hidden = group.dataset.scope !== scope.value;
  });

  // The column menus hold every table's columns. Only the chosen table's are offered.
  for (const menu of table ? [column, labelColumn] : []) {
    const groups = [...menu.querySelectorAll("optgroup")];
    const narrow = (chosen) => {
      const options = [...(groups.find((group) => group.label === table.value)?.children ?? [])];
      menu.replaceChildren(new Option("—", ""), ...options.map((option) => new Option(option.text, option.value)));
      const isOffered = options.some((option) => option.value === chosen);
      if (chosen && !isOffered) menu.add(new Option(`${chosen} (missing)`, chosen));
      menu.value = chosen;
    };
    narrow(menu.value);
    table.addEventListener("change", () => narrow(""));
  }

  // Rows of two boxes: there is always an empty one at the end.
  const boxes = (row) => [...row.querySelectorAll("input, select")];
  for (const pairs of form.querySelectorAll(".pairs:has(button)")) {
    const blank = pairs.lastElementChild.cloneNode(true);
    const keepSpare = () => {
      const last = pairs.lastElementChild;
      if (!last || boxes(last).some((box) => box.value)) pairs.append(blank.cloneNode(true));
    };
    pairs.addEventListener("input", keepSpare);
    pairs.addEventListener("click", ({ target }) => {
      const row = target.closest(".pairs > div");
      const action = target.dataset.pair;
      if (!action) return;
      if (action === "up") row.previousElementSibling?.before(row);
      if (action === "down") row.nextElementSibling?.after(row);
      const next = row.nextElementSibling;
      if (action === "remove") row.remove();
      keepSpare();
      if (row.isConnected) target.focus();
      else boxes(next ?? pairs.lastElementChild)[0].focus();
      form.dataset.guarded = "edited";
    });
  }
}

const rowForm = document.querySelector("form[data-guarded]");
if (rowForm) enhanceRow(rowForm, rowForm.elements);
