"""Warnings for plans that compile but probably price wrongly."""

import operator
import re
from collections.abc import Iterator, Mapping
from typing import Any

from calculator.engine import CompiledPlan, Problem
from calculator.engine.formulas import FormulaError
from calculator.engine.operators import SPREADSHEET_COMPARISONS, equal_in_a_spreadsheet
from calculator.engine.spec import FORMULA_FIELDS
from cells.grid import Grid
from cells.records import did_you_mean
from cells.spellings import QUOTED
from manual.checks.commas import comma_advice, split_number

TEXT = rf"(?:{QUOTED})"
COMPARISON = re.compile(
    rf"{TEXT}|(?<![\w.])(\w+)\s*(?:([=!]?=|<>)\s*({TEXT})|\b(?:not\s+)?in\s*[(\[]((?:{TEXT}[\s,]*)+))"
)


def formulas_in(fields: Mapping[str, Any]) -> Iterator[tuple[str, tuple[str, int, str, str]]]:
    """Each formula, with its place as a Problem gives it."""
    for part in ("inputs", "steps", "rules"):
        for index, row in enumerate(fields.get(part, [])):
            for field in FORMULA_FIELDS:
                if row.get(field):
                    yield row[field], (part, index, field, row.get("name", ""))


def split_numbers(fields: Mapping[str, Any]) -> Iterator[Problem]:
    for formula, place in formulas_in(fields):
        if number := split_number(formula):
            yield Problem(comma_advice(number), *place, FormulaError("", formula, *number.span()).excerpt)


def unmatched_choices(fields: Mapping[str, Any], plan: CompiledPlan) -> Iterator[Problem]:
    """Rewording a choice, in the plan or its table, leaves the conditions that name it false for good."""
    for formula, place in formulas_in(fields):
        if place[0] == "inputs" and fields["inputs"][place[1]].get("parent"):
            continue  # its names are the list's fields
        for name, sign, one, several in COMPARISON.findall(formula):
            item = plan.inputs.get(name)
            if item and item.choices and not item.spec.open:
                for text in (quoted[1:-1] for quoted in re.findall(QUOTED, one or several)):
                    same = equal_in_a_spreadsheet if sign in SPREADSHEET_COMPARISONS else operator.eq
                    if text and not any(same(text, str(choice)) for choice in item.choices):
                        hint = did_you_mean(text, map(str, item.choices))
                        yield Problem(f"“{name}” is never “{text}”, which is not one of its choices.{hint}", *place)


def unread_statuses(fields: Mapping[str, Any], grids: Mapping[str, Grid]) -> Iterator[str]:
    """The lookups would tell a broker to refer a risk that the calculator passes."""
    read = re.sub(r"""['‘’"“”\s]""", "", " ".join(formula for formula, _ in formulas_in(fields)))
    for row in (row for row in fields.get("inputs", []) if "table" in row):
        table, name, grid = row["table"], row["name"], grids[row["table"]]
        if [key.name for key in grid.keys] != [row["column"]]:
            continue
        for status in grid.having("status"):
            if grid.distinct(status.name) and f"({table},{status.name}," not in read:
                yield (
                    f"“{grid.title}” marks rows to refer or decline, but no rule reads them, so they are priced "
                    "like any other. Add a rule for each outcome, such as: "
                    f"lookup_or_blank('{table}', '{status.name}', {name}) == 'refer'"
                )
