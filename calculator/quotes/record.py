"""A priced quote in words and figures: what its page shows, and what a saved quote keeps.

Every release must open every stored record. So add only fields that have a default, and never rename one.
"""

from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.text import capfirst
from pydantic import BaseModel

from calculator.quotes.descriptions import description
from calculator.quotes.policies import Policy, takes_vehicles
from calculator.quotes.quoter import Quote
from calculator.quotes.summary import FINDING_WORDS, Summary, figures_of
from cells.figures import dollars
from manual.editions import dates_of
from manual.printing.paper import watermark

FORMAT = 1


class StoredFigure(BaseModel):
    label: str
    shown: str


class StoredLine(BaseModel):
    name: str
    label: str
    amount: Decimal

    @property
    def shown(self) -> str:
        return dollars(self.amount)


class StoredFinding(BaseModel):
    kind: str
    kind_words: str
    message: str
    url: str | None = None


class StoredStep(BaseModel):
    label: str
    working: str
    shown: str
    url: str | None = None
    source: str = ""  # the title of its table or rule
    is_line: bool = False


class Verdict(BaseModel):
    status: str
    status_words: str
    total: Decimal | None
    assumptions: list[str] = []

    @property
    def tone(self) -> str:
        return "notice" if self.status == "ok" and self.assumptions else self.status

    @property
    def shown_total(self) -> str:
        return "" if self.total is None else dollars(self.total)


class Part(Verdict):
    """One vehicle's result, or what belongs to the policy alone."""

    description: str = ""
    entered: list[StoredFigure] = []
    values: list[StoredFigure] = []
    lines: list[StoredLine] = []
    findings: list[StoredFinding] = []
    worksheet: list[StoredStep] = []


class StoredVehicle(BaseModel):
    name: str = ""
    risk: dict[str, str]
    result: Part


class Heading(Verdict):
    """What a list of quotes shows."""

    format: int = FORMAT
    manual: str
    manual_title: str
    edition: str
    edition_title: str
    edition_dates: str
    edition_named: bool  # as against picked by the date
    plan: str
    plan_title: str
    total_label: str
    vehicle_count: int
    has_lines: bool = True  # false for a plan that answers with values alone
    prices: str = "vehicle"
    prices_plural: str = "vehicles"
    is_quote: bool = False  # it has a PDF for the client, apart from its worksheet
    number: str = ""
    dated: date | None = None
    valid_until: date | None = None
    watermark: str = ""

    @property
    def counted(self) -> str:
        return f"{self.vehicle_count} {self.prices if self.vehicle_count == 1 else self.prices_plural}"

    def title_of(self, number: int) -> str:
        return f"{capfirst(self.prices)} {number}"


class QuoteRecord(BaseModel):
    format: int = FORMAT
    shared: list[StoredFigure]  # the date, the term and the like
    vehicles: list[StoredVehicle]
    whole: Part
    unchecked: list[str] = []  # the manual's rules that the calculator leaves to the broker


def heading_of(policy: Policy, *, named: bool) -> Heading:
    whole, summary = policy.whole, Summary(policy.whole, vehicles=policy.vehicles)
    return Heading(
        status=whole.result.status,
        status_words=summary.status_words,
        total=whole.result.total,
        assumptions=summary.assumed,
        manual=whole.edition.manual.slug,
        manual_title=whole.edition.manual.title,
        edition=whole.edition.slug,
        edition_title=whole.edition.title,
        edition_dates=dates_of(whole.edition),
        edition_named=named,
        plan=whole.slug,
        plan_title=whole.plan.spec.title,
        total_label=summary.total_label,
        vehicle_count=len(policy.vehicles),
        has_lines=whole.plan.has_lines,
        prices=whole.plan.spec.prices,
        prices_plural=whole.plan.spec.prices_plural,
        dated=whole.today,
        is_quote=takes_vehicles(whole.plan),
        watermark=watermark(whole.edition),
    )


def record_of(policy: Policy, vehicles: list[dict[str, Any]]) -> QuoteRecord:
    """`vehicles` have a name and a risk each."""
    unpriced = Part(status="invalid", status_words="Not priced", total=None)
    parts = [_part(quote) for quote in policy.vehicles] or [unpriced] * len(vehicles)
    return QuoteRecord(
        shared=shared_answers(policy.whole),
        vehicles=[
            StoredVehicle(name=v["name"], risk=v["risk"], result=part) for v, part in zip(vehicles, parts, strict=True)
        ],
        whole=_part(policy.whole).model_copy(update={"description": "", "entered": []}),
        unchecked=[each.rule for each in policy.whole.plan.spec.unchecked],
    )


def shared_answers(quote: Quote) -> list[StoredFigure]:
    plan, scope, figures = quote.plan, quote.result.scope, []
    for name in plan.shared:
        item = plan.inputs[name]
        is_asked = item.declared or plan.spec.date_input == "effective_date"
        if is_asked and scope.get(name) is not None:
            figures += [StoredFigure(label=each.label, shown=each.shown) for each in figures_of(item, scope[name])]
    return figures


def _part(quote: Quote) -> Part:
    summary, result = Summary(quote), quote.result
    needed = [
        StoredFinding(kind=finding.kind, kind_words=FINDING_WORDS[finding.kind], message=finding.message)
        for finding in result.findings
        if finding.needed
    ]
    return Part.model_validate(
        {
            "status": result.status,
            "status_words": summary.status_words,
            "total": result.total,
            "assumptions": summary.assumed,
            "description": description(quote),
            "entered": summary.entered,
            "values": summary.values + summary.alternatives,
            "lines": [
                StoredLine(name=entry.step.spec.line + entry.suffix, label=entry.label, amount=entry.value)
                for entry in result.entries
                if entry.step.spec.line and result.total is not None
            ],
            "findings": [*needed, *summary.findings],
            "worksheet": summary.worksheet,
        },
        from_attributes=True,
    )
