"""Work in progress, which needs no account and is kept for a short time."""

import secrets
import uuid
from datetime import datetime, timedelta
from typing import Any, ClassVar, Self

from django.conf import settings
from django.db import models
from django.http import HttpRequest
from django.utils import timezone

from manual.editions import NotFound
from manual.models import Manual

VISITOR = "visitor"  # in the session


class WorkInProgress(models.Model):
    """It belongs to an account, or to a visitor's session until that visitor signs in."""

    KEPT_DAYS: ClassVar[int]
    KEPT_EACH: ClassVar[int]

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    visitor = models.CharField(max_length=32, blank=True, db_index=True)
    manual = models.ForeignKey(Manual, models.CASCADE, related_name="+")
    plan = models.SlugField(max_length=100, db_index=False)
    edition = models.CharField(max_length=100, blank=True)  # a slug; empty lets the date pick it
    changed_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        abstract = True
        ordering = ["-changed_at", "id"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.pk}"

    @classmethod
    def holder(cls, request: HttpRequest) -> dict[str, Any]:
        """The fields that make new work this request's."""
        if request.user.is_authenticated:
            return {"owner": request.user}
        return {"visitor": request.session.setdefault(VISITOR, secrets.token_hex(16))}

    @classmethod
    def begin(cls, request: HttpRequest, once: uuid.UUID, **fields: Any) -> tuple[Self, bool]:
        """`once` comes from the form, so that a double click begins one. Also says whether it is new."""
        holder = cls.holder(request)
        key = uuid.uuid5(once, holder.get("visitor") or str(request.user.pk))
        begun = cls._default_manager.get_or_create(pk=key, defaults=holder | fields)
        cls.clear_out(request)
        return begun

    @classmethod
    def held(cls, request: HttpRequest) -> models.QuerySet[Self]:
        if not request.user.is_authenticated and VISITOR not in request.session:
            return cls._default_manager.none()
        recent = cls._default_manager.filter(changed_at__gte=cls._oldest())
        return recent.filter(**cls.holder(request)).select_related("manual")

    @classmethod
    def find(cls, request: HttpRequest, key: uuid.UUID, *, lock: bool = False) -> Self:
        matching = cls.held(request).filter(pk=key)
        if lock:
            matching = matching.select_for_update(of=["self"])
        if work := matching.first():
            return work
        raise NotFound(
            f"You have no such {cls._meta.verbose_name}. One is kept for {cls.KEPT_DAYS} days, "
            "and only the person who started it can open it."
        )

    @classmethod
    def clear_out(cls, request: HttpRequest) -> None:
        """Everyone's old work, and this holder's beyond the newest few."""
        surplus = list(cls.held(request).values_list("pk", flat=True)[cls.KEPT_EACH :])
        cls._default_manager.filter(models.Q(changed_at__lt=cls._oldest()) | models.Q(pk__in=surplus)).delete()

    @classmethod
    def _oldest(cls) -> datetime:
        return timezone.now() - timedelta(days=cls.KEPT_DAYS)


def claim_work(sender: Any, request: HttpRequest, user: Any, **_: Any) -> None:
    """On signing in, what a visitor had started becomes the account's."""
    if visitor := request.session.pop(VISITOR, None):
        for model in WorkInProgress.__subclasses__():
            model._default_manager.filter(visitor=visitor).update(owner=user, visitor="")
