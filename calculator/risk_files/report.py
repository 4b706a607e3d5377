"""Results as a table for a terminal, written a row at a time."""

from collections import Counter
from collections.abc import Callable

from calculator.engine import CompiledPlan
from calculator.quotes.quoter import Quote
from calculator.quotes.summary import Summary
from calculator.risk_files.pricing import Tally
from calculator.risk_files.rows import RiskFile, RiskRow
from cells.spellings import printable

NAME_WIDTH, LISTED_NOTICES = 16, 40


class Report:
    def __init__(self, risks: RiskFile, plan: CompiledPlan, write: Callable[[str], None]) -> None:
        self.risks, self.named = risks, bool(risks.own)
        self.write = lambda line: write(printable(line).rstrip())
        self.tally = Tally()
        self.notices: Counter[str] = Counter()
        total = plan.spec.total_label * plan.has_lines
        self.total_width = max(len(total), 12)
        self._line("Row", risks.own[0] if self.named else "", "Edition", "Status", total, "Worked out")

    def add(self, row: RiskRow, quote: Quote) -> None:
        summary, result = Summary(quote), quote.result
        values = ", ".join(f"{figure.label} {figure.shown}" for figure in summary.values if result.status != "invalid")
        total = summary.total or ("—" if quote.plan.has_lines else "")
        self._line(str(row.number), row.name, quote.edition.slug, result.status, total, values)
        for figure in summary.lines if self.risks.size == 1 else ():
            self.write(f"{'':8}{figure.label:<44} {figure.shown:>10}")
        for finding in result.findings:
            if finding.kind != "notice" or self.risks.size == 1:
                self.write(f"{'':8}{finding.kind}: {finding.message}")
            elif finding.message in self.notices or len(self.notices) < LISTED_NOTICES:
                self.notices[finding.message] += 1
            else:
                self.write(f"{'':8}notice: {finding.message}")
        self.tally.add(result)

    def close(self) -> None:
        self._gathered_notices()
        self.write(f"{self.tally.counts} {self.tally.sum_words}")

    def close_policy(self, policy: Quote) -> None:
        summary = Summary(policy)
        self._line("Policy", "", policy.edition.slug, policy.result.status, summary.total or "—", "")
        for figure in summary.lines:
            self.write(f"{'':8}{figure.label:<44} {figure.shown:>10}")
        for finding in policy.result.findings:
            self.write(f"{'':8}{finding.kind}: {finding.message}")
        self._gathered_notices()

    def _gathered_notices(self) -> None:
        self.write("")
        for notice, rows in self.notices.items():
            self.write(f"Notice on {rows:,} {'row' if rows == 1 else 'rows'}: {notice}")

    def _line(self, number: str, name: str, edition: str, status: str, total: str, values: str) -> None:
        name = name if len(name) <= NAME_WIDTH else f"{name[: NAME_WIDTH - 1]}…"
        name = f"{name:<{NAME_WIDTH}}  " if self.named else ""
        self.write(f"{number:>6}  {name}{edition:<10}  {status:<7}  {total:>{self.total_width}}  {values}")
