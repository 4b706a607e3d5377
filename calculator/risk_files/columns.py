"""A plan's inputs as columns."""

from collections.abc import Iterable
from typing import NamedTuple

from calculator.engine import CompiledPlan
from calculator.engine.inputs import Input
from cells.spellings import fold

READ_ITEMS = 50  # of a list input, such as drivers
RESULT = "Result: "  # starts the headings that a results file adds, which reading passes over
UNREAD = RESULT + "not read"  # marks a row whose cells may be out of place


class InputColumn(NamedTuple):
    label: str
    item: Input


def input_columns(plans: Iterable[CompiledPlan], items: int = READ_ITEMS) -> dict[str, InputColumn]:
    """By name. A list's fields are numbered, as in `drivers.1.age`. The first plan to have an input describes it."""
    columns: dict[str, InputColumn] = {}
    for plan in plans:
        for name, item in plan.inputs.items():
            if item.fields is None:
                columns.setdefault(name, InputColumn(item.spec.label, item))
            for number in range(1, items + 1):
                for part, field in (item.fields or {}).items():
                    label = f"{item.spec.label} {number}: {field.spec.label}"
                    columns.setdefault(f"{name}.{number}.{part}", InputColumn(label, field))
    return columns


def is_result(title: str) -> bool:
    return fold(title).startswith(fold(RESULT))
