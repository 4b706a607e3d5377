"""Discards a draft."""

from uuid import UUID

from django.contrib.admin.models import DELETION
from django.db import transaction

from manual.actions.base import ActionRefused, Staff, lock_edition, log, require, sign_history
from manual.models import Edition
from manual.sources.models import delete_unused


@transaction.atomic
def discard(user: Staff, draft: Edition, seen: UUID) -> None:
    """Delete a draft with its contents, unless someone has worked on it since it had the stamp `seen`."""
    require(user, "manual.delete_edition", "discard a draft")
    edition = lock_edition(draft)
    if not edition.is_draft:
        raise ActionRefused(f"{edition.title} is {edition.status}, so it is kept for good.")
    if edition.stamp != seen:
        raise ActionRefused("The draft has changed since you looked at it. Look again before you discard it.")
    log(edition, user, "Discarded", DELETION)
    sign_history(edition, user, "Discarded")
    # Its copies are still compared with, and checked against, the edition that it came from.
    Edition.objects.filter(based_on=edition).update(based_on=edition.based_on_id)
    edition.delete()
    delete_unused(edition.manual)
