"""The editions that a search covers: one, or the one that each manual opens at."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

from django.utils import timezone

from manual.content import Content
from manual.editions import shelf_of, shelves
from manual.models import Edition, Manual
from manual.reading import Reading
from manual.search.entries import edition_indexes, manual_index
from manual.search.scope import Scope


@dataclass(eq=False)
class Library:
    readings: dict[int, Reading]  # by the edition's key
    scope: Scope


def library_of(manual: str = "", edition: str = "", *, drafts: bool) -> Library:
    """Raises NotFound for a manual or edition that this visitor may not see."""
    if manual:
        shelf = shelf_of(manual, drafts=drafts)
        reading = Reading(shelf, shelf.named(edition), bool(edition))
        scope = reading.content.keep(("scope", shelf.manual.version), lambda: _scope([_searched(reading)]))
        return Library({reading.edition.pk: reading}, scope)
    # Far cheaper than reading every edition, and it changes whenever one does.
    editions = Edition.objects.order_by("pk").values_list("stamp", "status", "manual__version")
    return _every_manual(tuple(row for row in editions if drafts or row[1] != "draft"), drafts, timezone.localdate())


@lru_cache(maxsize=2)
def _every_manual(state: tuple[Any, ...], drafts: bool, today: date) -> Library:
    readings = [Reading(shelf, shelf.default()) for shelf in shelves(drafts=drafts)]
    readings = [reading for reading in readings if reading.edition.status != Edition.Status.WITHDRAWN]
    return Library({reading.edition.pk: reading for reading in readings}, _scope_of(tuple(map(_searched, readings))))


def _searched(reading: Reading) -> tuple[Content, Manual, int]:
    return reading.content, reading.manual, reading.manual.version


@lru_cache(maxsize=2)
def _scope_of(editions: tuple[tuple[Content, Manual, int], ...]) -> Scope:
    """Kept apart from the readings, so that an edit to a draft that is not searched rebuilds nothing."""
    return _scope(editions)


def _scope(editions: Iterable[tuple[Content, Manual, int]]) -> Scope:
    return Scope(
        (content, index)
        for content, manual, _ in editions
        for index in [manual_index(content, manual), *edition_indexes(content)]
    )
