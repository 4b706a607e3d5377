"""What the installation keeps about itself."""

import hashlib
import secrets
from datetime import timedelta

from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone

from manual.models import Edition, Manual

# A busy client should not write to the database on every call.
LAST_USED_PRECISION = timedelta(minutes=10)


def digest_of(secret: str) -> str:
    """The secrets are long and random, so a slow password hash would add nothing."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class ApiToken(models.Model):
    name = models.CharField(max_length=100, help_text="What uses it, such as the broker management system.")
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.CASCADE,
        related_name="api_tokens",
        verbose_name="account",
        help_text="The token has this account's rights, in the API only.",
    )
    start = models.CharField("starts with", max_length=12, editable=False)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField("made", default=timezone.now, editable=False)
    last_used_at = models.DateTimeField("last used", null=True, editable=False)
    revoked_at = models.DateTimeField("revoked", null=True, editable=False)

    class Meta:
        verbose_name = "API token"
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def issue(self) -> str:
        """Saves the token and returns its secret, which is stored nowhere."""
        secret = f"rb_{secrets.token_urlsafe(32)}"
        self.start, self.digest = secret[:8], digest_of(secret)
        self.save()
        return secret

    @classmethod
    def user_of(cls, secret: str) -> User | None:
        matching = cls.objects.filter(digest=digest_of(secret), revoked_at=None, user__is_active=True)
        token = matching.select_related("user").first()
        if token is None:
            return None
        if token.last_used_at is None or timezone.now() - token.last_used_at > LAST_USED_PRECISION:
            cls.objects.filter(pk=token.pk).update(last_used_at=timezone.now())
        return token.user


class FailedSignIn(AccessAttempt):
    """The throttle's records, under a name that staff know."""

    class Meta:
        proxy = True
        verbose_name = "failed sign-in"


class BundledManual(models.Model):
    """Which manual a bundled folder became, so that setup still knows it after staff change its slug."""

    folder = models.CharField(max_length=100, unique=True)
    manual = models.ForeignKey(Manual, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, blank=True)  # of the folder that setup last saw

    def __str__(self) -> str:
        return self.folder


class BundledEdition(models.Model):
    """An edition that setup published, as against one that staff did."""

    bundled = models.ForeignKey(BundledManual, models.CASCADE, related_name="editions")
    slug = models.CharField(max_length=100)  # in the folder; a correction is stored under another
    edition = models.OneToOneField(Edition, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return self.slug


class SharedKey(models.Model):
    """The secret key of the servers on one PostgreSQL. Of a key from the environment, only the digest is kept."""

    key = models.TextField(blank=True)
    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return "Shared key"
