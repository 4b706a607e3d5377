"""What the admin's home page lists."""

from typing import Any, NamedTuple

from django import template

from manual.access.models import Readership
from manual.access.rules import readership_of, sees_drafts
from manual.access.staff_guard import within_limit
from manual.approvals.standing import Standing, standing_of
from manual.editions import VisibleManual, visible_manuals
from manual.models import Edition, Manual
from manual.reading import Reading

register = template.Library()


class ManualCard(NamedTuple):
    manual: Manual
    editions: list[Reading]  # drafts first, and then the newest
    start: Reading | None  # the edition to start a draft from

    @property
    def readership(self) -> Readership:
        return readership_of(self.manual)

    @property
    def has_draft(self) -> bool:
        return any(reading.edition.is_draft for reading in self.editions)


@register.simple_tag
def staff_manuals(user: Any) -> list[ManualCard]:
    """Those with a draft come first."""
    if not sees_drafts(user):
        return []
    by_manual = {visible.manual: visible for visible in visible_manuals(drafts=True)}
    manuals = within_limit(Manual.objects.select_related("readership"), user)
    cards = [_card(manual, by_manual.get(manual)) for manual in manuals]
    return sorted(cards, key=lambda card: not card.has_draft)


@register.filter
def approval(draft: Edition) -> Standing:
    return standing_of(draft)


def _card(manual: Manual, visible: VisibleManual | None) -> ManualCard:
    if visible is None:
        return ManualCard(manual, [], None)
    editions = sorted(visible.editions, key=lambda edition: (not edition.is_draft, -edition.pk))
    timeline = visible.timeline()
    latest = timeline[-1] if timeline else visible.default()
    start = None if latest.is_draft else Reading(visible, latest)
    return ManualCard(manual, [Reading(visible, edition) for edition in editions], start)
