"""A quote in progress: adding vehicles from the calculator, and its schedule."""

import uuid
from typing import NamedTuple

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.text import capfirst

from calculator.engine import CompiledPlan, PlanSpec
from calculator.form.answers_in_urls import Address, Addresses, addresses_of, query_of
from calculator.form.fields import risk_in
from calculator.form.prefill import QUOTE, VEHICLE, forget
from calculator.models import OpenQuote
from calculator.quotes import schedule
from calculator.quotes.next_vehicle import starting_answers
from calculator.quotes.policies import Policy, quote_policy, takes_vehicles
from calculator.quotes.record import heading_of, record_of, shared_answers
from calculator.quotes.rows import schedule_rows
from calculator.quotes.saving import obstacle
from calculator.quotes.schedule import ScheduleRefused
from calculator.quotes.views.shared import as_key, broker_page, once_of, quoter_at, quoter_for, quotes_in_progress
from manual.reading import Reading


class Disagreement(NamedTuple):
    """One set of the answers that a policy's vehicles must share."""

    words: str
    key: str  # of the first vehicle that has it
    numbers: list[int]
    spec: PlanSpec

    @property
    def whose(self) -> str:
        noun = self.spec.prices if len(self.numbers) == 1 else self.spec.prices_plural
        return f"{capfirst(noun)} {', '.join(map(str, self.numbers))}"


@broker_page
def add_vehicle(request: HttpRequest, manual: str, plan: str) -> HttpResponse:
    """Puts the answers on the quote that the address names. Otherwise it asks which, if there is a choice."""
    quoter, query = quoter_at(request, manual, plan), query_of(request)
    if not takes_vehicles(quoter.plan):
        raise ScheduleRefused(f"“{quoter.plan.spec.title}” prices nothing that can be put on a policy.")
    started = OpenQuote.held(request).filter(manual=quoter.visible.manual, plan=plan)
    if QUOTE not in query:
        started = started.filter(changing=None)  # a mid-term change is edited only from its own page
    once, edition = once_of(request), query.get("edition", "")
    wanted = request.POST.get("to") or query.get(QUOTE)
    new = schedule.vehicle(risk_in(query), key=as_key(query.get(VEHICLE)) or once)
    if request.method == "POST":
        with transaction.atomic():
            quote = started.select_for_update(of=["self"]).filter(pk=as_key(wanted) or once).first()
            if quote:
                schedule.put(quote, new, quoter.plan, sets_shared_lists=QUOTE in query)
                schedule.keep(quote)
                if edition and edition != quote.edition:
                    messages.warning(request, "It is priced on this quote's edition, not the calculator's.")
                return redirect(quote)
            if wanted == "new" or all(schedule.place_of(other, new["key"]) is not None for other in started):
                fields = {"manual": quoter.visible.manual, "plan": plan, "edition": edition}
                return redirect(OpenQuote.begin(request, once, vehicles=[new], **fields)[0])
    context = {
        "reading": Reading(quoter.visible, quoter.quote(new["risk"]).edition, quoter.named),
        "open_quotes": quotes_in_progress(request, started),
        "here": addresses_of(quoter.plan, query).to(request.path),
    }
    return render(request, "quotes/choose.html", context)


@broker_page
def open_quote(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    if request.method == "POST":
        return _change(request, key)
    quote = OpenQuote.find(request, key)
    quoter = quoter_for(request, quote)
    policy = quote_policy(quoter, [each["risk"] for each in quote.vehicles])
    plan, heading = policy.whole.plan, heading_of(policy, named=quoter.named)
    record = record_of(policy, quote.vehicles)
    lists = schedule.shared_lists(quote.vehicles, plan)
    rows = []
    for row, each in zip(schedule_rows(heading, record), quote.vehicles, strict=True):
        edit = _calculator(quote, plan, schedule.with_lists(each["risk"], lists), each["key"])
        rows.append(row._replace(key=each["key"], edit=edit))
    context = {
        "reading": Reading(quoter.visible, policy.whole.edition, quoter.named),
        "quote": quote,
        "heading": heading,
        "record": record,
        "rows": rows,
        "add": _calculator(quote, plan, starting_answers(policy.whole, quote.vehicles)),
        "add_label": f"Add {'an' if heading.prices.startswith(tuple('aeio')) else 'a'} {heading.prices}",
        "disagreements": _disagreements(policy, quote),
        "obstacle": obstacle(policy),
    }
    return forget(render(request, "quotes/open.html", context), quote.manual.slug, quote.plan)


@transaction.atomic
def _change(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    sent = request.POST
    if "discard" in sent:
        OpenQuote.held(request).filter(pk=key).delete()
        return redirect("quotes")
    quote = OpenQuote.find(request, key, lock=True)
    if not quote.changing_id:
        quote.edition = sent.get("edition", quote.edition)
    plan = quoter_for(request, quote).plan  # refuses an edition that lacks the calculator
    if "remove" in sent:
        schedule.remove(quote, sent["remove"], plan)
    elif "copy" in sent:
        schedule.copy(quote, sent["copy"], once_of(request), plan)
    elif "rename" in sent:
        schedule.pick(quote, sent["rename"])["name"] = schedule.unit_name(sent.get("name", ""))
    elif "share" in sent:
        schedule.share(quote.vehicles, schedule.pick(quote, sent["share"])["risk"], plan.shared)
    schedule.keep(quote)
    return redirect(quote)


def _calculator(quote: OpenQuote, plan: CompiledPlan, risk: dict[str, str], vehicle_key: str = "") -> Address:
    settings = {QUOTE: str(quote.pk), VEHICLE: vehicle_key, "edition": quote.edition}
    addresses = Addresses(plan, risk, {name: value for name, value in settings.items() if value})
    return addresses.to(reverse("calculator", args=[quote.manual.slug, quote.plan]))


def _disagreements(policy: Policy, quote: OpenQuote) -> list[Disagreement]:
    """Empty when all the vehicles agree."""
    found: dict[str, Disagreement] = {}
    for number, (vehicle, each) in enumerate(zip(policy.vehicles, quote.vehicles, strict=False), 1):
        words = " · ".join(f"{figure.label}: {figure.shown}" for figure in shared_answers(vehicle))
        found.setdefault(words, Disagreement(words, each["key"], [], vehicle.plan.spec)).numbers.append(number)
    return list(found.values()) if len(found) > 1 else []
