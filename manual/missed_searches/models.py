"""The words of a missed search and how often they were tried. Nothing says who tried them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from datetime import timedelta

from django.db import DatabaseError, models, transaction
from django.db.models import F
from django.utils import timezone

from manual.models import Manual

KEPT_DAYS, KEPT_EACH = 90, 500  # for each manual
SHORTEST, MOST_WORDS = 4, 8
PLAIN_WORD = re.compile(r"[^\W\d_]+(?:['’-][^\W\d_]+)*")
_is_recording = ContextVar("is_recording", default=True)


class MissedSearchQuerySet(models.QuerySet["MissedSearch"]):
    def current(self) -> "MissedSearchQuerySet":
        return self.filter(last_day__gt=timezone.localdate() - timedelta(days=KEPT_DAYS))


class MissedSearch(models.Model):
    manual = models.ForeignKey(Manual, models.CASCADE, null=True, related_name="+")  # none for a search of them all
    words = models.CharField(max_length=200)
    count = models.PositiveIntegerField("times", default=1)
    last_day = models.DateField("last tried")

    objects = MissedSearchQuerySet.as_manager()

    class Meta:
        verbose_name_plural = "missed searches"
        ordering = ["-count", "-last_day", "-pk"]
        indexes = [models.Index(fields=["manual", "words"], name="missed_search_words")]
        default_permissions = ()

    def __str__(self) -> str:
        return self.words


@contextmanager
def unrecorded() -> Iterator[None]:
    """For searches that no person made."""
    token = _is_recording.set(False)
    try:
        yield
    finally:
        _is_recording.reset(token)


def record_miss(manual: Manual | None, typed: str) -> None:
    """A word with a digit or a sign in it is dropped, since it may be a VIN, a phone number or an address."""
    parts = (part.strip(".,;:!?()") for part in typed.casefold().split())
    words = " ".join([part for part in parts if PLAIN_WORD.fullmatch(part)][:MOST_WORDS])[:200]
    if len(words) < SHORTEST or not _is_recording.get():
        return
    with suppress(DatabaseError), transaction.atomic():  # a search must not fail for the sake of its record
        today, missed = timezone.localdate(), MissedSearch.objects.filter(manual=manual)
        # A box that searches as one types has just sent the start of these words.
        missed.filter(words__in=[words[:end] for end in range(len(words))], count=1, last_day=today).delete()
        if missed.current().filter(words=words).update(count=F("count") + 1, last_day=today):
            return
        kept = list(missed.current().values_list("pk", flat=True)[: KEPT_EACH - 1])
        missed.exclude(pk__in=kept).delete()
        MissedSearch.objects.create(manual=manual, words=words, last_day=today)
