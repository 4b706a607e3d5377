"""Results as a table for a terminal, written a row at a time."""

from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from calculator.engine import CompiledPlan
from calculator.quotes.quoter import Quote
from calculator.quotes.summary import Summary
from calculator.risk_files.pricing import Tally
from calculator.risk_files.rows import RiskFile, RiskRow
from cells.spellings import printable

NAME_WIDTH, LISTED_NOTICES = 16, 40


class ReportEntry(NamedTuple):
    status: str
    total: Decimal | None
    text: str
    notices: list[str]  # most are counted, and said once at the end


class Report:
    def __init__(self, risks: RiskFile, plan: CompiledPlan, write: Callable[[str], None]) -> None:
        self.risks, self.named = risks, bool(risks.own)
        self.write_as_it_is = write
        self.tally = Tally()
        self.notices: Counter[str] = Counter()
        total = plan.spec.total_label if plan.has_lines else ""
        self.total_width = max(len(total), 12)
        self.write(self._line("Row", risks.own[0] if self.named else "", "Edition", "Status", total, "Worked out"))

    def entry(self, row: RiskRow, quote: Quote) -> ReportEntry:
        summary, result = Summary(quote), quote.result
        values = ""
        if result.status != "invalid":
            values = ", ".join([f"{figure.label} {figure.shown}" for figure in summary.values])
        total = summary.total or ("—" if quote.plan.has_lines else "")
        lines = [self._line(str(row.number), row.name, quote.edition.slug, result.status, total, values)]
        if self.risks.size == 1:
            lines += [f"{'':8}{figure.label:<44} {figure.shown:>10}" for figure in summary.lines]
        notices = []
        for finding in result.findings:
            if finding.kind != "notice" or self.risks.size == 1:
                lines.append(f"{'':8}{finding.kind}: {finding.message}")
            else:
                notices.append(finding.message)
        return ReportEntry(result.status, result.total, "\n".join(map(_for_a_terminal, lines)), notices)

    def add(self, entry: ReportEntry) -> None:
        self.write_as_it_is(entry.text)
        for notice in entry.notices:
            if notice in self.notices or len(self.notices) < LISTED_NOTICES:
                self.notices[notice] += 1
            else:
                self.write(f"{'':8}notice: {notice}")
        self.tally.add(entry.status, entry.total)

    def write(self, line: str) -> None:
        self.write_as_it_is(_for_a_terminal(line))

    def close(self) -> None:
        self._gathered_notices()
        self.write(f"{self.tally.counts} {self.tally.sum_words}")

    def close_policy(self, policy: Quote) -> None:
        summary = Summary(policy)
        self.write(self._line("Policy", "", policy.edition.slug, policy.result.status, summary.total or "—", ""))
        for figure in summary.lines:
            self.write(f"{'':8}{figure.label:<44} {figure.shown:>10}")
        for finding in policy.result.findings:
            self.write(f"{'':8}{finding.kind}: {finding.message}")
        self._gathered_notices()

    def _gathered_notices(self) -> None:
        self.write("")
        for notice, rows in self.notices.items():
            self.write(f"Notice on {rows:,} {'row' if rows == 1 else 'rows'}: {notice}")

    def _line(self, number: str, name: str, edition: str, status: str, total: str, values: str) -> str:
        name = name if len(name) <= NAME_WIDTH else f"{name[: NAME_WIDTH - 1]}…"
        name = f"{name:<{NAME_WIDTH}}  " if self.named else ""
        return f"{number:>6}  {name}{edition:<10}  {status:<7}  {total:>{self.total_width}}  {values}"


def _for_a_terminal(line: str) -> str:
    return printable(line).rstrip()
