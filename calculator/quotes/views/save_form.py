"""The form that saves a quote. Signing in on the way loses no answer."""

import uuid
from urllib.parse import urlencode

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render

from calculator.form.answers_in_urls import ANSWERS, query_of
from calculator.form.fields import risk_in
from calculator.form.prefill import forget
from calculator.models import OpenQuote, SavedQuote
from calculator.quotes import saving
from calculator.quotes.forms import SaveForm
from calculator.quotes.pdf.particulars import Particulars
from calculator.quotes.record import Heading
from calculator.quotes.views.shared import broker_page, once_of
from calculator.quotes.views.unsaved import UnsavedQuote, from_calculator, in_progress
from manual.brokerages.models import brokerage_of
from manual.editions import NotFound

MOVED = "The result has changed since this form was opened. Check it, then save again."
WAITING = "_waiting"  # in the session, posted answers that wait for a sign-in; in the address, their key


@broker_page
def save_risk(request: HttpRequest, manual: str, plan: str) -> HttpResponse:
    if not request.user.is_authenticated:
        return _sign_in_first(request)
    query = _waiting_answers(request) | query_of(request)
    query.pop(WAITING, None)
    return _save(request, from_calculator(request, manual, plan, query))


@broker_page
@login_required
def save_open_quote(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    form = SaveForm(request.POST)
    if form.is_valid():  # the first click of two has closed the quote in progress
        saved_key = saving.saved_key(request.user, once_of(request), **form.cleaned_data)
        if saved := SavedQuote.objects.filter(pk=saved_key).only("pk").first():
            return redirect(saved)
    return _save(request, in_progress(request, OpenQuote.find(request, key)))


def _sign_in_first(request: HttpRequest) -> HttpResponse:
    if ANSWERS not in request.POST:
        return redirect_to_login(request.get_full_path())
    key = uuid.uuid4().hex
    request.session[WAITING] = {key: request.POST[ANSWERS]}
    return redirect_to_login(f"{request.path}?{urlencode(request.GET.dict() | {WAITING: key})}")


def _waiting_answers(request: HttpRequest) -> dict[str, str]:
    if WAITING not in request.GET or ANSWERS in request.POST:
        return {}
    answers = request.session.get(WAITING, {}).get(request.GET[WAITING])
    if answers is None:
        raise NotFound("These answers are no longer waiting. Go back to the calculator, and choose Save again.")
    return risk_in(QueryDict(answers))


def _save(request: HttpRequest, quote: UnsavedQuote) -> HttpResponse:
    heading, obstacle, brokerage = quote.heading, saving.obstacle(quote.policy), brokerage_of(request.user)
    sent = request.POST if "client" in request.POST else None
    form, options = SaveForm(sent, initial=quote.client_details), quote.options_form(sent)
    shared = "shared" in request.POST
    if form.is_valid() and request.POST.get("seen", _seen(heading)) != _seen(heading):
        form.add_error(None, MOVED)
    if form.is_valid() and options.is_valid() and not obstacle:
        particulars = Particulars(**form.cleaned_data, brokerage=brokerage)
        saved = saving.save(
            request.user, once_of(request), quote.quoter, quote.vehicles, particulars, options.options, shared=shared
        )
        if quote.open_quote:
            OpenQuote.objects.filter(pk=quote.open_quote.pk, changed_at=quote.open_quote.changed_at).delete()
        request.session.pop(WAITING, None)
        messages.success(request, "The quote is saved.")
        return forget(redirect(saved), heading.manual, heading.plan)
    context = quote.context | {
        "seen": _seen(heading),
        "form": form,
        "options": options,
        "obstacle": obstacle,
        "brokerage": brokerage,
        "shared": shared,
    }
    return render(request, "quotes/save.html", context, status=409 if obstacle else 200)


def _seen(heading: Heading) -> str:
    """A new day, a new edition or another tab can change the result while the form is open."""
    return f"{heading.edition} {heading.status} {heading.total} {heading.vehicle_count}"
