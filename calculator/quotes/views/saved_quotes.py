"""My quotes, and the pages of one saved quote. No address holds a client's name."""

import uuid
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST
from django_tables2 import RequestConfig

from calculator.form.answers_in_urls import Addresses
from calculator.models import FleetRun, OpenQuote, SavedQuote
from calculator.models.quotes import MAX_NAME
from calculator.plans.compiled import working_plans
from calculator.quotes import saving, schedule, sharing
from calculator.quotes.follow_ups.views import after_the_quote
from calculator.quotes.pdf.particulars import Particulars
from calculator.quotes.pdf.sending import PRINTED_AT_ONCE, send_pdf
from calculator.quotes.pdf.worksheet import worksheet_html
from calculator.quotes.policies import quote_policy, takes_vehicles
from calculator.quotes.quoter import Quoter
from calculator.quotes.record import Heading, QuoteRecord, record_of
from calculator.quotes.repricing import compare
from calculator.quotes.rows import schedule_rows
from calculator.quotes.tables import SavedQuoteTable
from calculator.quotes.views.shared import broker_page, once_of, quotes_in_progress
from cells.spellings import fold, printable
from manual.brokerages.models import membership_of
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
    saved = sharing.quotes_open_to(request.user).select_related("owner").defer("found_by", "record", "paper", "pdf")
    for word in fold(words).split():
        saved = saved.filter(found_by__contains=word)
    table = SavedQuoteTable(saved, exclude=() if membership_of(request.user) else ["owner"])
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
    try:
        context |= _ways_to_price_again(_reading(request, saved), heading, record)
    except NotFound as error:
        context["manual_is_gone"] = str(error)
    context |= {
        "is_schedule": heading.vehicle_count > 1,
        "rows": schedule_rows(heading, record),
        "may_share": sharing.may_share(request.user, saved),
        "may_delete": sharing.may_delete(request.user, saved),
        "owner_has_left": sharing.has_left(saved),
    }
    return render(request, "quotes/saved.html", context | after_the_quote(request, saved))


def _ways_to_price_again(reading: Reading, heading: Heading, record: QuoteRecord) -> dict[str, Any]:
    plan = working_plans(reading.content).get(heading.plan)
    ways: dict[str, Any] = {
        "reading": reading,
        "can_copy": plan is not None and takes_vehicles(plan),
        "others": [other for other in reading.other_editions if heading.plan in other.content.plans],
    }
    if plan and len(record.vehicles) == 1:
        addresses = Addresses(plan, record.vehicles[0].risk, {"edition": reading.edition.slug}, private=True)
        ways["calculator"] = addresses.to(reverse("calculator", args=[reading.manual.slug, heading.plan]))
    return ways


@broker_page
@login_required
def pdf(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    saved = sharing.find_quote(request.user, key)
    heading = Heading.model_validate(saved.heading)

    def deliver(_: bytes = b"") -> HttpResponse:
        return pdf_response(saving.pdf_of(key), _file_name("quote", saved, heading), to_save=True)

    waiting = SavedQuote.objects.filter(pk=key, pdf=None).exists()
    if heading.vehicle_count > PRINTED_AT_ONCE and waiting:
        return respond(request, saving.pdf_job(saved), deliver, title="The quote's PDF", download=True)
    return deliver()


@broker_page
@login_required
def worksheet(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    context = _opened(request, key)
    saved, heading = context["saved"], context["heading"]
    particulars = Particulars(saved.client, saved.reference, saved.brokerage)
    paper = worksheet_html(heading, context["record"], particulars, heading.dated or timezone.localdate(saved.saved_at))
    return send_pdf(request, paper, _file_name("worksheet", saved, heading), heading.vehicle_count)


@broker_page
@login_required
@require_POST
def share(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    saved = sharing.find_quote(request.user, key)
    if not sharing.may_share(request.user, saved):
        raise schedule.ScheduleRefused("Only the person who saved a quote can share it, and only with their brokerage.")
    sharing.set_shared(request.user, saved, request.POST.get("shared") == "yes")
    return redirect(saved)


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
    if request.method == "POST" and not sharing.quotes_open_to(request.user).filter(pk=key).exists():
        return redirect("quotes")  # the first click of two has deleted it
    context = _opened(request, key)
    if not sharing.may_delete(request.user, context["saved"]):
        raise PermissionDenied("Only the person who saved a quote can delete it, or a manager once they have left.")
    if request.method != "POST":
        return render(request, "quotes/delete.html", context)
    SavedQuote.objects.filter(pk=key).delete()
    messages.success(request, "The quote is deleted.")
    return redirect("quotes")


def _opened(request: HttpRequest, key: uuid.UUID) -> dict[str, Any]:
    saved = sharing.find_quote(request.user, key)
    return {
        "saved": saved,
        "heading": Heading.model_validate(saved.heading),
        "record": QuoteRecord.model_validate(saved.record),
        "colleague": "" if saved.owner_id == request.user.pk else sharing.saved_by(saved),
    }


def _reading(request: HttpRequest, saved: SavedQuote) -> Reading:
    if saved.edition is None:
        raise NotFound("This quote's edition is no longer on this site. The quote and its PDF are kept.")
    try:
        return Reading(manual_for(request.user, saved.edition.manual.slug), saved.edition, True)
    except NotFound:
        raise NotFound("This quote's manual is no longer open to you. The quote and its PDF are kept.") from None


def _file_name(document: str, saved: SavedQuote, heading: Heading) -> str:
    number = heading.number or f"{timezone.localdate(saved.saved_at)}-{saved.pk.hex[:6]}"
    return f"{document}-{heading.manual}-{number}"
