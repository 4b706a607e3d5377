"""The risks that an impact is measured on: the worked examples, or an uploaded file."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from calculator.engine import CompiledPlan, Finding
from calculator.risk_files import RiskFile, read_risks
from manual.jobs import Progress

MAX_BOOK_RISKS = 100_000


class Risk(NamedTuple):
    name: str
    answers: Mapping[str, Any]
    faults: Sequence[Finding] = ()  # its row was not read in full, so it must not be priced


Book = Iterable[Risk]


def example_book(*plans: CompiledPlan) -> Book:
    """The examples of both editions, each risk once."""
    examples = [example for plan in plans for example in plan.spec.examples]
    distinct = {json.dumps(example.risk, sort_keys=True, default=str): example for example in examples}
    return [Risk(example.name, example.risk) for example in distinct.values()]


def read_book(data: bytes, name: str, plans: Sequence[CompiledPlan]) -> RiskFile:
    """Raises SheetError."""
    return read_risks(data, plans, name=name, max_rows=MAX_BOOK_RISKS)


def risks_in(rows: RiskFile, progress: Progress) -> Book:
    for done, row in enumerate(rows):
        progress(done / rows.size, "Pricing each risk on both editions")
        name = f"Row {row.number}: {row.name[:80]}" if row.name else f"Row {row.number}"
        yield Risk(name, row.risk, row.faults)
