"""What a type-ahead offers for the words typed so far."""

from typing import NamedTuple

from calculator.engine import CompiledPlan
from calculator.engine.inputs import Input
from calculator.form.fields import input_named, is_type_ahead
from cells.grid import Grid, Row
from manual.content import Content
from manual.lookups.rate_groups import year_columns
from manual.models import Table
from manual.search import MAX_QUERY_LENGTH, split_year
from manual.search.rows import best_rows, rank_rows
from manual.search.synonyms import current_synonyms

OFFERED = 12


class Suggestion(NamedTuple):
    value: str
    label: str
    detail: str
    year: str  # a model year that was typed with the name
    is_sure: bool  # leaving the box takes it


class Suggestions(NamedTuple):
    offered: list[Suggestion]
    caveat: str
    is_missed_trade: bool


def year_input(plan: CompiledPlan) -> str:
    return next((name for name, item in plan.inputs.items() if item.spec.in_lookup == "column"), "")


def type_ahead(plan: CompiledPlan, name: str) -> Input | None:
    """The input behind a form field such as `use` or `drivers.2.occupation`, if that field is a type-ahead."""
    item = input_named(plan, name)
    return item if item and is_type_ahead(item) else None


def suggestions(content: Content, plan: CompiledPlan, item: Input, typed: str) -> Suggestions:
    spec = item.spec
    grid, words, year = content.grids[spec.table], typed[:MAX_QUERY_LENGTH], None
    if year_columns(grid) and year_input(plan) and not spec.parent:
        words, year = split_year(words)
    rows, caveat, is_weak = grid.rows[:OFFERED], "", False
    if words.strip():
        ranked = rank_rows(content, grid, words, current_synonyms())
        rows, caveat, is_weak = best_rows(grid, ranked, OFFERED), ranked.caveat, not ranked.complete
    answering = _answering_every_word(item, words)
    by_value = {row[spec.column]: row for row in [*answering, *rows] if spec.column in row}
    offered = [
        Suggestion(value, row.get(spec.label_column) or value, _detail(grid, row), str(year or ""), [row] == answering)
        for value, row in by_value.items()
    ]
    return Suggestions(offered, caveat, is_weak and grid.role == Table.Role.CLASSES)


def _answering_every_word(item: Input, words: str) -> list[Row]:
    """The one row that the words would be priced as, if they need no correction."""
    match = item.matcher.match(words) if item.matcher and words.strip() else None
    return match.rows if match and len(match.rows) == 1 and not match.corrections else []


def _detail(grid: Grid, row: Row) -> str:
    answers = [f"{c.heading} {grid.show(row, c.name)}" for c in grid.having("answer") if c.name in row]
    return " · ".join(answers + [grid.show(row, c.name) for c in grid.having("status") if c.name in row])
