"""The editions that a search covers: one, or the one that each manual opens at."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache
from typing import Any

from django.db import connection
from django.utils import timezone

from manual.content import Content
from manual.editions import visible_manual, visible_manuals
from manual.models import Edition, Manual
from manual.reading import Reading
from manual.search.entries import edition_indexes, manual_index
from manual.search.scope import Scope


@dataclass(eq=False)
class Library:
    readings: dict[int, Reading]  # by the edition's key
    scope: Scope
    manuals: list[Manual]  # all that could be searched


def library_of(manual: str = "", edition: str = "", *, drafts: bool) -> Library:
    """Raises NotFound for a manual or edition that this visitor may not see."""
    with connection.cursor() as cursor:  # far cheaper than reading every edition, and it changes whenever one does
        cursor.execute(
            "SELECT e.status, e.stamp, m.version FROM manual_edition e JOIN manual_manual m ON m.id = e.manual_id"
        )
        state = frozenset(row for row in cursor.fetchall() if drafts or row[0] != Edition.Status.DRAFT)
    shelved = _shelved(state, drafts, timezone.localdate())
    if not manual:
        return shelved.library
    visible = shelved.by_slug.get(manual) or visible_manual(manual, drafts=drafts)
    reading = Reading(visible, visible.named(edition), bool(edition))
    scope = reading.content.keep(("scope", visible.manual.version), lambda: _scope([_searched(reading)]))
    return Library({reading.edition.pk: reading}, scope, shelved.manuals)


class Shelved:
    """The manuals that one kind of reader may see today."""

    def __init__(self, drafts: bool) -> None:
        self.by_slug = {visible.manual.slug: visible for visible in visible_manuals(drafts=drafts)}
        self.manuals = [visible.manual for visible in self.by_slug.values()]

    @cached_property
    def library(self) -> Library:
        readings = [Reading(visible, visible.default()) for visible in self.by_slug.values()]
        readings = [reading for reading in readings if reading.edition.status != Edition.Status.WITHDRAWN]
        scope = _scope_of(tuple(map(_searched, readings)))
        return Library({reading.edition.pk: reading for reading in readings}, scope, self.manuals)


@lru_cache(maxsize=2)
def _shelved(state: frozenset[Any], drafts: bool, today: date) -> Shelved:
    return Shelved(drafts)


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
