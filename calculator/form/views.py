"""The calculator page, and the parts of it that update as the broker types."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import cache_control
from django.views.decorators.vary import vary_on_headers
from django_htmx.http import HttpResponseClientRedirect

from calculator.engine import PlanError
from calculator.form import prefill
from calculator.form.fields import Form, is_type_ahead, risk_in, signature, without_defaults
from calculator.form.other_options import comparisons
from calculator.form.type_ahead import suggestions, type_ahead, year_input
from calculator.quotes.quoter import Quote, Quoter
from calculator.quotes.summary import Summary
from cells.spellings import quoted
from manual.editions import NotFound
from manual.reading import Reading, reading_of

FORM = "_form"  # the signature of the form that the browser is showing
NEAR_MISSES = 5


@dataclass
class Page:
    request: HttpRequest
    reading: Reading
    quote: Quote
    risk: dict[str, str]
    query: Mapping[str, str]

    @cached_property
    def kept(self) -> dict[str, str]:
        """What the address holds besides the answers."""
        own = ((name, value) for name, value in self.query.items() if name == "edition" or name.startswith("_"))
        return {name: value for name, value in own if value and name not in (FORM, prefill.CARRY)}

    @cached_property
    def path(self) -> str:
        return self.quote.links.plan(self.quote.slug).partition("?")[0]

    def address(self, tail: str = "", /, **changes: str) -> str:
        query = urlencode({**self.risk, **changes, **self.kept})
        return f"{self.path}{tail}?{query}".rstrip("?")

    @property
    def pdf_url(self) -> str:
        return self.address("quote.pdf")

    @property
    def example_url(self) -> str:
        """For staff who are trying a draft."""
        edition = self.quote.edition
        if not edition.is_draft or not self.request.user.has_perm("calculator.change_plan"):
            return ""
        keep = reverse("admin:calculator_plan_keep", args=[self.quote.slug])
        return f"{keep}?{urlencode({**self.risk, 'edition': edition.pk})}"

    @cached_property
    def form(self) -> Form:
        return Form(self.quote.plan, self.risk, self.quote.result)

    @cached_property
    def summary(self) -> Summary:
        return Summary(self.quote)

    @property
    def signature(self) -> str:
        return self.quote.content.keep(("form", self.quote.slug), lambda: signature(self.quote.plan))

    @property
    def state(self) -> str:
        """What the script needs to bring the form and the address into step with this answer."""
        return json.dumps({"url": self.address(), "errors": self.form.errors, "hidden": self.form.hidden})

    @property
    def comparisons(self) -> list[tuple[str, str, list[tuple[object, str]]]]:
        return [
            (name, label, [(option, self.address(**{name: option.value})) for option in options])
            for name, label, options in comparisons(self.quote, self.risk)
        ]

    @cached_property
    def near_misses(self) -> dict[str, list[tuple[str, str]]]:
        """Links that stand in for a type-ahead, where the page was sent with words that name no row."""
        plan, found = self.quote.plan, {}
        for name, item in plan.inputs.items():
            if is_type_ahead(item) and name in self.risk and self.quote.result.scope.get(name) not in item.choices:
                found[name] = [
                    (row.label, self.address(**{name: row.value}, **({year_input(plan): row.year} if row.year else {})))
                    for row in suggestions(self.quote.content, plan, item, self.risk[name])[:NEAR_MISSES]
                ]
        return found


def _page(request: HttpRequest, manual: str, plan: str) -> Page:
    reading = reading_of(request, manual)
    quoter = Quoter(reading.visible, plan, request.GET.get("edition"))
    query = request.GET.dict()
    if prefill.CARRY in query:
        query = prefill.with_last_answers(request, quoter.plan, query)
        if risk_in(query).keys() - request.GET.keys() and prefill.QUOTE not in query:
            messages.info(request, "Your earlier answers are kept. For another client, choose New quote.")
    risk = risk_in(query)
    quote = quoter.quote(risk)
    reading = Reading(reading.visible, quote.edition, reading.named)
    return Page(request, reading, quote, without_defaults(quote.plan, risk), query)


def _broken(request: HttpRequest, error: PlanError) -> HttpResponse:
    context = {"title": "This calculator needs mending", "cause": str(error)}
    return render(request, "error.html", context, status=409)


@vary_on_headers("HX-Request")
@cache_control(private=True, no_cache=True)
def calculator(request: HttpRequest, manual: str, plan: str) -> HttpResponse:
    try:
        page = _page(request, manual, plan)
    except PlanError as error:
        return _broken(request, error)
    context = {"page": page, "reading": page.reading, "quote": page.quote, "summary": page.summary}
    response: HttpResponse
    if prefill.CARRY in request.GET:
        response = redirect(page.address())
    elif not request.headers.get("HX-Request"):
        response = render(request, "calculator/calculator.html", context)
    elif request.GET.get(FORM, page.signature) != page.signature:  # the date picked an edition with another form
        response = HttpResponseClientRedirect(page.address())
    else:
        response = render(request, "calculator/_update.html", context)
    prefill.remember(response, request, page.risk | page.kept)
    return response


def options(request: HttpRequest, manual: str, plan: str) -> HttpResponse:
    """Asked for after the premium, which should not wait for a price at every other deductible."""
    try:
        return render(request, "calculator/_options.html", {"page": _page(request, manual, plan)})
    except PlanError as error:
        return _broken(request, error)


def suggest(request: HttpRequest, manual: str, plan: str, name: str) -> HttpResponse:
    """The whole form comes with the request, since its date picks the edition whose rows are offered."""
    quoter = Quoter(reading_of(request, manual).visible, plan, request.GET.get("edition"))
    try:
        quote = quoter.blank_for(risk_in(request.GET))
    except PlanError as error:
        return _broken(request, error)
    item = type_ahead(quote.plan, name)
    if item is None:
        raise NotFound(f"This calculator has no list to search named {quoted(name)}.")
    found = suggestions(quote.content, quote.plan, item, request.GET.get(name, ""))
    return render(request, "calculator/_suggestions.html", {"name": name, "suggestions": found})
