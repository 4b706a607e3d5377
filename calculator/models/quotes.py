"""A broker's quotes. No name of a client is ever in `str()`, which the admin shows when it deletes an account."""

from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from calculator.models.work import WorkInProgress
from manual.brokerages.models import Brokerage
from manual.models import Edition

MAX_NAME = 200


class OpenQuote(WorkInProgress):
    """Vehicles being put together. It is priced afresh each time that it is shown."""

    KEPT_DAYS, KEPT_EACH = 30, 50

    client = models.CharField(max_length=MAX_NAME, blank=True)
    reference = models.CharField(max_length=MAX_NAME, blank=True)
    vehicles = models.JSONField(default=list)  # each has a key, a name and a risk
    # Set while this is the edited policy of a mid-term change.
    changing = models.ForeignKey("SavedQuote", models.CASCADE, null=True, related_name="+")

    class Meta(WorkInProgress.Meta):
        verbose_name = "quote in progress"
        default_permissions = ()

    def get_absolute_url(self) -> str:
        return reverse("open-quote", args=[self.pk])


def keep_for_the_brokerage(collector: Any, field: Any, quotes: Any, using: str) -> None:
    """Deleting an account deletes its private quotes. Those that it saved at a brokerage stay there."""
    models.CASCADE(collector, field, quotes.filter(brokerage=None), using)
    models.SET_NULL(collector, field, quotes.exclude(brokerage=None), using)


class SavedQuote(models.Model):
    """Its figures never change, and it gains its PDF once. It needs nothing else in the database to be shown."""

    id = models.UUIDField(primary_key=True)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, keep_for_the_brokerage, null=True, related_name="+")
    brokerage = models.ForeignKey(Brokerage, models.PROTECT, null=True, related_name="+")  # none for a private quote
    brokerage_id: int | None
    shared = models.BooleanField(default=False)  # with the brokerage's other people
    saved_at = models.DateTimeField(default=timezone.now)
    client = models.CharField(max_length=MAX_NAME)
    reference = models.CharField(max_length=MAX_NAME, blank=True)
    found_by = models.TextField()  # folded, so that both databases match the same words
    edition = models.ForeignKey(Edition, models.SET_NULL, null=True, related_name="+")
    heading = models.JSONField()  # calculator.quotes.record.Heading
    record = models.JSONField()  # calculator.quotes.record.QuoteRecord
    paper = models.TextField()  # the PDF's HTML, until the PDF is made
    pdf = models.BinaryField(null=True)

    class Meta:
        ordering = ["-saved_at", "id"]
        indexes = [models.Index(fields=["owner", "-saved_at"])]
        default_permissions = ()

    def __str__(self) -> str:
        return f"saved quote {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("saved-quote", args=[self.pk])


class PolicyChange(models.Model):
    """A change during the term of a saved quote, which itself stays as it was."""

    id = models.UUIDField(primary_key=True)
    quote = models.ForeignKey(SavedQuote, models.CASCADE, related_name="changes")
    saved_at = models.DateTimeField(default=timezone.now)
    record = models.JSONField()  # calculator.quotes.follow_ups.history.ChangeRecord

    class Meta:
        ordering = ["saved_at", "id"]
        default_permissions = ()

    def __str__(self) -> str:
        return f"policy change {self.pk}"
