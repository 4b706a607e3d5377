"""Stores an imported document as a new draft."""

from django.db import IntegrityError, transaction

from manual.actions.base import ActionRefused, Staff, require
from manual.actions.start_draft import start_draft
from manual.editions import visible_manuals
from manual.folders.format import Parts
from manual.folders.parts import parts_of, store_parts
from manual.importing.earlier_edition import follow_earlier
from manual.models import Edition, Manual
from manual.sources.models import SourceDocument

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


def import_document(
    user: Staff | None, manual: Manual, slug: str, title: str, parts: Parts, pdf: SourceDocument | None = None
) -> Edition:
    """A new draft that holds what was read from a document, all or nothing. A command has no user.

    In a manual that has editions, it follows the latest: its slugs, roles, column names and plans.
    """
    if user:
        check_rights(user)
    check_free(manual, slug)
    earlier = _latest_edition(manual)
    if earlier:
        parts = follow_earlier(parts, parts_of(earlier))
    try:
        with transaction.atomic():
            if user:
                draft = start_draft(user, manual, slug, title, origin="Imported from a document")
            else:
                if manual.pk is None:
                    manual.save()
                draft = Edition.objects.create(manual=manual, slug=slug, title=title)
            Edition.objects.filter(pk=draft.pk).update(based_on=earlier)
            draft.history.update(based_on=earlier)  # publishing looks there for what a draft was started from
            draft.based_on = earlier
            store_parts(draft, parts)
            if pdf and not SourceDocument.objects.filter(manual=manual, digest=pdf.digest).exists():
                pdf.manual = manual
                pdf.save()
    except IntegrityError:
        raise ActionRefused(f"Someone has just added {manual.slug} {slug}. Choose another slug.") from None
    return draft


def _latest_edition(manual: Manual) -> Edition | None:
    for visible in visible_manuals(drafts=True, manual=manual.slug) if manual.pk else []:
        return (visible.timeline() or [visible.default()])[-1]
    return None
