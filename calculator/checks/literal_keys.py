"""Finds a key that is written into a formula and is not in its table, as after a row is reworded."""

import ast
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from calculator.checks.gaps import Gap, gap_at, is_unknown
from calculator.engine import Problem
from calculator.engine.formula_text import InPlainTerms, spelling_of
from calculator.plans.warnings import formulas_in
from cells.grid import AmbiguousKeys, Grid
from cells.records import did_you_mean

FIRST_KEY = {"lookup": 2, "lookup_or_blank": 2, "interpolate": 2, "tiered": 2, "listed": 1}  # among the arguments


def missing_literals(fields: Mapping[str, Any], grids: Mapping[str, Grid]) -> Iterator[tuple[Gap, Problem]]:
    """`fields` are those of a plan that compiles."""
    for function, slug, arguments, place in table_calls(fields):
        for gap in _gaps(function, grids[slug], arguments):
            yield gap, Problem(f"In the table “{gap.grid.title}”: {gap}.{_hint(gap)}", *place)


def table_calls(fields: Mapping[str, Any]) -> Iterator[tuple[str, str, list[ast.expr], tuple[str, int, str, str]]]:
    """Each one's function, table, arguments and place in the plan."""
    for formula, place in formulas_in(fields):
        for node in ast.walk(InPlainTerms().visit(spelling_of(formula).parse())):
            match node:
                case ast.Call(ast.Name(function), [ast.Constant(str(slug)), *_]) if function in FIRST_KEY:
                    yield function, slug, node.args, place


def _gaps(function: str, grid: Grid, arguments: list[ast.expr]) -> Iterator[Gap]:
    keys = arguments[FIRST_KEY[function] :]
    if function in ("interpolate", "tiered"):
        keys = keys[:-1]  # the last is an amount
    written = [written_values(key) for key in keys]
    unknown = [(key, v) for key, values in zip(grid.keys, written, strict=False) for v in values]
    unknown = [pair for pair in unknown if is_unknown(grid, *pair)]
    yield from (Gap(grid, (pair,)) for pair in unknown)
    if unknown or len(keys) < len(grid.keys) or not all(isinstance(key, ast.Constant) for key in keys):
        return
    columns = written_values(arguments[1]) if function == "lookup" else []
    column = grid.column.get(columns[0]) if columns else None
    try:
        gap = gap_at(grid, tuple(next(iter(values), None) for values in written), column)
    except AmbiguousKeys:
        return  # an error of its own
    if gap.row is None or (column and column.name not in gap.row):
        yield gap


def written_values(node: ast.expr) -> list[Any]:
    """The values that are spelt out: one, or those that a condition chooses between."""
    match node:
        case ast.Constant(str(value) | bool(value)):
            return [value]
        case ast.Constant(int(number) | float(number)):
            return [Decimal(str(number))]
        case ast.IfExp(_, then, otherwise):
            return written_values(then) + written_values(otherwise)
    return []


def _hint(gap: Gap) -> str:
    key, value = gap.keys[0]
    if gap.row is None and len(gap.keys) == 1 and key.type == "text":
        return did_you_mean(str(value), gap.grid.distinct(key.name))
    return ""
