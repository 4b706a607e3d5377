"""Prices a file's rows, each on its own or as one policy, and keeps count."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from django.template.defaultfilters import pluralize

from calculator.engine import CompiledPlan, Finding, Result
from calculator.engine.findings import SEVERITY, STATUSES
from calculator.plans.compiled import working_plans
from calculator.quotes.policies import Policy, quote_policy
from calculator.quotes.quoter import Quote, Quoter
from calculator.risk_files.rows import RiskRow
from cells.figures import dollars
from cells.sheets.rows import listed
from manual.content import content_of
from manual.models import Edition

COUNTED = {"ok": "priced", "refer": "referred", "decline": "not written", "invalid": "to fix"}


def plans_of(quoter: Quoter) -> list[CompiledPlan]:
    """The plan in every edition that a row's date could pick. Raises NotFound or PlanError."""
    dated = [e for e in quoter.visible.editions if e.status == Edition.Status.PUBLISHED and e.effective_date]
    contents = [] if quoter.named else [content_of(edition) for edition in dated if edition != quoter.edition]
    others = (working_plans(content).get(quoter.slug) for content in contents)
    return [quoter.plan, *filter(None, others)]


def quote_row(quoter: Quoter, row: RiskRow) -> Quote:
    quote = quoter.quote(row.risk)
    if row.faults:
        wrong = [finding for finding in quote.result.findings if finding.kind == "invalid" and row.risk]
        quote.result = Result("invalid", findings=row.faults + wrong)
    _add_findings(quote.result, row.remarks)
    return quote


def _add_findings(result: Result, findings: Sequence[Finding]) -> None:
    if findings:
        result.findings = sorted([*result.findings, *findings], key=lambda finding: -SEVERITY[finding.kind])
        result.status = STATUSES[max(SEVERITY[result.status], SEVERITY[result.findings[0].kind])]


def quote_rows_as_policy(quoter: Quoter, rows: Sequence[RiskRow]) -> Policy:
    """One row that was not read whole stops them all, since the others may be priced by its answers."""
    faults = [(row.number, fault) for row in rows for fault in row.faults]
    if not faults:
        policy = quote_policy(quoter, [row.risk for row in rows])
        for row, vehicle in zip(rows, policy.vehicles, strict=False):
            _add_findings(vehicle.result, row.remarks)
        referred = [row.number for row in rows if row.is_referred]
        if referred:
            message = f"The file's own columns call for an underwriter. See {listed(referred)}."
            _add_findings(policy.whole.result, [Finding("refer", message)])
        return policy
    numbers = listed(list(dict.fromkeys(number for number, _ in faults)))
    refused = quoter.refuse(f"The policy is not priced until every row can be read. See {numbers}.")
    refused.result.findings += dict.fromkeys(fault for _, fault in faults)
    return Policy(refused, [])


@dataclass
class Tally:
    statuses: Counter[str] = field(default_factory=Counter)
    totalled: int = 0
    indications: int = 0
    amount: Decimal = Decimal(0)

    def add(self, status: str, total: Decimal | None) -> None:
        self.statuses[status] += 1
        if total is not None:
            self.totalled += 1
            self.amount += total
            if status == "refer":
                self.indications += 1

    @property
    def counts(self) -> str:
        rows = self.statuses.total()
        parts = [f"{self.statuses[status]:,} {words}" for status, words in COUNTED.items() if self.statuses[status]]
        return f"{rows:,} row{pluralize(rows)}: {', '.join(parts)}."

    @property
    def sum_words(self) -> str:
        """Says what the sum leaves out, so that nobody takes it for a policy's premium."""
        rows = self.statuses.total()
        if rows < 2 or not self.totalled:
            return ""
        which = "The rows add up" if self.totalled == rows else f"The {self.totalled:,} rows with a total add up"
        which = "The one row with a total comes" if self.totalled == 1 else which
        referred = f", with {self.indications:,} as an indication only" if self.indications else ""
        return f"{which} to {dollars(self.amount)}{referred}. Each row is priced alone, not as part of one policy."
