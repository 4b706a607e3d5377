"""Fills the table columns that have a formula."""

from collections.abc import Mapping
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter

from calculator.engine.compiling import known_of_type
from calculator.engine.formatting import as_text, trimmed
from calculator.engine.formulas import Formula, FormulaError, compile_formula
from calculator.engine.functions import NoRate
from calculator.engine.operators import MAX_WORK, WORK_LEFT
from calculator.engine.running import FAULTS
from cells.columns import Column
from cells.figures import plain
from cells.grid import Grid


def fill_generated_columns(grids: Mapping[str, Grid]) -> list[tuple[str, str]]:
    """Work the cells out in place. A cell that cannot be is left empty. Returns (table, fault) pairs."""
    faults = []
    needs: dict[str, set[str]] = {}
    for slug, grid in grids.items():
        for column in [column for column in grid.columns if column.formula]:
            try:
                needs[slug] = needs.get(slug, set()) | _compile(grid, column, grids).tables - {slug}
            except FormulaError as error:
                faults.append((slug, f"{column.heading}: {error.message} {error.excerpt}".strip()))
    broken = {slug for slug, _ in faults}
    try:
        order = [slug for slug in TopologicalSorter(needs).static_order() if slug not in broken]
    except CycleError as error:
        return [
            *faults,
            (error.args[1][0], f"These tables are worked out from each other: {', '.join(error.args[1])}."),
        ]
    for grid in (grids[slug] for slug in order):
        for column in [column for column in grid.columns if column.formula]:
            # Compiled again, since lowest() and highest() read their table as they compile.
            faults += [(grid.slug, fault) for fault in _fill(grid, column, _compile(grid, column, grids))[:5]]
    return faults


def _compile(grid: Grid, column: Column, grids: Mapping[str, Grid]) -> Formula:
    earlier = grid.columns[: grid.columns.index(column)]
    usable = [other for other in grid.columns if not other.formula or other in earlier]
    return compile_formula(column.formula, {c.name: known_of_type(c.type) for c in usable}, grids)


def _fill(grid: Grid, column: Column, formula: Formula) -> list[str]:
    faults, work = [], [MAX_WORK]
    for row in grid.rows:
        scope = {WORK_LEFT: work, **{name: grid.value(row, name) for name in grid.column}}
        try:
            value = formula.evaluate(scope)
            text = plain(trimmed(value, column.type)) if isinstance(value, Decimal) else as_text(value)
            if cell := column.clean(text, decimal_mark="."):
                row[column.name] = cell
        except FAULTS as fault:
            if not isinstance(fault, NoRate) or fault.generic:
                faults.append(f"{column.heading} cannot be worked out for {grid.describe_keys(row)}. {fault}")
    return faults
