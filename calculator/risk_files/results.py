"""A file's results as a spreadsheet, which can be corrected and read again."""

import pickle
from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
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

Key = tuple[str, str]  # the kind of column, and its name
VERDICT = [("result", name) for name in ("status", "total", "findings", "edition")]


class Results:
    """Rows wait in `spool`, a temporary file, because the columns are known only when the last is priced."""

    def __init__(self, risks: RiskFile, plan: CompiledPlan, spool: IO[bytes]) -> None:
        self.risks, self.plan, self.spool = risks, plan, spool
        self.tally = Tally()
        self.used: dict[Key, Any] = dict.fromkeys(("answer", title) for title in risks.answers)

    def add(self, row: RiskRow, quote: Quote) -> None:
        result = quote.result
        findings = " ".join(f"{FINDING_WORDS[finding.kind]}: {finding.message}" for finding in result.findings)
        cells: dict[Key, Any] = dict(
            zip(VERDICT, (result.status, result.total, findings, quote.edition.slug), strict=True)
        )
        if any(fault.input == UNREAD for fault in row.faults):
            cells["result", UNREAD.removeprefix(RESULT)] = "Check this row, then clear this cell"
        if result.status in ("ok", "refer"):
            cells |= {("value", name): _cell(value) for name, value in result.values.items() if value is not None}
        for kind, named in (("line", result.lines), ("own", row.own), ("answer", row.typed)):
            cells |= {(kind, name): value for name, value in named.items()}
        if len(self.used) < MAX_SHEET_COLUMNS:
            self.used |= cells
        self.tally.add(result)
        pickle.dump(cells, self.spool)

    def write(self, out: IO[bytes], kind: str, written: Callable[[int], None] = lambda rows: None) -> None:
        """`kind` is csv or xlsx."""
        keys = self._keys()
        page = Page("Results", self._headings(keys), self._rows(keys, written))
        if kind == "csv":
            write_csv(out, page)
        else:
            words = [self.tally.counts, self.tally.sum_words, *self.risks.notices]
            write_xlsx(out, page, Page("Summary", [self.plan.spec.title], [[line] for line in words if line]))

    def _keys(self) -> list[Key]:
        """The broker's own columns, the result, then the answers."""
        kinds = ["own", "result", "line", "value", "answer"]
        steps = {("line", step.line): place for place, step in enumerate(self.plan.spec.steps)}
        return sorted(self.used, key=lambda key: (kinds.index(key[0]), steps.get(key, len(self.plan.spec.steps))))

    def _headings(self, keys: list[Key]) -> list[str]:
        headings: list[str] = []
        for kind, name in keys:
            words = line_label(name, self.plan) if kind == "line" else name.replace("_", " ")
            heading = name if kind in ("own", "answer") else RESULT + words
            headings.append(f"{heading} ({kind} {name})" if heading in headings else heading)
        return headings

    def _rows(self, keys: list[Key], written: Callable[[int], None]) -> Iterator[list[Any]]:
        self.spool.seek(0)
        for done in range(self.tally.statuses.total()):
            cells = pickle.load(self.spool)
            written(done)
            yield [cells.get(key) for key in keys]


def _cell(value: Any) -> Any:
    return trimmed(value) if isinstance(value, Decimal) else value if isinstance(value, bool | date) else as_text(value)
