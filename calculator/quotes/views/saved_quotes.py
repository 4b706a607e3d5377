"""A broker's saved quotes. Only their owner can reach them, and no address holds a client's name."""

import uuid
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST
from django_tables2 import RequestConfig

from calculator.form.addresses import Addresses
from calculator.models import FleetRun, OpenQuote, SavedQuote
from calculator.models.quotes import MAX_NAME
from calculator.plans.compiled import working_plans
from calculator.quotes import saving, schedule
from calculator.quotes.follow_ups.views import after_the_quote
from calculator.quotes.policies import quote_policy, takes_vehicles
from calculator.quotes.quoter import Quoter
from calculator.quotes.record import Heading, QuoteRecord, record_of
from calculator.quotes.repricing import compare
from calculator.quotes.rows import schedule_rows
from calculator.quotes.tables import SavedQuoteTable
from calculator.quotes.views.shared import broker_page, once_of, quotes_in_progress
from cells.spellings import fold, printable
from manual.editions import NotFound, manual_for
from manual.jobs import respond
from manual.printing.paper import pdf_response
from manual.reading import Reading

SOUGHT = "quotes_sought"  # in the session, which keeps the words out of the address


@broker_page
def quotes(request: HttpRequest) -> HttpResponse:
    if request.method == "POST" and request.user.is_authenticated:
        request.session[SOUGHT] = printable(request.POST.get("words", "")[:MAX_NAME]).strip()
        return redirect(f"{reverse('quotes')}?found=1")
    words = request.session.get(SOUGHT, "") if "found" in request.GET else ""
    saved = _owned(request).only("client", "reference", "saved_at", "heading")
    for word in fold(words).split():
        saved = saved.filter(found_by__contains=word)
    table = SavedQuoteTable(saved)
    RequestConfig(request).configure(table)
    context = {
        "words": words,
        "table": table,
        "open_quotes": quotes_in_progress(request, OpenQuote.held(request)),
        "runs": FleetRun.held(request),
    }
    return render(request, "quotes/list.html", context)


@broker_page
@login_required
def saved_quote(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    context = _opened(request, key)
    saved, heading, record = context["saved"], context["heading"], context["record"]
    if saved.edition:
        reading = context["reading"] = _reading(request, saved)
        plan = working_plans(reading.content).get(heading.plan)
        context["can_copy"] = plan and takes_vehicles(plan)
        context["others"] = [other for other in reading.other_editions if heading.plan in other.content.plans]
        if plan and len(record.vehicles) == 1:
            addresses = Addresses(plan, record.vehicles[0].risk, {"edition": reading.edition.slug}, private=True)
            context["calculator"] = addresses.to(reverse("calculator", args=[reading.manual.slug, heading.plan]))
    context["is_schedule"] = heading.vehicle_count > 1
    context["rows"] = schedule_rows(heading, record)
    return render(request, "quotes/saved.html", context | after_the_quote(request, saved))


@broker_page
@login_required
def pdf(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    saved = _find(request, key)
    heading = Heading.model_validate(saved.heading)

    def deliver(_: bytes = b"") -> HttpResponse:
        name = f"quote-{heading.manual}-{timezone.localdate(saved.saved_at)}-{key.hex[:6]}"
        return pdf_response(saving.pdf_of(key), name, to_save=True)

    waiting = _owned(request).filter(pk=key, pdf=None).exists()
    if heading.vehicle_count > saving.PRINTED_AT_ONCE and waiting:
        return respond(request, saving.pdf_job(saved), deliver, title="The quote's PDF", download=True)
    return deliver()


@broker_page
@login_required
def reprice(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    context = _opened(request, key)
    visible, record = _reading(request, context["saved"]).visible, context["record"]
    edition = visible.named(request.GET.get("edition"))
    quoter = Quoter(visible, context["heading"].plan, edition.slug)
    vehicles = [{"name": vehicle.name, "risk": vehicle.risk} for vehicle in record.vehicles]
    repriced = record_of(quote_policy(quoter, [each["risk"] for each in vehicles]), vehicles)
    *parts, whole = compare(context["heading"], record, repriced)
    context |= {"reading": Reading(visible, edition, True), "parts": parts, "whole": whole}
    return render(request, "quotes/reprice.html", context | {"can_copy": takes_vehicles(quoter.plan)})


@broker_page
@login_required
@require_POST
def copy(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    context = _opened(request, key)
    saved, heading = context["saved"], context["heading"]
    reading = _reading(request, saved)
    edition = request.POST.get("edition") or (reading.edition.slug if heading.edition_named else "")
    if not takes_vehicles(Quoter(reading.visible, heading.plan, edition).plan):
        raise schedule.ScheduleRefused(
            "This quote has no schedule to copy. Open it in the calculator, and save it again."
        )
    vehicles = [schedule.vehicle(vehicle.risk, vehicle.name) for vehicle in context["record"].vehicles]
    fields = {"manual": reading.manual, "plan": heading.plan, "client": saved.client, "reference": saved.reference}
    messages.info(request, "This is a copy, priced afresh. The saved quote stays as it is.")
    return redirect(OpenQuote.begin(request, once_of(request), vehicles=vehicles, edition=edition, **fields)[0])


@broker_page
@login_required
def delete(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    if request.method != "POST":
        return render(request, "quotes/delete.html", _opened(request, key))
    if _owned(request).filter(pk=key).delete()[0]:
        messages.success(request, "The quote is deleted.")
    return redirect("quotes")


def _owned(request: HttpRequest) -> QuerySet[SavedQuote]:
    return SavedQuote.objects.filter(owner=request.user) if request.user.is_authenticated else SavedQuote.objects.none()


def _find(request: HttpRequest, key: uuid.UUID) -> SavedQuote:
    for saved in _owned(request).filter(pk=key).select_related("edition__manual").defer("paper", "pdf"):
        return saved
    raise NotFound("You have no such saved quote. Only the person who saved a quote can open it.")


def _opened(request: HttpRequest, key: uuid.UUID) -> dict[str, Any]:
    saved = _find(request, key)
    return {
        "saved": saved,
        "heading": Heading.model_validate(saved.heading),
        "record": QuoteRecord.model_validate(saved.record),
    }


def _reading(request: HttpRequest, saved: SavedQuote) -> Reading:
    if saved.edition is None:
        raise NotFound("This quote's edition is no longer on this site. The quote and its PDF are kept.")
    return Reading(manual_for(request.user, saved.edition.manual.slug), saved.edition, True)
