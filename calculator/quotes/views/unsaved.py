"""A quote that is about to be printed or saved, whether it comes from the calculator or from a schedule."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.http import HttpRequest
from django.urls import reverse

from calculator.form.answers_in_urls import Address, addresses_of, query_of
from calculator.form.fields import risk_in
from calculator.models import OpenQuote
from calculator.quotes import schedule
from calculator.quotes.forms import OptionsForm
from calculator.quotes.policies import Policy, quote_policy
from calculator.quotes.quoter import Quoter
from calculator.quotes.record import Heading, heading_of
from calculator.quotes.views.shared import quoter_at, quoter_for
from manual.reading import Reading


@dataclass
class UnsavedQuote:
    quoter: Quoter
    vehicles: list[schedule.Vehicle]
    back: Address  # the calculator with these answers, or the schedule
    open_quote: OpenQuote | None = None

    @cached_property
    def policy(self) -> Policy:
        return quote_policy(self.quoter, [each["risk"] for each in self.vehicles])

    @cached_property
    def heading(self) -> Heading:
        return heading_of(self.policy, named=self.quoter.named)

    @property
    def client_details(self) -> dict[str, str]:
        if self.open_quote is None:
            return {}
        return {"client": self.open_quote.client, "reference": self.open_quote.reference}

    @property
    def context(self) -> dict[str, Any]:
        reading = Reading(self.quoter.visible, self.policy.whole.edition, self.quoter.named)
        return {"reading": reading, "heading": self.heading, "back": self.back}

    def options_form(self, sent: Mapping[str, Any] | None) -> OptionsForm:
        return OptionsForm(sent, self.quoter, self.policy, self.vehicles)


def from_calculator(
    request: HttpRequest, manual: str, plan: str, query: Mapping[str, str] | None = None
) -> UnsavedQuote:
    """`query` stands in for the request's own answers and settings."""
    quoter = quoter_at(request, manual, plan)
    query = query_of(request) if query is None else query
    back = addresses_of(quoter.plan, query).to(reverse("calculator", args=[manual, plan]))
    return UnsavedQuote(quoter, [schedule.vehicle(risk_in(query))], back)


def in_progress(request: HttpRequest, quote: OpenQuote) -> UnsavedQuote:
    return UnsavedQuote(quoter_for(request, quote), quote.vehicles, Address(quote.get_absolute_url()), quote)
