// The table editor works without this. It adds keyboard movement, pasting, and rows without a round trip.
"use strict";

const CELL = "td > input:not([type]), td > textarea";
const MOST_CELLS = 5000; // more would pass the server's limit on a form's fields

function stored(cell) {
  return cell.dataset.stored ?? cell.defaultValue;
}

// A spreadsheet quotes a copied cell only when it holds a tab or a line break.
function clipboardRows(text) {
  const rows = [[]];
  const cells = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))(\t|\n|$)/g;
  for (const [whole, quoted, bare, end] of text.replace(/\r\n?/g, "\n").replace(/\n+$/, "").matchAll(cells)) {
    const written = whole.slice(0, whole.length - end.length);
    if (bare !== undefined) rows.at(-1).push(bare);
    else if (/[\t\n"]/.test(quoted)) rows.at(-1).push(quoted.replaceAll('""', '"'));
    else rows.at(-1).push(written);
    if (!end) break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

// The rows down and columns right that a key moves by. Inside a cell's text, an arrow moves the cursor instead.
function stepFor({ key, shiftKey }, cell) {
  const atStart = cell.selectionStart === 0;
  const atEnd = cell.selectionEnd === cell.value.length;
  const oneLine = cell.tagName === "INPUT";
  if (shiftKey) return key === "Enter" && oneLine ? [-1, 0] : null;
  if (key === "Enter") return [1, 0];
  if (key === "ArrowDown" && (oneLine || atEnd)) return [1, 0];
  if (key === "ArrowUp" && (oneLine || atStart)) return [-1, 0];
  if (key === "ArrowLeft" && atStart) return [0, -1];
  if (key === "ArrowRight" && atEnd) return [0, 1];
  return null;
}

function setUpGrid(form) {
  const body = form.querySelector("tbody");
  const status = form.querySelector("[role=status]");
  const headings = [...form.querySelectorAll("thead th")].map((th) => th.firstChild.textContent.trim().toLowerCase());
  let saving = false;

  const cellAt = (row, column) => body.rows[row]?.cells[column]?.querySelector(CELL);
  const placeOf = (cell) => [cell.closest("tr").sectionRowIndex, cell.parentElement.cellIndex];
  const unsaved = () => body.querySelector(".edited, .delete :checked");

  function mark(cells) {
    for (const cell of cells) cell.classList.toggle("edited", cell.value !== stored(cell));
    status.textContent = unsaved() ? "Not saved yet." : "";
  }

  function addRow() {
    const html = form.querySelector("template").innerHTML.replace(/(name="(?:_row-)?)NEW/g, `$1${body.rows.length}`);
    body.insertAdjacentHTML("beforeend", html);
    return body.lastElementChild;
  }

  function move(cell, down, right) {
    let [row, column] = placeOf(cell);
    do {
      row += down;
      column += right;
    } while (right && body.rows[row].cells[column] && !cellAt(row, column));
    cellAt(row, column)?.focus();
    cellAt(row, column)?.select();
  }

  function whyNotPaste(rows, top, left, width) {
    const elsewhere = "Use “Paste rows”, which matches rows by their keys.";
    if (rows[0].some((text, i) => isNaN(text) && text.trim().toLowerCase() === headings[left + i]))
      return `It starts with a header. Copy the cells alone. Or else: ${elsewhere}`;
    if (left + width > headings.length - 1) return "It has more columns than fit from this cell.";
    const onNewRows = body.rows[top].classList.contains("new");
    if (top + rows.length > body.rows.length && "continues" in form.dataset && !onNewRows)
      return `It runs past the end of this page. ${elsewhere}`;
    if ((top + rows.length) * headings.length > MOST_CELLS) return `It is too long for the grid. ${elsewhere}`;
    return "";
  }

  body.addEventListener("keydown", (event) => {
    const cell = event.target;
    if (!cell.matches(CELL) || event.altKey || event.ctrlKey || event.metaKey || event.isComposing) return;
    const step = stepFor(event, cell);
    if (event.key === "Escape") {
      cell.value = stored(cell);
      mark([cell]);
    } else if (step) {
      event.preventDefault();
      move(cell, ...step);
    }
  });

  body.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    const severalCells = event.target.tagName === "TEXTAREA" ? /\t|\n$/ : /[\t\n]/;
    if (!event.target.matches(CELL) || !severalCells.test(text)) return;
    event.preventDefault();
    const rows = clipboardRows(text);
    const [top, left] = placeOf(event.target);
    const cause = whyNotPaste(rows, top, left, rows.reduce((most, row) => Math.max(most, row.length), 0));
    if (cause) {
      status.textContent = `Nothing was pasted. ${cause}`;
      return;
    }
    const pasted = [];
    rows.forEach((texts, down) => {
      if (!body.rows[top + down]) addRow();
      texts.forEach((value, right) => {
        const cell = cellAt(top + down, left + right); // none where a formula fills the column
        if (!cell) return;
        cell.value = cell.tagName === "INPUT" ? value.replaceAll("\n", " ").trim() : value.trim();
        pasted.push(cell);
      });
    });
    mark(pasted);
    status.textContent = `Pasted ${pasted.length} ${pasted.length === 1 ? "cell" : "cells"}. ${status.textContent}`;
  });

  body.addEventListener("input", (event) => mark(event.target.matches(CELL) ? [event.target] : []));
  form.elements._more.addEventListener("click", (event) => {
    event.preventDefault();
    addRow().querySelector(CELL)?.focus();
  });
  form.addEventListener("submit", () => (saving = true));
  form.addEventListener("formdata", ({ formData }) => {
    for (const cell of body.querySelectorAll(CELL)) if (cell.value === stored(cell)) formData.delete(cell.name);
  });
  window.addEventListener("beforeunload", (event) => {
    if (!saving && unsaved()) event.preventDefault();
  });
  mark(body.querySelectorAll("[data-stored]"));
  body.querySelector("[aria-invalid]")?.focus();
}

function setUpColumns(fieldset) {
  const button = fieldset.querySelector("button");
  const total = fieldset.querySelector("[name$=TOTAL_FORMS]");
  const body = fieldset.querySelector("tbody");
  button.hidden = false;
  button.addEventListener("click", () => {
    const html = fieldset.querySelector("template").innerHTML.replaceAll("__prefix__", body.rows.length);
    body.insertAdjacentHTML("beforeend", html.replaceAll("__number__", body.rows.length + 1));
    total.value = body.rows.length;
    body.lastElementChild.querySelector("[name$=label]").focus();
  });
}

if (document.querySelector("#grid template")) setUpGrid(document.querySelector("#grid"));
if (document.querySelector("#columns template")) setUpColumns(document.querySelector("#columns"));
// A preview that no longer matches the form above it must not be saved by mistake.
document.querySelector("#percentage")?.addEventListener("input", () => document.querySelector("#preview")?.remove());
