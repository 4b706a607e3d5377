"""The calculator page, and the parts of it that update as the broker types.

These views change nothing, so a POST needs no CSRF token: it only keeps the answers out of the address.
"""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import cache_control
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.vary import vary_on_headers
from django_htmx.http import HttpResponseClientRedirect

from calculator.engine import PlanError
from calculator.form import edits, prefill
from calculator.form.answers_in_urls import FORM, query_of
from calculator.form.fields import risk_in, without_defaults
from calculator.form.page import Page
from calculator.form.type_ahead import suggestions, type_ahead
from calculator.quotes.quoter import Quoter
from cells.spellings import quoted
from manual.editions import NotFound
from manual.missed_searches.models import record_miss
from manual.reading import Reading, reading_of
from manual.renamed import new_address


@csrf_exempt
@vary_on_headers("HX-Request")
@cache_control(private=True, no_cache=True)
def calculator(request: HttpRequest, manual: str, plan: str) -> HttpResponse:
    # An earlier edition still prices under its own slug, for a link that has a date.
    is_plain_link = not (request.headers.get("HX-Request") or {"edition", "effective_date"} & request.GET.keys())
    moved_to = new_address(request) if is_plain_link else None
    if moved_to:
        return redirect(moved_to)
    try:
        page = _page(request, manual, plan)
    except PlanError as error:
        return _broken(request, error)
    context = {"page": page, "reading": page.reading, "quote": page.quote, "summary": page.summary}
    is_update = bool(request.headers.get("HX-Request"))
    response: HttpResponse
    if is_update and page.query.get(FORM, page.signature) != page.signature:
        response = HttpResponseClientRedirect(page.address())  # the date picked an edition with another form
    elif is_update:
        response = render(request, "calculator/_update.html", context)
    elif _has_a_plainer_address(request, page):
        response = redirect(page.address())
    else:
        response = render(request, "calculator/calculator.html", context)
    prefill.remember(response, request, page.risk | page.settings)
    return response


@csrf_exempt
def options(request: HttpRequest, manual: str, plan: str) -> HttpResponse:
    """Asked for after the premium, which should not wait for a price at every other deductible."""
    try:
        return render(request, "calculator/_options.html", {"page": _page(request, manual, plan)})
    except PlanError as error:
        return _broken(request, error)


@csrf_exempt
def suggest(request: HttpRequest, manual: str, plan: str, name: str) -> HttpResponse:
    """The whole form comes with the request, since its date picks the edition whose rows are offered."""
    query = query_of(request)
    quoter = Quoter(reading_of(request, manual).visible, plan, query.get("edition"))
    try:
        quote = quoter.blank_for(risk_in(query))
    except PlanError as error:
        return _broken(request, error)
    item = type_ahead(quote.plan, name)
    if item is None:
        raise NotFound(f"This calculator has no list to search named {quoted(name)}.")
    found = suggestions(quote.content, quote.plan, item, query.get(name, ""))
    if found.is_missed_trade:
        record_miss(quoter.visible.manual, query.get(name, ""))
    return render(request, "calculator/_suggestions.html", {"name": name, "suggestions": found})


def _page(request: HttpRequest, manual: str, plan: str) -> Page:
    visible, query = reading_of(request, manual).visible, edits.edited(query_of(request))
    quoter = Quoter(visible, plan, query.get("edition"))
    if prefill.CARRY in query:
        query = prefill.with_last_answers(request, quoter.plan, query)
        if risk_in(query).keys() - request.GET.keys() and prefill.QUOTE not in query:
            messages.info(request, "Your earlier answers are kept. For another client, choose New quote.")
    risk = risk_in(query)
    quote = quoter.quote(risk)
    reading = Reading(visible, quote.edition, quoter.named)
    return Page(request, reading, quote, without_defaults(quote.plan, risk), query)


def _has_a_plainer_address(request: HttpRequest, page: Page) -> bool:
    """Whether the page was posted or carried here, and an ordinary link would show just the same."""
    if page.addresses.is_posted or edits.ADD in page.query:
        return False
    return request.method == "POST" or prefill.CARRY in request.GET


def _broken(request: HttpRequest, error: PlanError) -> HttpResponse:
    context = {"title": "This calculator needs mending", "cause": str(error)}
    return render(request, "error.html", context, status=409)
