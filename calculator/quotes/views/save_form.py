"""The form that saves a quote. The answers ride in its address, so that signing in on the way loses nothing."""

import uuid

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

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
from manual.reading import Reading

MOVED = "The result has changed since this form was opened. Check it, then save again."


class NameField(forms.CharField):
    def to_python(self, value: object) -> str:
        return " ".join(printable(super().to_python(value) or "").split())


class SaveForm(forms.Form):
    client = NameField(max_length=MAX_NAME, widget=forms.TextInput({"autofocus": True}))
    reference = NameField(max_length=MAX_NAME, required=False, help_text="Optional: your file or policy number.")


@broker_page
@login_required
def save_risk(request: HttpRequest, manual: str, plan: str) -> HttpResponse:
    back = request.get_full_path().replace("/save/?", "/?", 1).removesuffix("save/")
    return _save(request, quoter_at(request, manual, plan), [schedule.vehicle(risk_in(request.GET))], back)


@broker_page
@login_required
def save_open_quote(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    if (form := SaveForm(request.POST)).is_valid():  # the first click of two has closed the quote in progress
        for saved in SavedQuote.objects.filter(
            pk=saving.saved_key(request.user, once_of(request), **form.cleaned_data)
        ):
            return redirect(saved)
    quote = OpenQuote.find(request, key)
    return _save(request, quoter_for(request, quote), quote.vehicles, quote.get_absolute_url(), quote)


def _save(
    request: HttpRequest, quoter: Quoter, vehicles: list[schedule.Vehicle], back: str, quote: OpenQuote | None = None
) -> HttpResponse:
    policy = quote_policy(quoter, [each["risk"] for each in vehicles])
    heading, obstacle = heading_of(policy, named=quoter.named), saving.obstacle(policy)
    initial = {"client": quote.client, "reference": quote.reference} if quote else {}
    form = SaveForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid() and request.POST.get("seen", _seen(heading)) != _seen(heading):
        form.add_error(None, MOVED)
    if form.is_valid() and not obstacle:
        saved = saving.save(request.user, once_of(request), quoter, vehicles, **form.cleaned_data)
        if quote:
            OpenQuote.objects.filter(pk=quote.pk, changed_at=quote.changed_at).delete()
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
