"""A job's progress and result. They are in the database, so that any server can show them."""

from django.db import models
from django.utils import timezone


class JobRun(models.Model):
    UNFINISHED = ("waiting", "running")

    key = models.CharField(primary_key=True, max_length=64)
    order = models.TextField()  # emptied at the end, since its arguments may name a client
    lane = models.CharField(max_length=10)
    asker = models.CharField(max_length=100, blank=True)
    state = models.CharField(max_length=10, default="waiting", db_index=True)
    ticket = models.UUIDField(null=True)  # its entry in the queue; a worker that holds an older one is ignored
    attempts = models.PositiveSmallIntegerField(default=0)
    percent = models.PositiveSmallIntegerField(default=0)
    message = models.TextField(blank=True)
    heard_at = models.DateTimeField(default=timezone.now)  # from its worker, or of its result being used
    size = models.PositiveBigIntegerField(default=0)
    result = models.BinaryField(default=b"")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"job {self.key[:12]}"
