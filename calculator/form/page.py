"""What the calculator's templates show: one risk's form, its answer, and where the answers can go next."""

import json
import uuid
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
from urllib.parse import urlencode

from django.http import HttpRequest
from django.urls import reverse

from calculator.form import edits, prefill
from calculator.form.answers_in_urls import FORM, Address, Addresses
from calculator.form.candidates import OfferedRow, offered_rows
from calculator.form.fields import Form, is_setting, signature
from calculator.form.other_options import Comparison, comparisons
from calculator.quotes.policies import takes_vehicles
from calculator.quotes.quoter import Quote
from calculator.quotes.summary import Summary
from manual.reading import Reading

USED_ONCE = (FORM, prefill.CARRY, *edits.BUTTONS)


class UncheckedRule(NamedTuple):
    rule: str
    url: str


@dataclass
class Page:
    request: HttpRequest
    reading: Reading
    quote: Quote
    risk: dict[str, str]
    query: Mapping[str, str]

    @cached_property
    def settings(self) -> dict[str, str]:
        """What the address holds besides the answers."""
        own = ((name, value) for name, value in self.query.items() if is_setting(name))
        return {name: value for name, value in own if value and name not in USED_ONCE}

    @cached_property
    def path(self) -> str:
        return self.quote.links.plan(self.quote.slug).partition("?")[0]

    @cached_property
    def blank_url(self) -> str:
        """The calculator with no answers, on the edition that was asked for."""
        return f"{self.path}?{urlencode({'edition': self.quote.edition.slug})}" if self.reading.named else self.path

    @cached_property
    def addresses(self) -> Addresses:
        return Addresses(self.quote.plan, self.risk, self.settings)

    def address(self, tail: str = "", /, **changes: str) -> str:
        addresses = Addresses(self.quote.plan, self.risk | changes, self.settings) if changes else self.addresses
        return str(addresses.to(self.path + tail))

    @property
    def pdf(self) -> Address:
        return self.addresses.to(f"{self.path}quote.pdf")

    @property
    def worksheet_pdf(self) -> Address:
        return self.addresses.to(f"{self.path}worksheet.pdf")

    @property
    def client(self) -> Address:
        return self.addresses.to(f"{self.path}client/")

    @property
    def save(self) -> Address:
        return self.addresses.to(f"{self.path}save/")

    @cached_property
    def add(self) -> Address | None:
        return self.addresses.to(f"{self.path}add/") if takes_vehicles(self.quote.plan) else None

    @property
    def fleet_url(self) -> str:
        return self.reading.links.page(f"calculators/{self.quote.slug}/fleet/")

    @cached_property
    def open_quote_url(self) -> str:
        """The quote in progress that this risk is for, if any."""
        try:
            return reverse("open-quote", args=[uuid.UUID(self.settings.get(prefill.QUOTE, ""))])
        except ValueError:
            return ""

    @property
    def is_editing(self) -> bool:
        return prefill.VEHICLE in self.settings

    @cached_property
    def example_url(self) -> str:
        """For staff who are trying a draft."""
        edition = self.quote.edition
        if not edition.is_draft or not self.request.user.has_perm("calculator.change_plan"):
            return ""
        keep = reverse("admin:calculator_plan_keep", args=[self.quote.slug])
        return f"{keep}?{urlencode({**self.risk, 'edition': edition.pk})}"

    @cached_property
    def form(self) -> Form:
        return Form(self.quote.plan, self.risk, self.quote.result, adding=self.query.get(edits.ADD, ""))

    @cached_property
    def summary(self) -> Summary:
        return Summary(self.quote)

    @property
    def signature(self) -> str:
        return self.quote.content.keep(("form", self.quote.slug), lambda: signature(self.quote.plan))

    @property
    def state(self) -> str:
        """What the script needs to bring the form and the address into step with this answer."""
        state = {"url": self.address(), "errors": self.form.errors, "shown": sorted(self.form.shown)}
        return json.dumps(state | {"filled": self.quote.result.filled})

    @cached_property
    def comparisons(self) -> list[Comparison]:
        return comparisons(self.quote, self.risk)

    @cached_property
    def unchecked(self) -> list[UncheckedRule]:
        links = self.quote.links
        return [
            UncheckedRule(each.rule, links.section(each.section) if each.section else "")
            for each in self.quote.plan.spec.unchecked
        ]

    @cached_property
    def offered_rows(self) -> dict[str, list[OfferedRow]]:
        return offered_rows(self.quote)
