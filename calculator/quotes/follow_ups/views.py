"""The pages of a mid-term change, and what a saved quote's page offers next."""

import uuid
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from calculator.engine import PlanError
from calculator.form.fields import Field, Form, risk_in
from calculator.models import OpenQuote, PolicyChange, SavedQuote
from calculator.quotes import schedule
from calculator.quotes.follow_ups.filling import FollowUp, follow_ups
from calculator.quotes.follow_ups.history import ChangeRecord, History, history_of
from calculator.quotes.follow_ups.mid_term import MidTermChange
from calculator.quotes.schedule import ScheduleRefused
from calculator.quotes.sharing import find_quote, quotes_open_to
from calculator.quotes.summary import Summary
from calculator.quotes.views.shared import as_key, broker_page, once_of, quoter_for
from manual.editions import NotFound, manual_for
from manual.reading import Reading

MOVED = "The result has changed since it was shown. Check it, then save again."


def after_the_quote(request: HttpRequest, saved: SavedQuote) -> dict[str, Any]:
    """For the saved quote's page, which must open whatever has become of its manual."""
    history = history_of(saved)
    try:
        offered = _follow_ups(request, history)
    except (NotFound, PlanError):
        offered = []
    return {"follow_ups": offered, "changes": history.changes, "last_change": saved.changes.only("pk").last()}


@broker_page
@login_required
@require_POST
@transaction.atomic
def start_change(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    """Each person has one change to a saved quote in progress at a time."""
    saved = find_quote(request.user, key, lock=True)
    if started := OpenQuote.held(request).filter(changing=saved).first():
        return redirect(started)
    history = history_of(saved)
    _change_calculator(request, history)
    assert saved.edition is not None
    quote, _ = OpenQuote.begin(
        request,
        once_of(request),
        changing=saved,
        vehicles=[schedule.vehicle(vehicle.risk, vehicle.name) for vehicle in history.policy.vehicles],
        manual=saved.edition.manual,
        plan=history.heading.plan,
        edition=saved.edition.slug,
        client=saved.client,
        reference=saved.reference,
    )
    return redirect(quote)


@broker_page
@login_required
def price_change(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    if done := PolicyChange.objects.filter(pk=key, quote__in=quotes_open_to(request.user)).first():
        return redirect("saved-quote", done.quote_id)  # the first click of two has saved it
    quote = OpenQuote.find(request, key)
    if quote.changing_id is None:
        return redirect(quote)
    if not quote.vehicles:
        raise ScheduleRefused("A change cannot leave the policy empty. To end it, work out a cancellation instead.")
    history = history_of(find_quote(request.user, quote.changing_id))
    follow_up = _change_calculator(request, history)
    asked = [name for name, item in follow_up.plan.inputs.items() if item.declared and not item.spec.from_quote]
    entered = schedule.answers_to(risk_in(request.POST), asked)
    quoter = quoter_for(request, quote)
    change = MidTermChange(history, follow_up, quoter, quote.vehicles, entered, request.POST.get("_rates", ""))
    record = change.record()
    seen = f"{record.charged} {record.total_after} {record.day}" if record else ""
    wants_to_save = "_save" in request.POST
    if record and wants_to_save and request.POST["_save"] == seen:
        return _save(request, quote, record)
    context = {
        "reading": Reading(quoter.visible, quoter.edition, quoter.named),
        "quote": quote,
        "change": change,
        "summary": Summary(change.quote),
        "fields": _fields(change, asked),
        "seen": seen,
        "warning": MOVED if record and wants_to_save else "",
        "calculator": follow_up.address_with(change.answers),
    }
    return render(request, "quotes/follow_ups/change.html", context)


@broker_page
@login_required
@require_POST
@transaction.atomic
def undo_change(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    """Only the last, since each change is priced against the one before. The form names it, for a double click."""
    saved = find_quote(request.user, key, lock=True)
    last = saved.changes.last()
    if last and last.pk == as_key(request.POST.get("change")):
        last.delete()
        OpenQuote.objects.filter(changing=saved).delete()
        messages.success(request, "The change is deleted.")
    return redirect(saved)


@transaction.atomic
def _save(request: HttpRequest, quote: OpenQuote, record: ChangeRecord) -> HttpResponse:
    assert quote.changing_id is not None
    saved = find_quote(request.user, quote.changing_id, lock=True)
    if OpenQuote.objects.filter(pk=quote.pk, changed_at=quote.changed_at).delete()[0]:
        PolicyChange.objects.create(pk=quote.pk, quote=saved, record=record.model_dump(mode="json"))
        OpenQuote.objects.filter(changing=saved).delete()  # a colleague's copy would undo this change unseen
        messages.success(request, "The change is saved.")
    elif not saved.changes.filter(pk=quote.pk).exists():
        raise ScheduleRefused("This policy has just been edited in another window. Price the change again.")
    return redirect(saved)


def _follow_ups(request: HttpRequest, history: History) -> list[FollowUp]:
    edition = history.saved.edition
    return follow_ups(manual_for(request.user, edition.manual.slug), history) if edition else []


def _change_calculator(request: HttpRequest, history: History) -> FollowUp:
    for follow_up in _follow_ups(request, history):
        if follow_up.prices_a_change:
            return follow_up
    raise ScheduleRefused("This quote's manual has no calculator that prices a change to it.")


def _fields(change: MidTermChange, asked: list[str]) -> list[Field]:
    groups = Form(change.follow_up.plan, change.answers, change.quote.result).groups
    return [field for group in groups for field in group.fields if field.name in asked and not field.hidden]
