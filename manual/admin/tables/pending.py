"""Holds an upload or a paste between its preview and its confirmation."""

from datetime import timedelta
from uuid import UUID

from django.http import HttpRequest
from django.utils import timezone

from cells.editing.merging import TypedRows
from manual.models import Edition, PendingRows, Table

KEPT_FOR = timedelta(days=1)
GONE = "Those rows are no longer waiting: they were saved already, or sent more than a day ago."


def hold(
    user: int, edition: int, table: Table | None, typed: TypedRows, file_name: str, replaces: bool, token: UUID
) -> None:
    PendingRows.objects.filter(created__lt=timezone.now() - KEPT_FOR).delete()
    pending = PendingRows(
        token=token,
        edition_id=edition,
        table=table,
        user_id=user,
        file_name=file_name.replace("\0", "")[-200:],
        replaces=replaces,
        contents=vars(typed),
    )
    PendingRows.objects.filter(pk=token).delete()  # a job that is killed runs again
    pending.save()


def pending_of(
    request: HttpRequest, token: str | UUID, edition: Edition, table: Table | None = None
) -> PendingRows | None:
    """Only for the person who sent it."""
    try:
        key = UUID(str(token))
    except ValueError:
        return None
    waiting = PendingRows.objects.filter(created__gte=timezone.now() - KEPT_FOR, user=request.user.pk)
    return waiting.filter(pk=key, edition=edition, table=table).first()
