"""What the admin's home page lists."""

from typing import Any

from django import template

from manual.editions import sees_drafts, visible_manuals
from manual.models import Manual
from manual.reading import Reading

register = template.Library()


@register.simple_tag
def staff_manuals(user: Any) -> list[tuple[Manual, list[Reading], Reading | None]]:
    """Each manual with its editions, drafts first and then the newest, and the edition to start a draft from."""
    if not sees_drafts(user):
        return []
    by_manual = {visible.manual: visible for visible in visible_manuals(drafts=True)}
    listed: list[tuple[Manual, list[Reading], Reading | None]] = []
    for manual in Manual.objects.all():
        if visible := by_manual.get(manual):
            editions = sorted(visible.editions, key=lambda edition: (not edition.is_draft, -edition.pk))
            latest = next(reversed(visible.timeline()), visible.default())
            start = None if latest.is_draft else Reading(visible, latest)
            listed.append((manual, [Reading(visible, edition) for edition in editions], start))
        else:
            listed.append((manual, [], None))
    return sorted(listed, key=lambda entry: not any(reading.edition.is_draft for reading in entry[1]))
