"""Reads a spreadsheet's rows as risks, by what each column means."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice
from typing import Any

from calculator.engine import Finding
from calculator.risk_files.column_meanings import OWN, REFER, ColumnMeaning, Sureness, meanings_of
from calculator.risk_files.columns import UNREAD, InputColumn, is_result
from calculator.risk_files.instructions import Instructions
from calculator.risk_files.rows import RiskFile, RiskRow
from cells.footnote_marks import has_footnote_mark
from cells.sheets import Sheet, SheetRow, headings
from cells.sheets.rows import listed
from cells.spellings import SpellingError, fold, quoted, read_number
from cells.vehicles.vins import read_vin
from cells.vehicles.weights import possible_weights

NOTHING_TO_DECLARE = frozenset(["", "-", "0", "n", "no", "non", "none", "nil", "n/a", "na", "false", "aucun"])
SAMPLED_ROWS = 50


class SheetRisks(RiskFile):
    def __init__(self, sheet: Sheet, columns: Mapping[str, InputColumn], instructions: Instructions) -> None:
        super().__init__(sheet.size, sheet.notices)
        self.sheet, self.columns, self.instructions = sheet, columns, instructions
        self.meanings = meanings_of(sheet.header, columns, instructions.columns)
        self.read = self._rename_columns()
        self.dates = [name for name in sheet.header.known if name in columns and columns[name].item.spec.type == "date"]
        self.vins = {m.title: m.name for m in self.read.values() if columns[m.name].item.spec.type == "vin"}
        self.referring = [meaning.title for meaning in self.meanings if meaning.name == REFER]
        for meaning in self.meanings:
            if meaning.sureness == Sureness.GUESSED:
                message = _misspelt(meaning.title, meaning.name, columns[meaning.name].label)
                self.misspelt[meaning.title] = Finding("invalid", message, meaning.title[:100])
            elif meaning.name in (OWN, REFER) or meaning.title in self.vins:
                self.own.append(meaning.title)
        self.titles = self._answer_titles()
        titles = (self.titles.get(m.name) if m.is_read else m.title for m in self.meanings if m.title not in self.own)
        self.answers = list(dict.fromkeys(filter(None, titles)))
        self._say_how_it_is_read()

    def _rename_columns(self) -> dict[str, ColumnMeaning]:
        """Makes the sheet's known columns those that are read, by a key that is the input's name where it can be."""
        header, read = self.sheet.header, {}
        for meaning in self.meanings:
            if meaning.is_read:
                read[f"{meaning.name} {meaning.position}" if meaning.name in read else meaning.name] = meaning
        results = {title: position for title, position in header.others.items() if is_result(title)}
        header.known = {key: meaning.position for key, meaning in read.items()}
        header.others = results | {m.title: m.position for m in self.meanings if not m.is_read}
        return read

    def _answer_titles(self) -> dict[str, str]:
        """Each input's heading in the results. It is the calculator's own, so that they read back as they stand."""
        names = dict.fromkeys([*(m.name for m in self.read.values()), *self.instructions.answers])
        names |= dict.fromkeys(self.instructions.settled)
        exact = {m.name: m.title for m in self.read.values() if m.sureness == Sureness.EXACT}
        if names.keys() <= exact.keys():
            return exact
        labels = {name: column.label for name, column in self.columns.items()}
        own_headings = dict(zip(labels, headings(labels), strict=True))
        return {name: exact.get(name) or own_headings.get(name, name) for name in names}

    def _say_how_it_is_read(self) -> None:
        usual = [m for m in self.read.values() if m.sureness == Sureness.USUAL]
        if usual:
            said = ", ".join(f"{quoted(m.title)} as {self.columns[m.name].label}" for m in usual)
            self.notices.append(f"Columns were read by their usual headings: {said}.")
        unused = [meaning.title for meaning in self.meanings if meaning.name == OWN]
        if unused:
            named = ", ".join(map(quoted, unused))
            self.notices.append(f"Your own columns are kept with the results and do not affect the price: {named}.")

    def samples(self, most: int) -> dict[str, list[str]]:
        cells: dict[str, dict[str, None]] = {}
        for row in islice(self.sheet, SAMPLED_ROWS):
            for title, cell in (row.others | {self.read[key].title: cell for key, cell in row.cells.items()}).items():
                if cell:
                    cells.setdefault(title, {})[cell] = None
        return {title: list(different)[:most] for title, different in cells.items()}

    def __iter__(self) -> Iterator[RiskRow]:
        totals = []
        for row in self.sheet:
            if row.is_total:
                totals.append(row.number)
            else:
                yield self._row(row)
        if totals:
            self.sheet.note(f"Rows of totals were not priced: {listed(totals)}.")

    def _row(self, row: SheetRow) -> RiskRow:
        faults = [Finding("invalid", fault, UNREAD) for fault in row.faults]
        risk = self._answers_in(row, faults)
        remarks = self._without_unreadable_vins(risk) + self._referrals(row)
        risk = self.instructions.applied_to(risk, self.columns)
        vins = list(self.vins.values())
        typed = {self.titles[name]: cell for name, cell in risk.items() if name not in vins}
        own = self._own_cells(row, typed, faults)
        if self.sheet.decimal_mark:
            for name, cell in risk.items():
                if ("," in cell or "." in cell) and name in self.read:
                    risk[name] = self._with_mark(name, cell)
        return RiskRow(row.number, risk, own, faults, typed, tuple(remarks))

    def _answers_in(self, row: SheetRow, faults: list[Finding]) -> dict[str, Any]:
        risk: dict[str, Any] = {}
        for key, cell in row.cells.items():
            if not cell:
                continue
            meaning = self.read[key]
            if has_footnote_mark(cell):
                message = f"Row {row.number}, {meaning.title}: {quoted(cell)} has a footnote mark. Remove it."
                faults.append(Finding("invalid", message, meaning.name))
            if key in self.dates:
                cell = self.sheet.date_in(key, cell)
            elif meaning.unit and possible_weights(cell):
                cell = f"{cell} {meaning.unit}"
            risk[meaning.name] = _joined(risk[meaning.name], cell) if meaning.name in risk else cell
        return risk

    def _without_unreadable_vins(self, risk: dict[str, Any]) -> list[Finding]:
        """A schedule's VIN column often holds a serial number, or only its end."""
        notices = []
        for title, name in self.vins.items():
            try:
                if name in risk:
                    read_vin(risk[name])
            except SpellingError as error:
                notices.append(Finding("notice", f"{title}: {error} It is not used.", name))
                del risk[name]
        return notices

    def _referrals(self, row: SheetRow) -> list[Finding]:
        return [
            Finding("refer", f"The column {quoted(title)} says {quoted(row.others[title])}, which is not priced here.")
            for title in self.referring
            if fold(row.others.get(title, "")) not in NOTHING_TO_DECLARE
        ]

    def _own_cells(self, row: SheetRow, typed: dict[str, str], faults: list[Finding]) -> dict[str, str]:
        """In the file's order. A cell under a misspelt heading goes to `typed` instead, with its fault."""
        cells = row.others | {title: row.cells[name] for title, name in self.vins.items()}
        own = {title: cells[title] for title in self.own if title in cells}
        for title, cell in cells.items():
            if title in self.misspelt:
                if cell:
                    typed[title] = cell
                    faults.append(self.misspelt[title])
            elif title not in own and not is_result(title):
                own[title] = cell
                self.own.append(title)
                self.notices.append(f"{title} has no heading, so it does not affect the price.")
            elif cell and title == UNREAD:
                faults.append(Finding("invalid", f"Check this row's cells, then clear its “{UNREAD}” cell.", UNREAD))
        return own

    def _with_mark(self, name: str, cell: str) -> Any:
        """The file's other figures settle what `1,305` means. No amount or count has three decimals, though."""
        kind = self.columns[name].item.spec.type
        fractional = kind in ("decimal", "percent")
        if ("," in cell and fractional) or ("." in cell and "," not in cell and kind in ("money", "integer")):
            with suppress(SpellingError):
                if fractional or self.sheet.decimal_mark == ",":
                    return read_number(cell, fractional=fractional, decimal_mark=self.sheet.decimal_mark)
        return cell


def _joined(first: str, second: str) -> str:
    """A model's cell may repeat the make."""
    return second if fold(second).startswith(f"{fold(first)} ") else f"{first} {second}"


def _misspelt(title: str, name: str, label: str) -> str:
    return (
        f"The column {quoted(title)} is not an input. Did you mean “{name}” ({label})? "
        "Correct its heading, or start the heading with “Own” if it is not for pricing."
    )
