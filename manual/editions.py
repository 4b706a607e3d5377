"""Which manuals and editions someone may see, and which one a date picks."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache
from itertools import groupby
from typing import Any

from django.db import connection
from django.http import Http404

from cells.records import did_you_mean
from cells.spellings import long_date, quoted
from manual.access.models import Readership
from manual.access.rules import Access, readership_of
from manual.models import Edition, Manual


class NotFound(Http404):
    """Its message is fit to show on a page, in the API and at the command line."""


@dataclass(eq=False)
class VisibleManual:
    """A manual with the editions that one reader may see."""

    manual: Manual
    editions: list[Edition]

    @cached_property
    def readership(self) -> Readership:
        return readership_of(self.manual)

    @cached_property
    def without_drafts(self) -> "VisibleManual":
        return VisibleManual(self.manual, [edition for edition in self.editions if not edition.is_draft])

    def seen_with(self, access: Access) -> "VisibleManual":
        return self if access.works_on(self.manual.pk) else self.without_drafts

    def in_force(self, day: date, renewal: bool = False) -> Edition | None:
        """The latest to have started. Of two that start together, the later published supersedes."""
        started = [edition for edition in self.timeline(renewal) if (edition.starts(renewal) or day) <= day]
        return started[-1] if started else None

    def timeline(self, renewal: bool = False) -> list[Edition]:
        """The published editions that have a date, each superseding the one before."""

        def order(edition: Edition) -> tuple[date | None, float, int]:
            published_at = edition.published_at.timestamp() if edition.published_at else 0
            return edition.starts(renewal), published_at, edition.pk

        published = (edition for edition in self.editions if edition.status == Edition.Status.PUBLISHED)
        return sorted((edition for edition in published if edition.effective_date), key=order)

    def previous(self, edition: Edition) -> Edition | None:
        """What to compare an edition with: the one that it supersedes, or else the one that it started from."""
        timeline = self.timeline()
        if edition in timeline[1:]:
            return timeline[timeline.index(edition) - 1]
        if source := next((other for other in self.editions if other.pk == edition.based_on_id), None):
            return source
        return None if edition in timeline else self.in_force(edition.effective_date or self.manual.today())

    def default(self) -> Edition:
        """What a reader gets without naming an edition."""
        published = [edition for edition in self.editions if edition.status == Edition.Status.PUBLISHED]
        coming = min(published, key=lambda edition: edition.effective_date or date.max, default=None)
        return self.in_force(self.manual.today()) or coming or self.editions[-1]

    def named(self, slug: str | None) -> Edition:
        if not slug:
            return self.default()
        for edition in self.editions:
            if edition.slug == slug:
                return edition
        known = ", ".join(edition.slug for edition in self.editions)
        raise NotFound(f"{self.manual} has no edition {quoted(slug)}. Its editions are: {known}.")

    def standing(self, edition: Edition) -> str:
        """draft, withdrawn, proposal, future, current or superseded."""
        if edition.status != Edition.Status.PUBLISHED:
            return edition.status
        if any(other.corrects_id == edition.pk and other.status == edition.status for other in self.editions):
            return "superseded"
        if edition.effective_date is None:
            return "proposal"
        if edition.effective_date > self.manual.today():
            return "future"
        return "current" if edition == self.in_force(self.manual.today()) else "superseded"


def dates_of(edition: Edition) -> str:
    if edition.effective_date is None:
        return "no effective date"
    renewals = edition.starts(renewal=True)
    later = f", renewals {long_date(renewals)}" if renewals and renewals != edition.effective_date else ""
    return f"effective {long_date(edition.effective_date)}{later}"


def visible_manuals(*, drafts: bool, manual: str | None = None) -> list[VisibleManual]:
    """For commands and jobs, whoever the readers are. A request uses `manuals_for` or `manual_for`."""
    editions = Edition.objects.select_related("manual__readership")
    editions = editions.order_by("manual__position", "manual__title", "manual_id", "pk")
    if manual is not None:
        editions = editions.filter(manual__slug=manual.replace("\0", " "))
    shown = (edition for edition in editions if drafts or not edition.is_draft)
    return [VisibleManual(owner, list(group)) for owner, group in groupby(shown, lambda edition: edition.manual)]


def visible_manual(manual: str, *, drafts: bool) -> VisibleManual:
    if found := visible_manuals(drafts=drafts, manual=manual):
        return found[0]
    known = [visible.manual.slug for visible in visible_manuals(drafts=drafts)]
    raise NotFound(f"There is no manual {quoted(manual)}.{did_you_mean(manual, known)}")


def manuals_for(user: Any) -> list[VisibleManual]:
    """What an account or a visitor finds in lists and searches. Requests share them: read them, never change them."""
    access = Access(user)
    seen = (stored.seen_with(access) for stored in _stored() if access.finds(stored.readership))
    return [visible for visible in seen if visible.editions]


def manual_for(user: Any, manual: str) -> VisibleManual:
    """Raises NotFound, in the same words whether the manual is missing or closed to them."""
    access = Access(user)
    for stored in _stored(manual):
        visible = stored.seen_with(access)
        if visible.editions and access.may_open(stored.readership):
            return visible
    known = [visible.manual.slug for visible in manuals_for(user)]
    advice = "" if user.is_authenticated else " Some manuals open only once you have signed in."
    raise NotFound(f"There is no manual {quoted(manual)}.{did_you_mean(manual, known)}{advice}")


def _stored(manual: str | None = None) -> list[VisibleManual]:
    """One query on every request, so that a publish on one server shows at once on the others.

    Building the models takes longer than most pages, so they are built only when the rows differ.
    """
    tables = (
        "manual_edition e JOIN manual_manual m ON m.id = e.manual_id "
        "LEFT JOIN access_readership r ON r.manual_id = m.id"
    )
    with connection.cursor() as cursor:
        if manual is None:
            cursor.execute(f"SELECT e.status, e.stamp, m.version, r.open_to, r.retired FROM {tables}")
        else:
            cursor.execute(f"SELECT * FROM {tables} WHERE m.slug = %s", [manual.replace("\0", " ")])
        rows = frozenset(cursor.fetchall())
    return _built(rows, manual) if rows else []


@lru_cache(maxsize=256)
def _built(rows: frozenset[object], manual: str | None) -> list[VisibleManual]:
    return visible_manuals(drafts=True, manual=manual)
