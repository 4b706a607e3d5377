"""An uploaded fleet and its results. All of it is in the database, so that any server can show it."""

from django.db import models
from django.urls import reverse

from calculator.models.work import WorkInProgress


class FleetRun(WorkInProgress):
    KEPT_DAYS, KEPT_EACH = 7, 10

    file_name = models.CharField(max_length=200)
    size = models.PositiveIntegerField()  # rows
    attempt = models.PositiveIntegerField(default=0)  # a worker stops when this moves on
    failure = models.TextField(blank=True)
    summary = models.JSONField(null=True)  # once it is done
    instructions = models.JSONField(default=dict)  # how the broker says that the file is read
    revision = models.PositiveIntegerField(default=0)  # of the instructions
    awaits_review = models.BooleanField(default=False)

    class Meta(WorkInProgress.Meta):
        verbose_name = "fleet"
        default_permissions = ()

    def get_absolute_url(self) -> str:
        return reverse("fleet-run", args=[self.pk])


class FleetFile(models.Model):
    run = models.ForeignKey(FleetRun, models.CASCADE, related_name="files")
    kind = models.CharField(max_length=10)  # upload, csv or xlsx
    data = models.BinaryField()  # compressed

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "kind"], name="one_fleet_file_a_kind")]
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.kind} of fleet {self.run_id}"


class FleetRow(models.Model):
    run = models.ForeignKey(FleetRun, models.CASCADE, related_name="rows", db_index=False)
    number = models.PositiveIntegerField()
    status = models.CharField(max_length=10)
    shown = models.JSONField()
    total = models.FloatField(null=True)  # only to sort by

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["run", "number"], name="one_fleet_row_a_number")]
        default_permissions = ()

    def __str__(self) -> str:
        return f"row {self.number} of fleet {self.run_id}"


class RememberedColumns(WorkInProgress):
    """What one broker has said that headings mean, for one calculator."""

    KEPT_DAYS, KEPT_EACH = 400, 50

    columns = models.JSONField(default=dict)

    class Meta(WorkInProgress.Meta):
        verbose_name = "choice of columns"
        default_permissions = ()
