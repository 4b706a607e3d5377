"""Reads risks from JSON, JSON Lines, CSV and workbooks."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from calculator.engine import CompiledPlan, Finding
from calculator.engine.formatting import as_text
from calculator.risk_files.columns import UNREAD, InputColumn, input_columns, is_result
from calculator.risk_files.headings import meant_input
from calculator.risk_files.json_risks import Unreadable, as_risk, parse_json, risk_texts
from cells.decoding import DecodingError, decode
from cells.footnote_marks import has_footnote_mark
from cells.sheets import MAX_SHEET_ROWS, Sheet, SheetError, SheetRow, read_sheet
from cells.sheets.reading import bytes_of
from cells.sheets.rows import listed
from cells.sheets.source import too_many_rows
from cells.sheets.workbooks.opening import is_packed
from cells.spellings import SpellingError, quoted, read_number

SIDE_SHEETS = ("Help", "Summary")  # of the template and of a results file
JSON_START = re.compile(rb'[\0\s\xef\xbb\xbf\xfe\xff]*(\[[\0\s]*)?\{[\0\s]*["}]')


class RiskRow(NamedTuple):
    number: int  # its row or line in the file, or its place in a JSON list
    risk: dict[str, Any]  # the answers by input name
    own: dict[str, str]  # the broker's own cells, by heading
    faults: list[Finding]  # a row with any must not be priced: its risk may lack an answer that was meant
    typed: dict[str, str]  # the answers as written, by heading, misspelt columns included

    @property
    def name(self) -> str:
        """What the broker calls it: the first cell of their own."""
        return next(iter(self.own.values()), "")


@dataclass
class RiskFile:
    """Iterate for its rows. That can still raise SheetError, if a workbook is damaged."""

    size: int
    notices: list[str] = field(default_factory=list)
    misspelt: dict[str, Finding] = field(default_factory=dict)  # by heading
    own: list[str] = field(default_factory=list)  # headings; one with no heading joins when a row fills it
    answers: list[str] = field(default_factory=list)  # headings, in the file's order

    def __iter__(self) -> Iterator[RiskRow]:
        raise NotImplementedError


def read_risks(
    file: bytes | Path, plans: Sequence[CompiledPlan], *, name: str = "", max_rows: int = MAX_SHEET_ROWS
) -> RiskFile:
    """Raises SheetError for a file that cannot be read at all. `plans` are the editions of one plan."""
    data, suffix = bytes_of(file), Path(name or (file if isinstance(file, Path) else "")).suffix.lower()
    risks: RiskFile
    if JSON_START.match(data) or (suffix in (".json", ".jsonl") and not is_packed(data)):
        risks = JsonRisks(data, lines=suffix != ".json")
    else:
        columns = input_columns(plans)
        labels = {name: column.label for name, column in columns.items()}
        sheet = read_sheet(data, labels, max_rows=max_rows, allow_misspelt=True, side_sheets=SIDE_SHEETS)
        risks = SheetRisks(sheet, columns)
    if risks.size > max_rows:
        raise too_many_rows(max_rows)
    if next(iter(risks), None) is None:  # `size` counts rows of totals too
        raise SheetError("The file holds no risks.")
    return risks


class JsonRisks(RiskFile):
    def __init__(self, data: bytes, *, lines: bool) -> None:
        try:
            self.text = decode(data)
            self.places = risk_texts(self.text, lines=lines) if self.text.strip() else []
        except (DecodingError, Unreadable) as error:
            raise SheetError(str(error)) from None
        super().__init__(len(self.places))

    def __iter__(self) -> Iterator[RiskRow]:
        for number, start, end in self.places:
            try:
                risk = as_risk(parse_json(self.text[start:end]))
            except Unreadable as error:
                yield RiskRow(number, {}, {}, [Finding("invalid", f"Row {number}: {error}")], {})
            else:
                yield RiskRow(number, risk, {}, [], flattened(risk))


def flattened(risk: Mapping[str, Any]) -> dict[str, str]:
    """As a form or a spreadsheet spells it, with `drivers.1.age` for a list's field."""
    flat: dict[str, Any] = {}
    for name, value in risk.items():
        if isinstance(value, list) and all(isinstance(item, dict) for item in value):
            flat |= {f"{name}.{n}.{part}": typed for n, item in enumerate(value, 1) for part, typed in item.items()}
        else:
            flat[name] = value
    return {name: _written(value) for name, value in flat.items() if value is not None}


def _written(value: Any) -> str:
    return (as_text(value) or "") if isinstance(value, bool | list | dict) else str(value)


class SheetRisks(RiskFile):
    def __init__(self, sheet: Sheet, columns: Mapping[str, InputColumn]) -> None:
        super().__init__(sheet.size, sheet.notices)
        self.sheet, self.columns, header = sheet, columns, sheet.header
        self.titles = {name: header.titles[position] for name, position in header.known.items()}
        self.dates = [name for name in header.known if columns[name].item.spec.type == "date"]
        for title in header.others:
            if is_result(title):
                continue
            if name := meant_input(title, columns, header):
                self.misspelt[title] = Finding("invalid", _misspelt(title, name, columns[name].label), title[:100])
            else:
                self.own.append(title)
        places = {title: header.known[name] for name, title in self.titles.items()} | header.others
        self.answers = sorted([*self.titles.values(), *self.misspelt], key=places.__getitem__)
        if self.own:
            named = ", ".join(map(quoted, self.own))
            self.notices.append(f"Your own columns are kept with the results and do not affect the price: {named}.")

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
        risk: dict[str, Any] = {name: cell for name, cell in row.cells.items() if cell}
        for name in self.dates:
            if name in risk:
                risk[name] = self.sheet.date_in(name, risk[name])
        typed = {self.titles[name]: cell for name, cell in risk.items()}
        faults = [Finding("invalid", fault, UNREAD) for fault in row.faults]
        for name in [name for name, cell in risk.items() if has_footnote_mark(cell)]:
            place = f"Row {row.number}, {self.titles[name]}"
            faults.append(Finding("invalid", f"{place}: {quoted(risk[name])} has a footnote mark. Remove it.", name))
        own = {}
        for title, cell in row.others.items():
            if title in self.misspelt:
                if cell:
                    typed[title] = cell
                    faults.append(self.misspelt[title])
            elif title in self.own or not is_result(title):
                own[title] = cell
            elif cell and title == UNREAD:
                faults.append(Finding("invalid", f"Check this row's cells, then clear its “{UNREAD}” cell.", UNREAD))
        for title in own.keys() - self.own:
            self.own.append(title)
            self.notices.append(f"{title} has no heading, so it does not affect the price.")
        if self.sheet.decimal_mark:
            risk = {name: self._with_mark(name, cell) for name, cell in risk.items()}
        return RiskRow(row.number, risk, own, faults, typed)

    def _with_mark(self, name: str, cell: str) -> Any:
        """The file's other figures settle what `1,305` means. No amount or count has three decimals, though."""
        kind = self.columns[name].item.spec.type
        fractional = kind in ("decimal", "percent")
        if ("," in cell and fractional) or ("." in cell and "," not in cell and kind in ("money", "integer")):
            with suppress(SpellingError):
                if fractional or self.sheet.decimal_mark == ",":
                    return read_number(cell, fractional=fractional, decimal_mark=self.sheet.decimal_mark)
        return cell


def _misspelt(title: str, name: str, label: str) -> str:
    return (
        f"The column {quoted(title)} is not an input. Did you mean “{name}” ({label})? "
        "Correct its heading, or start the heading with “Own” if it is not for pricing."
    )
