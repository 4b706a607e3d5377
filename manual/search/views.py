"""The search page, and its results as one types."""

from typing import Any

from django.http import HttpRequest, HttpResponse

from manual.fragments import page_or_part
from manual.missed_searches.models import record_miss
from manual.search import BadQuery
from manual.search.finding import DEFAULT_RESULTS, find
from manual.search.library import library_of

SUGGESTED = 6  # results under a search box


def search(request: HttpRequest) -> HttpResponse:
    query, manual = request.GET.get("q", ""), request.GET.get("manual", "")
    library, brief = library_of(request.user, manual, request.GET.get("edition", "")), "brief" in request.GET
    context: dict[str, Any] = {
        "query": query,
        "brief": brief,
        "within": next(iter(library.readings.values())) if manual else None,
        "manuals": library.manuals,
    }
    try:
        context["found"] = find(library, query, SUGGESTED if brief else DEFAULT_RESULTS)
    except BadQuery as error:
        context["fault"] = str(error)
    else:
        if context["found"].is_weak:
            record_miss(context["within"].manual if manual else None, query)
    return page_or_part(request, "manual/search.html", "manual/_results.html", context)
