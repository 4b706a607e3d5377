"""Stores an imported document as a new draft."""

from django.db import IntegrityError, transaction

from manual.actions.base import ActionRefused, Staff, require
from manual.actions.start_draft import start_draft
from manual.folders.format import Parts
from manual.folders.parts import store_parts
from manual.models import Edition, Manual

RIGHTS = (
    "manual.view_edition",
    "manual.add_edition",
    "manual.add_section",
    "manual.add_table",
    "manual.add_sourcenote",
)


def check_rights(user: Staff) -> None:
    for right in RIGHTS:
        require(user, right, "import a document")


def check_free(manual: Manual, slug: str) -> None:
    if manual.pk and manual.editions.filter(slug=slug).exists():
        raise ActionRefused(
            f"{manual} already has an edition “{slug}”. An import never overwrites one: choose another slug."
        )


def import_document(user: Staff | None, manual: Manual, slug: str, title: str, parts: Parts) -> Edition:
    """A new draft that holds what was read from a document, all or nothing. A command has no user."""
    if user:
        check_rights(user)
    check_free(manual, slug)
    try:
        with transaction.atomic():
            if user:
                draft = start_draft(user, manual, slug, title, origin="Imported from a document")
            else:
                if manual.pk is None:
                    manual.save()
                draft = Edition.objects.create(manual=manual, slug=slug, title=title)
            store_parts(draft, parts)
    except IntegrityError:
        raise ActionRefused(f"Someone has just added {manual.slug} {slug}. Choose another slug.") from None
    return draft
