"""Starts a draft, empty or as a copy of another edition."""

from django.contrib.admin.models import ADDITION
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction

from manual.actions.base import ActionRefused, Staff, lock_edition, log, require, sign_history
from manual.folders.parts import parts_of, store_parts
from manual.models import Edition, Manual


@transaction.atomic
def start_draft(
    user: Staff, manual: Manual, slug: str, title: str, source: Edition | None = None, origin: str = "Started empty"
) -> Edition:
    """A copy of everything in `source`, or else an empty draft. A new manual is saved with its first draft."""
    require(user, "manual.add_edition", "start a draft")
    if manual.pk is None:
        require(user, "manual.add_manual", "add a manual")
        sign_history(manual, user, "Added")
        manual.save()
    draft = Edition(manual=manual, slug=slug, title=title, based_on=source)
    words = f"Started from {source.title}" if source else origin
    sign_history(draft, user, words)
    try:
        draft.clean_fields()
        draft.save()
    except ValidationError as error:
        raise ActionRefused(" ".join(error.messages)) from None
    except IntegrityError:
        raise ActionRefused(f"{manual} already has an edition “{slug}”.") from None
    if source:
        store_parts(draft, parts_of(lock_edition(source)))
    log(draft, user, words, ADDITION)
    return draft
