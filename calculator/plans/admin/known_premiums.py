"""Reads a workbook of risks and their known premiums as worked examples."""

from typing import IO

from calculator.engine import CompiledPlan
from calculator.engine.spec import MOST_ROWS
from calculator.impact.sample_risks import describe_risk
from calculator.plans.admin.example_form import with_fixed_dates
from calculator.plans.admin.row_forms import Row
from cells.figures import plain
from cells.sheets import Sheet, SheetError, SheetRow, read_sheet
from cells.spellings import SpellingError, first_few, fold, quoted, read_number

TOTALS = ("total", "premium", "total premium", "expected", "expected total", "expected premium", "known premium")
NAMES = (
    "name",
    "example",
    "description",
    "case",
    "test case",
    "policy",
    "policy no.",
    "policy number",
    "reference",
    "id",
)


def examples_in(file: IO[bytes], plan: CompiledPlan) -> list[Row]:
    """Raises SheetError, and takes no row unless it can take them all."""
    inputs = {name: item.spec.label for name, item in plan.inputs.items() if item.fields is None}
    sheet = read_sheet(file, inputs, max_rows=MOST_ROWS["examples"], allow_misspelt=True)
    meanings = {fold(title): "total" for title in (*TOTALS, plan.spec.total_label)} | dict.fromkeys(
        map(fold, NAMES), "name"
    )
    for step in plan.spec.steps:
        if step.line:
            meanings |= dict.fromkeys([fold(step.line), fold(step.label)], f"lines.{step.line}")
    unknown = [quoted(title) for title in sheet.header.others if fold(title) not in meanings]
    if unknown:
        raise SheetError(f"No input or line is called {first_few(unknown, 10)}. Rename or remove each such column.")
    if not any(meanings[fold(title)] != "name" for title in sheet.header.others):
        raise SheetError(f"There is no column of known premiums. Head it “{plan.spec.total_label}”.")
    return [_example(sheet, row, meanings, plan) for row in sheet if not row.is_total]


def _example(sheet: Sheet, row: SheetRow, meanings: dict[str, str], plan: CompiledPlan) -> Row:
    if row.faults:
        raise SheetError(row.faults[0])
    example: Row = {"name": "", "risk": {}}
    title = ""
    try:
        for name, text in row.cells.items():
            title = plan.inputs[name].spec.label
            is_figure = plan.inputs[name].minimum is not None and any(map(str.isdigit, text))
            if text:
                example["risk"][name] = plain(read_number(text, decimal_mark=sheet.decimal_mark)) if is_figure else text
        for title, text in row.others.items():
            field, _, line = meanings[fold(title)].partition(".")
            if field == "name":
                example["name"] = f"{example['name']} {text}".strip()
            elif text and line:
                example.setdefault("lines", {})[line] = plain(read_number(text, decimal_mark=sheet.decimal_mark))
            elif text:
                example["total"] = plain(read_number(text, decimal_mark=sheet.decimal_mark))
    except SpellingError as error:
        raise SheetError(f"Row {row.number}, {title}: {error}") from None
    if "total" not in example and "lines" not in example:
        raise SheetError(f"Row {row.number} has no known premium.")
    name = example["name"] or describe_risk(plan, example["risk"])[:150]
    return example | {"name": name, "risk": with_fixed_dates(plan, example["risk"])}
