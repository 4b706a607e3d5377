"""A brokerage and the accounts that belong to it."""

from base64 import b64encode
from typing import Any

from django.conf import settings
from django.db import models


class Brokerage(models.Model):
    name = models.CharField(max_length=200, unique=True)
    address = models.CharField(max_length=300, blank=True)
    phone = models.CharField(max_length=50, blank=True)
    email = models.EmailField(blank=True)
    website = models.CharField(max_length=200, blank=True)
    logo = models.BinaryField(blank=True, default=b"")  # a PNG that `read_logo` made
    provider_group = models.CharField(
        max_length=200, blank=True, help_text="People in this group of the sign-in provider join it as they sign in."
    )

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @property
    def logo_uri(self) -> str:
        """For an <img> on a page or in a PDF. Empty without a logo."""
        return f"data:image/png;base64,{b64encode(self.logo).decode()}" if self.logo else ""

    @property
    def contact_details(self) -> list[str]:
        return [detail for detail in (self.address, self.phone, self.email, self.website) if detail]


class Membership(models.Model):
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="membership")
    brokerage = models.ForeignKey(Brokerage, models.PROTECT, related_name="memberships")
    is_manager = models.BooleanField(
        "manager", default=False, help_text="Invites and removes the brokerage's people, and edits its details."
    )

    class Meta:
        verbose_name = "brokerage membership"

    def __str__(self) -> str:
        return f"{self.user} at {self.brokerage}"


def membership_of(user: Any) -> Membership | None:
    """Of an account or a visitor. Django keeps it on the account, so a request reads it once."""
    return getattr(user, "membership", None)


def brokerage_of(user: Any) -> Brokerage | None:
    membership = membership_of(user)
    return membership.brokerage if membership else None
