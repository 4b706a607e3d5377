"""Publishes a draft that passes the checks."""

from datetime import date
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from manual.actions.base import ActionRefused, Staff, lock_edition, log, require, sign_history
from manual.approvals.standing import standing_of
from manual.checks import errors_in
from manual.content import Content
from manual.editions import dates_of
from manual.models import Edition


@transaction.atomic
def publish(
    user: Staff, draft: Edition, seen: UUID, effective_date: date | None, renewal_date: date | None = None
) -> Edition:
    """Publish the contents that had the stamp `seen`. With no date, the edition is a proposal."""
    require(user, "manual.publish_edition", "publish an edition")
    edition = lock_edition(draft)
    if not edition.is_draft:
        raise ActionRefused(f"{edition.title} is already {edition.status}.")
    if edition.stamp != seen:
        raise ActionRefused("The draft has changed since you looked at it. Look at what changed, then publish again.")
    approval = standing_of(edition)
    if edition.manual.needs_approval and not (approval.is_approved and approval.is_independent):
        raise ActionRefused(f"This manual's drafts need approval by someone who did not edit them. {approval.words}")
    if renewal_date and not effective_date:
        raise ActionRefused("A renewal date needs a new business date too.")
    content = Content(edition)  # read while the edition is locked, so these are the contents that go out
    if not (content.nodes or content.grids or content.plans):
        raise ActionRefused("The draft is empty.")
    if errors := errors_in(content):
        raise ActionRefused(f"The checks must pass first. The {errors[0].part} “{errors[0].slug}”: {errors[0].message}")
    edition.status = Edition.Status.PUBLISHED
    edition.effective_date = effective_date
    edition.renewal_date = renewal_date
    edition.published_at = timezone.now()
    edition.published_by_id = user.pk
    words = f"Published, {dates_of(edition)}"
    if approval.is_approved:
        words += f". {approval.last}"
    sign_history(edition, user, words)
    edition.save()
    log(edition, user, words)
    return edition
