"""Stores a manual folder's editions. A stored edition is never changed."""

from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from cells.spellings import first_few, quoted
from manual.checks import errors_in
from manual.content import Content
from manual.folders.format import MANUAL_FIELDS, EditionRecord, Folder, FolderError
from manual.folders.parts import parts_of, store_parts
from manual.models import Edition, Manual, Synonym, slug_validator


class Loaded(NamedTuple):
    edition: Edition
    new: bool
    held_back: list[str]  # why it is a draft, when the folder says published


def load_folder(folder: Folder) -> list[Edition]:
    """For a folder that is known to pass the checks, such as a bundled one."""
    return [loaded.edition for loaded in load_editions(folder, check=False)]


@transaction.atomic
def load_editions(folder: Folder, *, check: bool = True, as_drafts: bool = False) -> list[Loaded]:
    """All or nothing. An edition that the manual already has, with the same contents, is passed over."""
    details = folder.manual.model_dump(include=MANUAL_FIELDS)
    manual, _ = Manual.objects.get_or_create(slug=folder.manual.slug, defaults=details)
    for terms in folder.manual.synonyms:
        if not manual.synonyms.filter(terms=terms).exists():
            Synonym.objects.create(manual=manual, terms=terms)
    earlier = {edition.slug: edition for edition in manual.editions.all()}
    results = []
    for record in folder.manual.editions:
        fields = record.model_dump(exclude={"status", "based_on", "corrects", "without"})
        stored = earlier.get(record.slug)
        if stored:
            _require_same(stored, record, folder)
            results.append(Loaded(stored, False, []))
            continue
        if any(other.title == record.title for other in earlier.values()):
            fields["title"] = f"{record.title[:95]} ({record.slug})"
        edition = Edition.objects.create(
            manual=manual,
            based_on=manual.editions.filter(slug=record.based_on).first(),
            corrects=manual.editions.filter(slug=record.corrects).first(),
            **fields,
        )
        store_parts(edition, folder.parts[record.slug])
        status = Edition.Status.DRAFT if as_drafts else record.status
        causes = _obstacles(edition, [*earlier.values()]) if check and status == Edition.Status.PUBLISHED else []
        if status != Edition.Status.DRAFT and not causes:
            edition.status, edition.published_at = status, timezone.now()
            edition.save()
        results.append(Loaded(edition, True, causes))
    return results


def _obstacles(draft: Edition, others: list[Edition]) -> list[str]:
    rivals = [
        f"It has the same effective date as the published edition “{other.slug}”, and would take its place."
        for other in others
        if other.status == Edition.Status.PUBLISHED and draft.effective_date
        if other.effective_date == draft.effective_date
    ]
    return rivals + [str(fault) for fault in errors_in(Content(draft))]


def _require_same(stored: Edition, record: EditionRecord, folder: Folder) -> None:
    """Stores the folder's version for a moment, so that both are compared in the same form."""
    with transaction.atomic():
        trial = Edition.objects.create(manual=stored.manual, slug=f"_{stored.pk}")
        store_parts(trial, folder.parts[record.slug])
        ours, theirs = vars(parts_of(stored)), vars(parts_of(trial))
        transaction.set_rollback(True)
    differing = [name for name in ("effective_date", "renewal_date") if getattr(stored, name) != getattr(record, name)]
    for kind in ours:
        slugs = sorted(ours[kind] | theirs[kind])
        differing += [f"{kind}/{slug}" for slug in slugs if ours[kind].get(slug) != theirs[kind].get(slug)]
    if differing:
        raise FolderError(
            [
                f"{stored.manual.slug} already has a {stored.status} edition “{stored.slug}”, "
                f"and the folder’s differs in {first_few(differing, 5)}. Nothing was loaded.",
                "To load it beside that one, give it a new slug with --edition"
                + (f" and pick it with --only {record.slug}." if len(folder.parts) > 1 else "."),
            ]
        )


def renamed(
    folder: Folder, *, only: str | None = None, manual: str | None = None, edition: str | None = None
) -> Folder:
    """One edition of the folder, or all, under other slugs."""
    for slug in filter(None, (manual, edition)):
        try:
            slug_validator(slug if len(slug) <= 100 else "")
        except ValidationError as error:
            raise FolderError([f"{quoted(slug)} is not a slug of up to 100 characters. {error.message}"]) from None
    records, parts = folder.manual.editions, folder.parts
    only = only or (edition if edition in parts else None)
    if (only and only not in parts) or (edition and not only and len(parts) > 1):
        raise FolderError([f"Pick one of the folder’s editions with --only: {', '.join(parts)}."])
    if only or edition:
        record = next(record for record in records if only in (None, record.slug))
        slug = edition or record.slug
        based_on = record.based_on if slug == record.slug else record.slug
        records, parts = [record.model_copy(update={"slug": slug, "based_on": based_on})], {slug: parts[record.slug]}
    return Folder(folder.manual.model_copy(update={"slug": manual or folder.manual.slug, "editions": records}), parts)
