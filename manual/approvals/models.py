"""Each step of a draft's approval. It holds only for the contents that it was taken on."""

from django.conf import settings
from django.db import models

from manual.models import Edition


class ReviewStep(models.Model):
    class Kind(models.TextChoices):
        SUBMITTED = "submitted"
        COMMENTED = "commented"
        RETURNED = "returned"
        APPROVED = "approved"

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="review_steps")
    kind = models.CharField(max_length=10, choices=Kind)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    name = models.CharField(max_length=150)  # outlives the account
    comment = models.TextField(blank=True)
    stamp = models.UUIDField()  # the edition's, at the time
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.get_kind_display()} by {self.name}"
