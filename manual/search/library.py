"""The editions that a search covers: one, or the one that each manual opens at."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from django.utils import timezone

from manual.content import Content
from manual.editions import VisibleManual, manual_for, manuals_for
from manual.models import Edition, Manual
from manual.reading import Reading
from manual.search.entries import edition_indexes, manual_index
from manual.search.scope import Scope

KINDS_OF_READER = 16  # people who find the same manuals share one library


@dataclass(eq=False)
class Library:
    readings: dict[int, Reading]  # by the edition's key
    scope: Scope
    manuals: list[Manual]  # all that could be searched


def library_of(user: Any, manual: str = "", edition: str = "") -> Library:
    """Raises NotFound for a manual or edition that this account or visitor may not see."""
    manuals = tuple(manuals_for(user))
    if not manual:
        return _whole_library(manuals, quarter_hour=int(timezone.now().timestamp() // 900))
    visible = manual_for(user, manual)
    reading = Reading(visible, visible.named(edition), bool(edition))
    scope = reading.content.keep(("scope", visible.manual.version), lambda: _scope([_searched(reading)]))
    return Library({reading.edition.pk: reading}, scope, [each.manual for each in manuals])


@lru_cache(maxsize=KINDS_OF_READER)
def _whole_library(manuals: tuple[VisibleManual, ...], quarter_hour: int) -> Library:
    """Every time zone's midnight, when an edition may start, is on a quarter hour."""
    readings = [Reading(visible, visible.default()) for visible in manuals]
    readings = [reading for reading in readings if reading.edition.status != Edition.Status.WITHDRAWN]
    scope = _scope_of(tuple(map(_searched, readings)))
    return Library({reading.edition.pk: reading for reading in readings}, scope, [each.manual for each in manuals])


def _searched(reading: Reading) -> tuple[Content, Manual, int]:
    return reading.content, reading.manual, reading.manual.version


@lru_cache(maxsize=KINDS_OF_READER)
def _scope_of(editions: tuple[tuple[Content, Manual, int], ...]) -> Scope:
    """Kept apart from the readings, so that an edit to a draft that is not searched rebuilds nothing."""
    return _scope(editions)


def _scope(editions: Iterable[tuple[Content, Manual, int]]) -> Scope:
    return Scope(
        (content, index)
        for content, manual, _ in editions
        for index in [manual_index(content, manual), *edition_indexes(content)]
    )
