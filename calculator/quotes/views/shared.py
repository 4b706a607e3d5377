"""What the pages for quotes and fleets share."""

import uuid
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import cache_control

from calculator.engine import PlanError, PlanSpec
from calculator.models import OpenQuote
from calculator.models.work import WorkInProgress
from calculator.quotes.quoter import Quoter
from calculator.quotes.schedule import ScheduleRefused
from manual.editions import NotFound, manual_for
from manual.printing.paper import refusal
from manual.printing.renderer import CannotPrint
from manual.reading import Reading, reading_of

View = Callable[..., HttpResponse]


def broker_page(view: View) -> View:
    """No cache keeps it, and whatever stops it becomes a page that says why."""

    @cache_control(private=True, no_store=True)
    @wraps(view)
    def guarded(request: HttpRequest, **route: Any) -> HttpResponse:
        try:
            return view(request, **route)
        except CannotPrint as error:
            return refusal(request, error)
        except (PlanError, ScheduleRefused) as error:
            title = "This calculator needs mending" if isinstance(error, PlanError) else "That cannot be done"
            return render(request, "error.html", {"title": title, "cause": str(error)}, status=409)

    return guarded


def as_key(text: str | None) -> uuid.UUID | None:
    try:
        return uuid.UUID(text or "")
    except ValueError:
        return None


def once_of(request: HttpRequest) -> uuid.UUID:
    """The key that `{% once %}` put in the form, which is the same for both clicks of a double click."""
    return as_key(request.POST.get("once")) or uuid.uuid4()


def quoter_at(request: HttpRequest, manual: str, plan: str) -> Quoter:
    return Quoter(reading_of(request, manual).visible, plan, request.GET.get("edition"))


def quoter_for(request: HttpRequest, work: WorkInProgress) -> Quoter:
    """Raises NotFound once its edition is gone, or is a draft that its holder may no longer see."""
    return Quoter(manual_for(request.user, work.manual.slug), work.plan, work.edition)


class QuoteInProgress(NamedTuple):
    quote: OpenQuote
    counted: str  # such as "2 vehicles"


def quotes_in_progress(request: HttpRequest, quotes: Iterable[OpenQuote]) -> list[QuoteInProgress]:
    specs: dict[tuple[int, str], PlanSpec] = {}
    listed = []
    for quote in quotes:
        key = (quote.manual_id, quote.plan)
        if key not in specs:
            try:
                specs[key] = quoter_for(request, quote).plan.spec
            except (NotFound, PlanError):
                specs[key] = PlanSpec(title=quote.plan, prices="risk")
        count = len(quote.vehicles)
        noun = specs[key].prices if count == 1 else specs[key].prices_plural
        listed.append(QuoteInProgress(quote, f"{count} {noun}"))
    return listed


def reading_for(quoter: Quoter) -> Reading:
    return Reading(quoter.visible, quoter.edition, quoter.named)
