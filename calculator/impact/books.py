"""The risks that an impact is measured on: the worked examples, or an uploaded file."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from django.core.files.uploadedfile import UploadedFile

from calculator.engine import CompiledPlan, Finding
from calculator.risk_files import read_risks
from cells.sheets import MAX_FILE_BYTES

MAX_BOOK_RISKS = 25_000  # each is priced twice while the page waits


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


def uploaded_book(upload: UploadedFile, plans: Sequence[CompiledPlan]) -> tuple[Book, list[str]]:
    """With notices on how the file was read. Raises SheetError, perhaps only as the risks are gone through."""
    rows = read_risks(upload.read(MAX_FILE_BYTES + 1), plans, name=upload.name or "", max_rows=MAX_BOOK_RISKS)
    risks = (Risk(f"Row {row.number}: {row.name[:80]}".removesuffix(": "), row.risk, row.faults) for row in rows)
    return risks, rows.notices
