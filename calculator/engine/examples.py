"""Runs a plan's worked examples."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from calculator.engine.compiling import CompiledPlan
from calculator.engine.formatting import as_text
from calculator.engine.pricing import price
from calculator.engine.results import Result
from calculator.engine.spec import ExampleSpec
from cells.spellings import SpellingError, read_boolean, read_number

NONE = "none"


class Difference(NamedTuple):
    part: str  # status, total, lines or values
    name: str
    expected: str
    got: str

    def __str__(self) -> str:
        return f"{self.name} is {self.got}, not {self.expected}"


def run_example(plan: CompiledPlan, example: ExampleSpec) -> tuple[Result, list[Difference]]:
    result = price(plan, example.risk)
    return result, list(_differences(example, result))


def _differences(example: ExampleSpec, result: Result) -> Iterator[Difference]:
    unbought = None if result.total is None else Decimal(0)
    stated: list[tuple[str, str, str, Any]] = [
        # An example that states no status still expects to be accepted.
        ("status", "status", example.status or ("ok" if result.status == "invalid" else ""), result.status),
        ("total", "total", example.total, result.total),
        *(("lines", name, amount, result.lines.get(name, unbought)) for name, amount in example.lines.items()),
        *(("values", name, value, result.values.get(name)) for name, value in example.values.items()),
    ]
    for part, name, expected, got in stated:
        if expected and not _same(expected, got):
            yield Difference(part, name, expected, as_text(got) or NONE)


def _same(expected: str, got: Any) -> bool:
    try:
        if isinstance(got, Decimal):
            return read_number(expected) == got
        if isinstance(got, bool):
            return read_boolean(expected) == got
    except SpellingError:
        return False
    return expected.lower() in (NONE, "null") if got is None else expected == as_text(got)
