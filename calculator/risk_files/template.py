"""An empty spreadsheet with a column for each of a plan's inputs."""

from typing import IO

from calculator.engine import CompiledPlan
from calculator.engine.formatting import as_text
from calculator.engine.inputs import LISTED_IN_FULL, Input
from calculator.risk_files.columns import input_columns
from cells.sheets import Page, headings, write_csv, write_xlsx

TEMPLATE_ITEMS = 4  # of a list input; more can be added by number
OWN_COLUMN = "Unit number"
KINDS = {
    "integer": "A whole number",
    "decimal": "A number",
    "money": "An amount",
    "percent": "A percentage",
    "boolean": "yes or no",
    "date": "A date, such as 2027-04-03",
}


def write_template(out: IO[bytes], kind: str, plan: CompiledPlan) -> None:
    """`kind` is csv or xlsx. A workbook has drop-down lists and a sheet of help."""
    columns = input_columns([plan], TEMPLATE_ITEMS)
    items = [column.item for column in columns.values()]
    titles = headings({name: column.label for name, column in columns.items()})
    own = [] if OWN_COLUMN in titles else [OWN_COLUMN]
    placed = list(enumerate(items, len(own)))
    page = Page(
        "Risks",
        own + titles,
        [],
        text_columns=[*range(len(own)), *(place for place, item in placed if item.spec.type in ("text", "code"))],
        choices={place: _choices(item) for place, item in placed},
    )
    if kind == "csv":
        return write_csv(out, page)
    about = [[title, "", "Your own name for the row. It does not affect the price.", "", ""] for title in own] + [
        [title, "yes" if item.always_required else "", _takes(item), _if_empty(item), item.spec.help]
        for title, item in zip(titles, items, strict=True)
    ]
    return write_xlsx(
        out, page, Page("Help", ["Column", "Always needed", "What to enter", "If left empty", "More"], about)
    )


def _choices(item: Input) -> list[str]:
    return ["yes", "no"] if item.spec.type == "boolean" else [as_text(value) or "" for value in item.choices]


def _takes(item: Input) -> str:
    if not item.choices:
        return KINDS.get(item.spec.type, "Text")
    other = ", or another value" if item.spec.open else ""
    if len(item.choices) > LISTED_IN_FULL:
        return f"One of the {len(item.choices):,} in the cell's list{other}"
    return (
        ", ".join(
            f"{as_text(value)} ({label})" if label else f"{as_text(value)}" for value, label in item.choices.items()
        )
        + other
    )


def _if_empty(item: Input) -> str:
    return item.spec.default.capitalize() if item.default is None else item.show(item.default)
