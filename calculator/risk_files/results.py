"""A file's results as a spreadsheet, which can be corrected and read again."""

import pickle
from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from itertools import chain
from typing import IO, Any

from calculator.engine import CompiledPlan
from calculator.engine.formatting import as_text, trimmed
from calculator.impact.measuring import line_label
from calculator.quotes.quoter import Quote
from calculator.quotes.summary import FINDING_WORDS
from calculator.risk_files.columns import RESULT, UNREAD
from calculator.risk_files.pricing import Tally
from calculator.risk_files.rows import RiskFile, RiskRow
from cells.sheets import Page, write_csv, write_xlsx
from cells.sheets.source import MAX_SHEET_COLUMNS

KINDS = ("own", "result", "line", "value", "answer")  # of column, from left to right
Cells = tuple[dict[str, Any], ...]  # a row's cells by name, for each kind
ROWS_A_WRITE = 200


def cells_of(row: RiskRow, quote: Quote) -> Cells:
    result = quote.result
    findings = " ".join([f"{FINDING_WORDS[finding.kind]}: {finding.message}" for finding in result.findings])
    verdict = {"status": result.status, "total": result.total, "findings": findings, "edition": quote.edition.slug}
    if any(fault.input == UNREAD for fault in row.faults):
        verdict[UNREAD.removeprefix(RESULT)] = "Check this row, then clear this cell"
    values = {}
    if result.status in ("ok", "refer"):
        values = {name: _cell(value) for name, value in result.values.items() if value is not None}
    return row.own, verdict, result.lines, values, row.typed


class Results:
    """Rows wait in `spool`, a temporary file, because the columns are known only when the last is priced."""

    def __init__(self, risks: RiskFile, plan: CompiledPlan, spool: IO[bytes]) -> None:
        self.risks, self.plan, self.spool = risks, plan, spool
        self.tally = Tally()
        self.used: Cells = ({}, {}, {}, {}, dict.fromkeys(risks.answers))
        self.waiting: list[Cells] = []
        self.batches = 0

    def add(self, cells: Cells) -> None:
        verdict = cells[KINDS.index("result")]
        if sum(map(len, self.used)) < MAX_SHEET_COLUMNS:
            for used, named in zip(self.used, cells, strict=True):
                used |= named
        self.tally.add(verdict["status"], verdict["total"])
        self.waiting.append(cells)
        if len(self.waiting) >= ROWS_A_WRITE:
            self._spool_waiting()

    def _spool_waiting(self) -> None:
        pickle.dump(self.waiting, self.spool)
        self.waiting = []
        self.batches += 1

    def write(self, out: IO[bytes], kind: str, written: Callable[[int], None] = lambda rows: None) -> None:
        """`kind` is csv or xlsx."""
        columns = self._columns()
        page = Page("Results", self._headings(columns), self._rows(columns, written))
        if kind == "csv":
            write_csv(out, page)
        else:
            words = [self.tally.counts, self.tally.sum_words, *self.risks.notices]
            write_xlsx(out, page, Page("Summary", [self.plan.spec.title], [[line] for line in words if line]))

    def _columns(self) -> list[list[str]]:
        """The names of each kind. Lines are in the plan's order."""
        own, verdict, lines, values, answers = map(list, self.used)
        steps = {step.line: place for place, step in enumerate(self.plan.spec.steps)}
        return [
            own,
            verdict,
            sorted(lines, key=lambda line: steps.get(line, len(self.plan.spec.steps))),
            values,
            answers,
        ]

    def _headings(self, columns: list[list[str]]) -> list[str]:
        headings: list[str] = []
        for kind, names in zip(KINDS, columns, strict=True):
            for name in names:
                words = line_label(name, self.plan) if kind == "line" else name.replace("_", " ")
                heading = name if kind in ("own", "answer") else RESULT + words
                headings.append(f"{heading} ({kind} {name})" if heading in headings else heading)
        return headings

    def _rows(self, columns: list[list[str]], written: Callable[[int], None]) -> Iterator[list[Any]]:
        self.spool.seek(0)
        spooled = (cells for _ in range(self.batches) for cells in pickle.load(self.spool))
        for done, cells in enumerate(chain(spooled, self.waiting)):
            written(done)
            row: list[Any] = []
            for named, names in zip(cells, columns, strict=True):
                row += map(named.get, names)
            yield row


def _cell(value: Any) -> Any:
    return trimmed(value) if isinstance(value, Decimal) else value if isinstance(value, bool | date) else as_text(value)
