"""A manual's readers, and an editor's manuals."""

from django.conf import settings
from django.db import models

from manual.brokerages.models import Brokerage
from manual.models import Manual


class Readership(models.Model):
    """A manual that has none is open to all."""

    class OpenTo(models.TextChoices):
        ALL = "all", "Everyone who can reach the site"
        SIGNED_IN = "signed_in", "Anyone who is signed in"
        BROKERAGES = "brokerages", "Only the brokerages ticked below"

    manual = models.OneToOneField(Manual, models.CASCADE, primary_key=True, related_name="readership")
    open_to = models.CharField(max_length=20, choices=OpenTo, default=OpenTo.ALL)
    brokerages = models.ManyToManyField(Brokerage, blank=True, related_name="+")
    retired = models.BooleanField(
        default=False, help_text="Nobody finds or prices with it any more. Quotes that were saved with it still open."
    )
    shows_source = models.BooleanField(
        "readers can open its source pages", default=False, help_text="Pictures of the PDF that it was imported from."
    )

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"Readers of {self.manual}"

    @property
    def is_limited(self) -> bool:
        return self.retired or self.open_to != self.OpenTo.ALL

    @property
    def in_words(self) -> str:
        if self.retired:
            return "Retired"
        if self.open_to == self.OpenTo.BROKERAGES:
            names = [brokerage.name for brokerage in self.brokerages.all()]
            return f"Open to {', '.join(names) or 'no brokerage'}"
        return "Open to all" if self.open_to == self.OpenTo.ALL else "Open to anyone who is signed in"


class EditorLimit(models.Model):
    """Staff who have none work on every manual."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="editor_limit")
    manuals = models.ManyToManyField(
        Manual, related_name="+", help_text="In any other manual they are a reader, like a broker."
    )

    class Meta:
        verbose_name = "limit to some manuals"

    def __str__(self) -> str:
        return f"Manuals of {self.user}"
