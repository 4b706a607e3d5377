"""The form that saves a quote. Signing in on the way loses no answer."""

import uuid
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse

from calculator.form.addresses import ANSWERS, Address, addresses_of, query_of
from calculator.form.fields import risk_in
from calculator.form.prefill import forget
from calculator.models import OpenQuote, SavedQuote
from calculator.models.quotes import MAX_NAME
from calculator.quotes import saving, schedule
from calculator.quotes.policies import quote_policy
from calculator.quotes.quoter import Quoter
from calculator.quotes.record import Heading, heading_of
from calculator.quotes.views.shared import broker_page, once_of, quoter_at, quoter_for
from cells.spellings import printable
from manual.editions import NotFound
from manual.reading import Reading

MOVED = "The result has changed since this form was opened. Check it, then save again."
WAITING = "_waiting"  # in the session, posted answers that wait for a sign-in; in the address, their key


class NameField(forms.CharField):
    def to_python(self, value: object) -> str:
        return " ".join(printable(super().to_python(value) or "").split())


class SaveForm(forms.Form):
    client = NameField(max_length=MAX_NAME, widget=forms.TextInput({"autofocus": True}))
    reference = NameField(max_length=MAX_NAME, required=False, help_text="Optional: your file or policy number.")


@broker_page
def save_risk(request: HttpRequest, manual: str, plan: str) -> HttpResponse:
    if not request.user.is_authenticated:
        return _sign_in_first(request)
    quoter, query = quoter_at(request, manual, plan), _waiting_answers(request) | query_of(request)
    query.pop(WAITING, None)
    back = addresses_of(quoter.plan, query).to(reverse("calculator", args=[manual, plan]))
    return _save(request, quoter, [schedule.vehicle(risk_in(query))], back)


@broker_page
@login_required
def save_open_quote(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    form = SaveForm(request.POST)
    if form.is_valid():  # the first click of two has closed the quote in progress
        saved_key = saving.saved_key(request.user, once_of(request), **form.cleaned_data)
        if saved := SavedQuote.objects.filter(pk=saved_key).only("pk").first():
            return redirect(saved)
    quote = OpenQuote.find(request, key)
    return _save(request, quoter_for(request, quote), quote.vehicles, Address(quote.get_absolute_url()), quote)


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


def _save(
    request: HttpRequest,
    quoter: Quoter,
    vehicles: list[schedule.Vehicle],
    back: Address,
    quote: OpenQuote | None = None,
) -> HttpResponse:
    policy = quote_policy(quoter, [each["risk"] for each in vehicles])
    heading, obstacle = heading_of(policy, named=quoter.named), saving.obstacle(policy)
    initial = {"client": quote.client, "reference": quote.reference} if quote else {}
    form = SaveForm(request.POST if "client" in request.POST else None, initial=initial)
    if form.is_valid() and request.POST.get("seen", _seen(heading)) != _seen(heading):
        form.add_error(None, MOVED)
    if form.is_valid() and not obstacle:
        saved = saving.save(request.user, once_of(request), quoter, vehicles, **form.cleaned_data)
        if quote:
            OpenQuote.objects.filter(pk=quote.pk, changed_at=quote.changed_at).delete()
        request.session.pop(WAITING, None)
        messages.success(request, "The quote is saved.")
        return forget(redirect(saved), heading.manual, heading.plan)
    context = {
        "reading": Reading(quoter.visible, policy.whole.edition, quoter.named),
        "heading": heading,
        "seen": _seen(heading),
        "form": form,
        "obstacle": obstacle,
        "back": back,
    }
    return render(request, "quotes/save.html", context, status=409 if obstacle else 200)


def _seen(heading: Heading) -> str:
    """A new day, a new edition or another tab can change the result while the form is open."""
    return f"{heading.edition} {heading.status} {heading.total} {heading.vehicle_count}"
