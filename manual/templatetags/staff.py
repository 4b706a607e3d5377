"""What the admin's home page lists."""

from typing import Any

from django import template

from manual.editions import sees_drafts, shelves
from manual.models import Manual
from manual.reading import Reading

register = template.Library()


@register.simple_tag
def staff_manuals(user: Any) -> list[tuple[Manual, list[Reading], Reading | None]]:
    """Each manual with its editions, drafts first and then the newest, and the edition to start a draft from."""
    if not sees_drafts(user):
        return []
    by_manual = {shelf.manual: shelf for shelf in shelves(drafts=True)}
    listed: list[tuple[Manual, list[Reading], Reading | None]] = []
    for manual in Manual.objects.all():
        if shelf := by_manual.get(manual):
            editions = sorted(shelf.editions, key=lambda edition: (not edition.is_draft, -edition.pk))
            latest = next(reversed(shelf.timeline()), shelf.default())
            start = None if latest.is_draft else Reading(shelf, latest)
            listed.append((manual, [Reading(shelf, edition) for edition in editions], start))
        else:
            listed.append((manual, [], None))
    return sorted(listed, key=lambda entry: not any(reading.edition.is_draft for reading in entry[1]))
