"""What a type-ahead offers for the words typed so far."""

from typing import NamedTuple

from calculator.engine import CompiledPlan
from calculator.engine.inputs import ITEM_FIELD, Input, Inputs
from calculator.form.fields import is_type_ahead
from cells.grid import Grid, Row
from manual.content import Content
from manual.lookups.rate_groups import year_columns
from manual.search import MAX_QUERY_LENGTH, find_rows, split_year

OFFERED = 12


class Suggestion(NamedTuple):
    value: str
    label: str
    detail: str
    year: str  # a model year that was typed with the name


def year_input(plan: CompiledPlan) -> str:
    return next((name for name, item in plan.inputs.items() if item.spec.carries == "model_year"), "")


def type_ahead(plan: CompiledPlan, name: str) -> Input | None:
    """The input behind a form field such as `use` or `drivers.2.occupation`, if that field is a type-ahead."""
    item = plan.inputs.get(name)
    if (match := ITEM_FIELD.fullmatch(name)) and match[1] in plan.inputs:
        item = (plan.inputs[match[1]].fields or Inputs()).get(match[3])
    return item if item and is_type_ahead(item) else None


def suggestions(content: Content, plan: CompiledPlan, item: Input, typed: str) -> list[Suggestion]:
    spec = item.spec
    grid, words, year = content.grids[spec.table], typed[:MAX_QUERY_LENGTH], None
    if year_columns(grid) and year_input(plan) and not spec.parent:
        words, year = split_year(words)
    rows = {row[spec.column]: row for row in find_rows(content, grid, words, OFFERED) if spec.column in row}
    return [
        Suggestion(value, row.get(spec.label_column) or value, _detail(grid, row), str(year or ""))
        for value, row in rows.items()
    ]


def _detail(grid: Grid, row: Row) -> str:
    answers = [f"{c.heading} {grid.show(row, c.name)}" for c in grid.having("answer") if c.name in row]
    return " · ".join(answers + [grid.show(row, c.name) for c in grid.having("status") if c.name in row])
