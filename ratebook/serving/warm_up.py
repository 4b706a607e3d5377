"""Does the work of a first request before the server's processes fork, so that they all share it."""

import gc
import logging
from contextlib import suppress

from django.contrib.auth.models import AnonymousUser
from django.db import connections
from django.test import RequestFactory
from django.urls import resolve
from django_htmx.middleware import HtmxDetails

from calculator.plans.compiled import working_plans
from manual.editions import NotFound, visible_manuals
from manual.missed_searches.models import unrecorded
from manual.reading import Reading

MOST_MANUALS = 20  # the rest load when first read, so that a large site still starts quickly
ANY_SEARCH = "q=premium+prmium"  # the typo builds the spelling lists too


def warm_up() -> None:
    try:
        every = visible_manuals(drafts=False)
        for visible in every[:MOST_MANUALS]:
            reading = Reading(visible, visible.default())
            working_plans(reading.content)
            for url in [reading.links.page(), *(url for _, url, _ in reading.calculators)]:
                _visit(url)
            for lookup in reading.lookups:
                _visit(f"{lookup.url}?{ANY_SEARCH}")
            _visit(f"/search/?manual={visible.manual.slug}")
        _visit("/")
        if len(every) <= MOST_MANUALS:
            _visit(f"/search/?{ANY_SEARCH}")
    except Exception:  # one broken manual must not keep the rest of the site down
        logging.getLogger(__name__).exception("A page failed while the server warmed up.")
    connections.close_all()  # a connection must not cross a fork
    gc.collect()
    gc.freeze()  # later collections skip the manuals, which also keeps their memory shared


def _visit(url: str) -> None:
    request = RequestFactory().get(url, SERVER_NAME="localhost")
    request.user = AnonymousUser()
    request.htmx = HtmxDetails(request)  # type: ignore[attr-defined]
    match = resolve(request.path)
    with unrecorded(), suppress(NotFound):  # a manual may be closed to visitors
        match.func(request, *match.args, **match.kwargs)
