"""What the actions on an edition share: permissions, locking, and the record of who did what."""

from django.contrib.admin.models import CHANGE, LogEntry
from django.contrib.auth.models import AnonymousUser, User
from django.core.exceptions import PermissionDenied

from manual.models import Edition

Staff = User | AnonymousUser
REASON_LENGTH = 100  # what a history record holds


class ActionRefused(Exception):
    """The action cannot be taken as things stand. The message says why, for the person who tried."""


def require(user: Staff, permission: str, doing: str) -> None:
    if not user.has_perm(permission):
        raise PermissionDenied(f"Your account may not {doing}.")


def lock_edition(edition: Edition) -> Edition:
    """The edition as it is stored now. Every other write to it or its contents waits for this transaction."""
    stored = Edition.objects.select_for_update().filter(pk=edition.pk).first()
    if stored is None:
        raise ActionRefused("Someone has discarded this draft.")
    return stored


def sign_history(record: object, user: Staff, words: str) -> None:
    """Give the history record of the next save or delete its author and reason."""
    vars(record).update(_history_user=user, _change_reason=words[:REASON_LENGTH])


def log(edition: Edition, user: Staff, words: str, flag: int = CHANGE) -> None:
    assert user.pk is not None
    LogEntry.objects.log_actions(user.pk, Edition.objects.filter(pk=edition.pk), flag, words)
