"""What a publisher should know before an edition's dates become final."""

from collections.abc import Iterator
from datetime import date

from django.utils import timezone

from cells.spellings import long_date
from manual.editions import VisibleManual
from manual.models import Edition


def publishing_cautions(
    visible: VisibleManual, draft: Edition, effective: date | None, renewal: date | None
) -> Iterator[str]:
    source = draft.published_source()
    if source and source.status == Edition.Status.WITHDRAWN:
        yield f"It was started from {source.title}, which has been withdrawn. Check that its fault is mended."
    if effective is None:
        yield "With no date this is a proposal. Anyone can read it and price on it by name, but no date picks it."
        return
    today = draft.manual.today()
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
    replaced = visible.in_force(effective)
    if replaced and replaced.effective_date == effective:
        yield f"{replaced.title} starts on the same day. This edition supersedes it."
    if replaced and not descends(draft, replaced):
        yield (
            f"It replaces {replaced.title} but was not started from it as published, "
            "so changes made there may be undone."
        )
    renews = replaced.starts(renewal=True) if replaced else None
    if replaced and renews and renews > (renewal or effective):
        yield f"{replaced.title} starts later for renewals, so renewals go back to it on {long_date(renews)}."
    later = [
        (other, other.effective_date)
        for other in visible.timeline()
        if other.effective_date and other.effective_date > effective
    ]
    for other, day in later:
        if descends(draft, other):
            yield (
                f"It holds the changes made in {other.title}, which starts on {long_date(day)}. "
                f"Brokers would get those early, from {long_date(effective)}."
            )
    if later:
        other, day = later[0]
        yield (
            f"{other.title} takes over on {long_date(day)}. "
            "It was published before this draft, so it may lack this draft's changes."
        )


def descends(draft: Edition, published: Edition) -> bool:
    """Whether the draft was copied from it, directly or not, once it could no longer change."""
    # The history still has the drafts in between that were discarded.
    starts = {start.id: start for start in Edition.history.filter(manual_id=draft.manual_id, history_type="+")}
    start = starts.get(draft.pk)
    while start and start.based_on_id != published.pk:
        start = starts.get(start.based_on_id)
    if start is None:
        return False
    # A loaded edition has no author, and its folder vouches for what it is based on.
    return not start.history_user_id or start.history_date >= (published.published_at or timezone.now())
