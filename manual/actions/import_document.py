from django.db import IntegrityError, transaction

from manual.actions.base import Refused, Staff, require
from manual.actions.start_draft import start_draft
from manual.folders.format import Parts
from manual.models import Edition, Manual
from manual.parts import store_parts

RIGHTS = ("manual.add_edition", "manual.add_section", "manual.add_table", "manual.add_sourcenote")


def check_free(manual: Manual, slug: str) -> None:
    if manual.pk and manual.editions.filter(slug=slug).exists():
        raise Refused(f"{manual} already has an edition “{slug}”. An import never overwrites one: choose another slug.")


def import_document(user: Staff, manual: Manual, slug: str, title: str, parts: Parts) -> Edition:
    """A new draft that holds what was read from a document, all or nothing."""
    for right in RIGHTS:
        require(user, right, "import a document")
    check_free(manual, slug)
    try:
        with transaction.atomic():
            draft = start_draft(user, manual, slug, title, origin="Imported from a document")
            store_parts(draft, parts)
    except IntegrityError:
        raise Refused(f"Someone has just added a manual “{manual.slug}”. Try again.") from None
    return draft
