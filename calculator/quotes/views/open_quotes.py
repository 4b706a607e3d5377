"""A quote in progress: adding vehicles from the calculator, and its schedule."""

import uuid
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from calculator.form.fields import risk_in
from calculator.form.prefill import QUOTE, VEHICLE, forget
from calculator.models import OpenQuote
from calculator.quotes import schedule
from calculator.quotes.policies import Policy, quote_policy, takes_vehicles
from calculator.quotes.quoter import Quoter
from calculator.quotes.record import heading_of, record_of, shared_answers
from calculator.quotes.saving import PRINTED_AT_ONCE, obstacle, paper_of, print_paper
from calculator.quotes.schedule import ScheduleRefused
from calculator.quotes.views.shared import as_key, broker_page, once_of, quoter_at, quoter_for
from manual.jobs import Job, respond
from manual.printing.paper import pdf_response, render_pdf
from manual.reading import Reading


@broker_page
def add_vehicle(request: HttpRequest, manual: str, plan: str) -> HttpResponse:
    """Puts the answers in the address on the quote that it names. Otherwise it asks which, if there is a choice."""
    quoter, risk = quoter_at(request, manual, plan), risk_in(request.GET)
    if not takes_vehicles(quoter.plan):
        raise ScheduleRefused(f"“{quoter.plan.spec.title}” does not price the vehicles of a policy.")
    started = OpenQuote.held(request).filter(manual=quoter.visible.manual, plan=plan)
    once, edition = once_of(request), request.GET.get("edition", "")
    wanted = request.POST.get("to") or request.GET.get(QUOTE)
    if request.method != "POST":
        reading = Reading(quoter.visible, quoter.quote(risk).edition, quoter.named)
        return render(request, "quotes/choose.html", {"reading": reading, "open_quotes": started})
    new = schedule.vehicle(risk, key=as_key(request.GET.get(VEHICLE)) or once)
    with transaction.atomic():
        quote = started.select_for_update(of=["self"]).filter(pk=as_key(wanted) or once).first()
        if quote:
            schedule.put(quote, new)
            schedule.keep(quote)
            if edition and edition != quote.edition:
                messages.warning(request, "The vehicle is priced on this quote's edition, not the calculator's.")
        elif wanted != "new" and any(schedule.place_of(other, new["key"]) is None for other in started):
            return redirect(request.get_full_path())
        else:
            quote, _ = OpenQuote.begin(
                request, once, vehicles=[new], manual=quoter.visible.manual, plan=plan, edition=edition
            )
    return redirect(quote)


@broker_page
def open_quote(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    if request.method == "POST":
        return _change(request, key)
    quote = OpenQuote.find(request, key)
    quoter = quoter_for(request, quote)
    policy = quote_policy(quoter, [each["risk"] for each in quote.vehicles])
    record = record_of(policy, quote.vehicles)
    first = quote.vehicles[0]["risk"] if quote.vehicles else {}
    context = {
        "reading": Reading(quoter.visible, policy.whole.edition, quoter.named),
        "quote": quote,
        "heading": heading_of(policy, named=quoter.named),
        "record": record,
        "rows": [
            (shown, each["key"], _calculator(quoter, quote, each["risk"] | {VEHICLE: each["key"]}))
            for shown, each in zip(record.vehicles, quote.vehicles, strict=True)
        ],
        "add_url": _calculator(
            quoter, quote, {name: first[name] for name in policy.whole.plan.shared if name in first}
        ),
        "disagreements": _disagreements(policy, quote),
        "obstacle": obstacle(policy),
    }
    return forget(render(request, "quotes/open.html", context), quote.manual.slug, quote.plan)


@broker_page
def pdf(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    quote = OpenQuote.find(request, key)
    quoter = quoter_for(request, quote)
    paper = paper_of(quoter, quote_policy(quoter, [each["risk"] for each in quote.vehicles]), quote.vehicles)
    name = f"quote-{quote.manual.slug}-{quote.plan}"
    if len(quote.vehicles) <= PRINTED_AT_ONCE:
        return pdf_response(render_pdf(paper), name, to_save=True)
    job = Job(print_paper, {"paper": paper}, lane="short")
    return respond(request, job, lambda made: pdf_response(made, name), title="The quote's PDF", download=True)


@transaction.atomic
def _change(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    sent = request.POST
    if "discard" in sent:
        OpenQuote.held(request).filter(pk=key).delete()
        return redirect("quotes")
    quote = OpenQuote.find(request, key, lock=True)
    if "remove" in sent:
        schedule.remove(quote, sent["remove"])
    elif "copy" in sent:
        source = schedule.pick(quote, sent["copy"])
        schedule.put(quote, schedule.vehicle(source["risk"], key=once_of(request)), after=source)
    elif "rename" in sent:
        schedule.pick(quote, sent["rename"])["name"] = schedule.vehicle({}, sent.get("name", ""))["name"]
    elif "share" in sent:
        schedule.share(quote, schedule.pick(quote, sent["share"]), quoter_for(request, quote).plan.shared)
    elif "edition" in sent:
        quote.edition = sent["edition"]
        quoter_for(request, quote).plan  # noqa: B018 (refuses an edition that lacks the calculator)
    schedule.keep(quote)
    return redirect(quote)


def _calculator(quoter: Quoter, quote: OpenQuote, answers: dict[str, str]) -> str:
    query = answers | {QUOTE: str(quote.pk)} | ({"edition": quote.edition} if quote.edition else {})
    return f"{reverse('calculator', args=[quoter.visible.manual.slug, quote.plan])}?{urlencode(query)}"


def _disagreements(policy: Policy, quote: OpenQuote) -> list[dict[str, Any]]:
    """Each different set of shared answers, with the vehicles that have it. Empty when all agree."""
    sets: dict[str, dict[str, Any]] = {}
    for number, (vehicle, each) in enumerate(zip(policy.vehicles, quote.vehicles, strict=False), 1):
        words = " · ".join(f"{figure.label}: {figure.shown}" for figure in shared_answers(vehicle))
        sets.setdefault(words, {"words": words, "key": each["key"], "numbers": []})["numbers"].append(number)
    return list(sets.values()) if len(sets) > 1 else []
