"""Submits a draft, comments on it, and approves or returns it."""

from uuid import UUID

from django.db import transaction

from manual.actions.base import ActionRefused, Staff, lock_edition, log, require
from manual.approvals.models import ReviewStep
from manual.approvals.standing import Kind, editors_of, standing_of
from manual.checks import errors_in
from manual.content import content_of
from manual.models import Edition


@transaction.atomic
def review(user: Staff, draft: Edition, seen: UUID, kind: str, comment: str = "") -> ReviewStep:
    """Takes a step on the contents that had the stamp `seen`."""
    if kind in (Kind.APPROVED, Kind.RETURNED):
        require(user, "manual.publish_edition", "approve or return a draft")
    elif not user.has_perm("manual.publish_edition"):
        require(user, "manual.change_edition", "submit a draft, or comment on one")
    edition = lock_edition(draft)
    if not edition.is_draft:
        raise ActionRefused(f"{edition.title} is already {edition.status}.")
    if kind in (Kind.COMMENTED, Kind.RETURNED) and not comment:
        raise ActionRefused("Write a comment first.")
    if kind != Kind.COMMENTED and edition.stamp != seen:
        raise ActionRefused("The draft has changed since you looked at it. Look over this page again.")
    if kind in (Kind.SUBMITTED, Kind.APPROVED) and errors_in(content_of(edition)):
        raise ActionRefused("The checks must find no errors first.")
    if kind == Kind.APPROVED:
        _check_approver(user, edition)
    step = ReviewStep.objects.create(
        edition=edition, kind=kind, user_id=user.pk, name=user.get_username(), comment=comment, stamp=edition.stamp
    )
    log(edition, user, ": ".join(filter(None, [step.get_kind_display(), comment])))
    return step


def _check_approver(user: Staff, draft: Edition) -> None:
    if not standing_of(draft).is_waiting:
        raise ActionRefused("It is not waiting for approval. It must be submitted first.")
    if draft.manual.needs_approval and user.pk in editors_of(draft):
        raise ActionRefused("You edited this draft, so another publisher must approve it.")
