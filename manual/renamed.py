"""Finds where a section, table or calculator has gone when its slug was changed."""

from typing import Any

from django.apps import apps
from django.http import HttpRequest

from manual.editions import NotFound
from manual.reading import reading_of

# By the name of a route: the part's model, the route's name for its slug, and the content's mapping of them.
PARTS = {
    "section": ("manual.Section", "slug", "nodes"),
    "table": ("manual.Table", "slug", "grids"),
    "calculator": ("calculator.Plan", "plan", "plans"),
}
MOST_RENAMINGS = 10


def new_address(request: HttpRequest) -> str | None:
    match = request.resolver_match
    if request.method != "GET" or match is None or match.url_name not in PARTS:
        return None
    label, argument, mapping = PARTS[match.url_name]
    try:
        reading = reading_of(request, match.kwargs["manual"])
    except NotFound:
        return None
    model: Any = apps.get_model(label)
    old, present = match.kwargs[argument], getattr(reading.content, mapping)
    if old in present:
        return None
    editions = {"edition_id__in": [edition.pk for edition in reading.visible.editions]}
    slugs = {old}
    for _ in range(MOST_RENAMINGS):
        once_so_named = model.history.filter(slug__in=slugs, **editions).values("id")
        slugs |= set(model.history.filter(id__in=once_so_named).values_list("slug", flat=True))
        found = sorted(slugs & present.keys())
        if found:
            start, query = request.path.removesuffix(f"{old}/"), request.GET.urlencode()
            return f"{start}{found[0]}/?{query}".removesuffix("?")
    return None
