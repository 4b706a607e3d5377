"""An uploaded book of risks, for measuring rate impact."""

from django.db import models

from calculator.models.work import WorkInProgress


class BookFile(WorkInProgress):
    """A book of risks, kept so that any server can price it, and again after each change to a draft."""

    KEPT_DAYS, KEPT_EACH = 7, 5

    file_name = models.CharField(max_length=200)
    data = models.BinaryField()  # compressed

    class Meta(WorkInProgress.Meta):
        verbose_name = "book of risks"
        default_permissions = ()
