"""Withdraws a published edition."""

from django.db import transaction

from manual.actions.base import ActionRefused, Staff, lock_edition, log, require, sign_history
from manual.models import Edition


@transaction.atomic
def withdraw(user: Staff, published: Edition, reason: str) -> Edition:
    """No date picks the edition again. It stays readable by name, so that its quotes can still be explained."""
    require(user, "manual.publish_edition", "withdraw an edition")
    edition = lock_edition(published)
    if edition.is_draft:
        raise ActionRefused(f"{edition.title} is a draft.")
    if edition.status == Edition.Status.WITHDRAWN:
        raise ActionRefused(f"{edition.title} is already withdrawn.")
    if not reason.strip():
        raise ActionRefused("Say why the edition is withdrawn.")
    edition.status = Edition.Status.WITHDRAWN
    edition.withdrawal_reason = reason.strip()
    words = f"Withdrawn: {edition.withdrawal_reason}"
    sign_history(edition, user, words)
    edition.save()
    log(edition, user, words)
    return edition
