"""A quote on paper, for one risk or for a policy of several vehicles."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import chain, repeat, zip_longest

from django.utils import timezone

from calculator.models.quotes import MAX_NAME
from calculator.quotes.quoter import Quote
from calculator.quotes.summary import Figure, Summary
from manual.printing.paper import paper_html, render_pdf
from manual.printing.renderer import CannotPrint

Pairs = list[tuple[Figure, Figure | None]]


def _in_two_columns(figures: list[Figure]) -> Pairs:
    half = (len(figures) + 1) // 2
    return list(zip_longest(figures[:half], figures[half:]))


class InvalidRisk(CannotPrint):
    status = 422


@dataclass
class Sheet(Summary):
    name: str = ""  # what the broker calls the vehicle

    @property
    def entered_pairs(self) -> Pairs:
        return _in_two_columns(self.entered)

    @property
    def value_pairs(self) -> Pairs:
        return _in_two_columns(self.values)

    @property
    def description(self) -> str:
        """Enough to tell a vehicle from the others in a schedule."""
        plan = self.quote.plan
        specs = [item.spec for item in plan.inputs.values()]
        naming = {spec.label for spec in specs if spec.type == "text" or spec.carries == "model_year"}
        named = [figure.shown for figure in self.entered if figure.label in naming]
        # A kind that the policy's own rules tell apart, such as a trailer, comes first.
        formulas = [step.spec.formula for step in plan.policy.steps] + [rule.spec.when for rule in plan.policy.rules]
        read = set(re.findall(r"\.(\w+)", " ".join(formulas)))
        kinds = {spec.label for spec in specs if spec.type == "code" and spec.name in read}
        named = [figure.shown for figure in self.entered if figure.label in kinds] + named[:3]
        return " · ".join(named + [f"{figure.label} {figure.shown}" for figure in self.values[:2]])


def quote_html(
    quote: Quote,
    vehicles: Sequence[Quote] = (),
    client: str = "",
    reference: str = "",
    dated: date | None = None,
    names: Sequence[str] = (),
) -> str:
    """`quote` and `vehicles` are as Quoter.quote_policy gives them. Raises InvalidRisk."""
    for label, text in (("client's name", client), ("reference", reference)):
        if len(text) > MAX_NAME:
            raise InvalidRisk(f"The {label} may have at most {MAX_NAME} characters.")
    if quote.result.status == "invalid":
        faults = [
            f"{f'Vehicle {number}: ' if number else ''}{finding.message}"
            for number, each in enumerate([quote, *vehicles])
            for finding in each.result.findings
            if finding.kind == "invalid"
        ]
        raise InvalidRisk("\n".join(faults))
    return paper_html(
        "print/quote.html",
        quote.edition,
        title=quote.plan.spec.title,
        whole=Sheet(quote, vehicles=vehicles),
        status=quote.result.status,
        vehicles=[Sheet(vehicle, name) for vehicle, name in zip(vehicles, chain(names, repeat("")), strict=False)],
        priced=quote.result.status != "decline",  # one declined vehicle takes the price off them all
        client=client,
        reference=reference,
        dated=dated or timezone.localdate(),
    )


def quote_pdf(
    quote: Quote, vehicles: Sequence[Quote] = (), client: str = "", reference: str = "", dated: date | None = None
) -> bytes:
    """Raises CannotPrint for an invalid risk, or when Pango is missing."""
    return render_pdf(quote_html(quote, vehicles, client, reference, dated))
