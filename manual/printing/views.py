"""The PDFs of a manual, and the page that picks among its rate pages."""

from collections.abc import Callable
from functools import partial

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from manual import jobs
from manual.lookups import Asked, select_rows
from manual.lookups.facts import facts_of
from manual.lookups.query import ONLY
from manual.lookups.views import found_in, lookup_tables
from manual.models import Table
from manual.printing import orders
from manual.printing.jobs import print_job
from manual.printing.paper import pdf_response, refusal
from manual.printing.rate_pages import keys_to_pick, rate_pages, rate_tables
from manual.reading import LOOKUPS, Reading, reading_of
from manual.search import BadQuery


def choose(request: HttpRequest, manual: str) -> HttpResponse:
    reading = reading_of(request, manual)
    content = reading.content
    context = {"reading": reading, "tables": rate_tables(content), "keys": keys_to_pick(content)}
    return render(request, "manual/print.html", context)


def whole_manual(request: HttpRequest, manual: str) -> HttpResponse:
    return _print(request, manual, lambda reading: orders.whole_manual(reading.content))


def section(request: HttpRequest, manual: str, slug: str) -> HttpResponse:
    return _print(request, manual, lambda reading: orders.section(reading.content, slug))


def rates(request: HttpRequest, manual: str) -> HttpResponse:
    asked = {name: kept for name, values in request.GET.lists() if (kept := [v for v in values if v.strip()])}
    filters = {name.removeprefix(ONLY): values for name, values in asked.items() if name.startswith(ONLY)}
    return _print(request, manual, lambda reading: rate_pages(reading.content, filters, asked.get("table", [])))


def table(request: HttpRequest, manual: str, slug: str) -> HttpResponse:
    def order(reading: Reading) -> orders.Order:
        grid = orders.grid_of(reading.content, slug)
        return orders.selected(grid.title, slug, [select_rows(reading.content, grid, request.GET.dict())])

    return _print(request, manual, order)


def lookup(request: HttpRequest, manual: str, role: Table.Role) -> HttpResponse:
    def order(reading: Reading) -> orders.Order:
        lookup_tables(reading, role)
        found = found_in(request, reading, role, Asked.read(request.GET.dict(), role, facts_of(reading.content)))
        group = found.get("fallback")
        remark = f"By list price: rate group {group.group}. {group.how}" if group and group.group else ""
        return orders.selected(str(role.label), LOOKUPS[role][0], [page.selection for page in found["pages"]], remark)

    return _print(request, manual, order)


def _print(request: HttpRequest, manual: str, make_order: Callable[[Reading], orders.Order]) -> HttpResponse:
    reading = reading_of(request, manual)  # on every request, so the cache never gives away a draft
    try:
        order = make_order(reading)
    except BadQuery as error:
        return refusal(request, orders.BadOrder(error))
    except orders.BadOrder as error:
        return refusal(request, error)
    deliver = partial(pdf_response, name=f"{manual}-{reading.edition.slug}-{order.name}")
    title = f"{order.title} as a PDF"
    return jobs.respond(request, print_job(reading, order), deliver, title=title, reading=reading, download=True)
