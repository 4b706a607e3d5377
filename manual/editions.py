"""Which editions someone may see, and which one a date picks."""

from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from itertools import groupby

from django.contrib.auth.models import AbstractBaseUser, AnonymousUser
from django.db import connection
from django.http import Http404
from django.utils import timezone

from cells.records import did_you_mean
from cells.spellings import long_date, quoted
from manual.models import Edition, Manual


class NotFound(Http404):
    """Its message is fit to show on a page, in the API and at the command line."""


def sees_drafts(user: AbstractBaseUser | AnonymousUser) -> bool:
    return bool(getattr(user, "is_staff", False)) and user.has_perm("manual.view_edition")  # type: ignore[union-attr]


@dataclass
class VisibleManual:
    """A manual with the editions that one reader may see."""

    manual: Manual
    editions: list[Edition]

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
        return None if edition in timeline else self.in_force(edition.effective_date or timezone.localdate())

    def default(self) -> Edition:
        """What a reader gets without naming an edition."""
        published = [edition for edition in self.editions if edition.status == Edition.Status.PUBLISHED]
        coming = min(published, key=lambda edition: edition.effective_date or date.max, default=None)
        return self.in_force(timezone.localdate()) or coming or self.editions[-1]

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
        if edition.effective_date > timezone.localdate():
            return "future"
        return "current" if edition == self.in_force(timezone.localdate()) else "superseded"


def dates_of(edition: Edition) -> str:
    if edition.effective_date is None:
        return "no effective date"
    renewals = edition.starts(renewal=True)
    later = f", renewals {long_date(renewals)}" if renewals and renewals != edition.effective_date else ""
    return f"effective {long_date(edition.effective_date)}{later}"


def visible_manuals(*, drafts: bool, manual: str | None = None) -> list[VisibleManual]:
    """One query, made on every request, so that a publish on one server shows at once on the others."""
    editions = Edition.objects.select_related("manual").order_by("manual__position", "manual__title", "manual_id", "pk")
    if manual is not None:
        editions = editions.filter(manual__slug=manual.replace("\0", " "))
    shown = (edition for edition in editions if drafts or not edition.is_draft)
    return [VisibleManual(owner, list(group)) for owner, group in groupby(shown, lambda edition: edition.manual)]


def visible_manual(manual: str, *, drafts: bool) -> VisibleManual:
    if found := visible_manuals(drafts=drafts, manual=manual):
        return found[0]
    known = [visible.manual.slug for visible in visible_manuals(drafts=drafts)]
    raise NotFound(f"There is no manual {quoted(manual)}.{did_you_mean(manual, known)}")


def cached_visible_manual(manual: str, *, drafts: bool) -> VisibleManual:
    """As `visible_manual`, but shared between requests: read it, never change it.

    Building the query and its models takes longer than most pages, so they are built only when the rows differ.
    """
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT * FROM manual_edition e JOIN manual_manual m ON m.id = e.manual_id WHERE m.slug = %s",
            [manual.replace("\0", " ")],
        )
        return _visible_manual_for(frozenset(cursor.fetchall()), manual, drafts)


@lru_cache(maxsize=256)
def _visible_manual_for(rows: frozenset[object], manual: str, drafts: bool) -> VisibleManual:
    return visible_manual(manual, drafts=drafts)
