"""What a publisher should know before an edition's dates become final."""

from collections.abc import Iterator
from datetime import date

from django.utils import timezone

from cells.spellings import long_date
from manual.editions import Shelf
from manual.models import Edition


def publishing_cautions(shelf: Shelf, draft: Edition, effective: date | None, renewal: date | None) -> Iterator[str]:
    if draft.based_on and draft.based_on.status == Edition.Status.WITHDRAWN:
        yield f"It was started from {draft.based_on.title}, which has been withdrawn. Check that its fault is mended."
    if effective is None:
        yield "With no date this is a proposal. Anyone can read it and price on it by name, but no date picks it."
        return
    today = timezone.localdate()
    for business, day in (("New business", effective), ("Renewals", renewal)):
        if day and day < today:
            yield (
                f"{long_date(day)} is in the past. {business} dated from then on will be priced on this edition, "
                "though brokers may already have quoted other rates."
            )
    if today in (effective, renewal):
        yield "It starts today, so brokers get it at once."
    if renewal and renewal < effective:
        yield "Renewals start before new business does."
    replaced = shelf.in_force(effective)
    if replaced and replaced.effective_date == effective:
        yield f"{replaced.title} starts on the same day. This edition supersedes it."
    if replaced and not descends(draft, replaced):
        yield (
            f"It replaces {replaced.title} but was not started from it as published, "
            "so changes made there may be undone."
        )
    if replaced and (renews := replaced.starts(renewal=True)) and renews > (renewal or effective):
        yield f"{replaced.title} starts later for renewals, so renewals go back to it on {long_date(renews)}."
    for later in shelf.timeline():
        if later.effective_date and later.effective_date > effective:
            yield (
                f"{later.title} takes over on {long_date(later.effective_date)}. "
                "It was published before this draft, so it may lack this draft's changes."
            )
            break


def descends(draft: Edition, published: Edition) -> bool:
    """Whether the draft was copied from it, directly or not, once it could no longer change."""
    child = draft
    while child.based_on and child.based_on != published:
        child = child.based_on
    started = child.history.filter(history_type="+").first()
    # A loaded edition has no author, and its folder vouches for what it is based on.
    copied_early = (
        started and started.history_user_id and started.history_date < (published.published_at or timezone.now())
    )
    return child.based_on is not None and not copied_early
