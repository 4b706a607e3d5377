"""An invitation to make an account."""

import secrets
from datetime import datetime, timedelta

from django.conf import settings
from django.contrib.auth.models import Group
from django.db import models
from django.utils import timezone

from manual.brokerages.models import Brokerage

INVITATION_DAYS = 7


def expiry() -> datetime:
    return timezone.now() + timedelta(days=INVITATION_DAYS)


class Invitation(models.Model):
    """It is deleted when it is used. Only a digest of its link's secret is stored."""

    email = models.EmailField("email address", max_length=150)  # it becomes the username, which is no longer
    brokerage = models.ForeignKey(Brokerage, models.CASCADE, null=True, blank=True, related_name="invitations")
    is_manager = models.BooleanField("Make them a manager, who invites and removes its people", default=False)
    groups = models.ManyToManyField(
        Group, blank=True, related_name="+", help_text="For your own staff. A broker needs none."
    )
    invited_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, editable=False, related_name="+")
    digest = models.CharField(max_length=64, unique=True, default=secrets.token_hex, editable=False)
    mailed = models.BooleanField(default=False, editable=False)  # so whoever has the link has that address
    expires_at = models.DateTimeField("expires", default=expiry, editable=False)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.email
