"""Reads risks from JSON, JSON Lines, CSV and workbooks."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from calculator.engine import CompiledPlan, Finding
from calculator.engine.formatting import as_text
from calculator.risk_files.column_meanings import UsualHeadings
from calculator.risk_files.columns import input_columns
from calculator.risk_files.instructions import Instructions
from calculator.risk_files.json_risks import Unreadable, as_risk, parse_json, risk_texts
from calculator.risk_files.rows import RiskFile, RiskRow
from calculator.risk_files.sheet_risks import SheetRisks
from cells.decoding import DecodingError, decode
from cells.sheets import MAX_SHEET_ROWS, SheetError, read_sheet
from cells.sheets.reading import bytes_of
from cells.sheets.source import too_many_rows
from cells.sheets.workbooks.opening import is_packed
from cells.spellings import fold

SIDE_SHEETS = ("Help", "Summary")  # of the template and of a results file
JSON_START = re.compile(rb'[\0\s\xef\xbb\xbf\xfe\xff]*(\[[\0\s]*)?\{[\0\s]*["}]')


def read_risks(
    file: bytes | Path,
    plans: Sequence[CompiledPlan],
    *,
    name: str = "",
    max_rows: int = MAX_SHEET_ROWS,
    instructions: Instructions | None = None,
) -> RiskFile:
    """Raises SheetError for a file that cannot be read at all. `plans` are the editions of one plan."""
    data, suffix = bytes_of(file), Path(name or (file if isinstance(file, Path) else "")).suffix.lower()
    columns, instructions = input_columns(plans), instructions or Instructions()
    risks: RiskFile
    if JSON_START.match(data) or (suffix in (".json", ".jsonl") and not is_packed(data)):
        risks = JsonRisks(data, lines=suffix != ".json", answers=instructions.answers)
    else:
        usual, chosen = UsualHeadings(columns), set(map(fold, instructions.columns))
        sheet = read_sheet(
            data,
            {name: column.label for name, column in columns.items()},
            max_rows=max_rows,
            allow_misspelt=True,
            side_sheets=SIDE_SHEETS,
            is_familiar=lambda title: fold(title) in chosen or usual.find(title) is not None,
        )
        risks = SheetRisks(sheet, columns, instructions)
    if risks.size > max_rows:
        raise too_many_rows(max_rows)
    if next(iter(risks), None) is None:  # `size` counts rows of totals too
        raise SheetError("The file holds no risks.")
    return risks


class JsonRisks(RiskFile):
    def __init__(self, data: bytes, *, lines: bool, answers: Mapping[str, str]) -> None:
        self.instructions = Instructions(answers=dict(answers))
        try:
            self.text = decode(data)
            self.places = risk_texts(self.text, lines=lines) if self.text.strip() else []
        except (DecodingError, Unreadable) as error:
            raise SheetError(str(error)) from None
        super().__init__(len(self.places))

    def __iter__(self) -> Iterator[RiskRow]:
        for number, start, end in self.places:
            try:
                risk = self.instructions.applied_to(as_risk(parse_json(self.text[start:end])), {})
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
