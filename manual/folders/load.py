"""Stores a manual folder's editions."""

from django.db import transaction
from django.utils import timezone

from manual.folders.format import Folder, FolderError
from manual.models import Edition, Manual, Synonym
from manual.parts import store_parts


@transaction.atomic
def load_folder(folder: Folder) -> list[Edition]:
    """All or nothing. A stored edition is never overwritten."""
    details = folder.manual.model_dump(include={"title", "insurer", "line", "jurisdiction", "origin", "position"})
    manual, _ = Manual.objects.get_or_create(slug=folder.manual.slug, defaults=details)
    for terms in folder.manual.synonyms:
        if not manual.synonyms.filter(terms=terms).exists():
            Synonym.objects.create(manual=manual, terms=terms)
    loaded: dict[str, Edition] = {}
    for record in folder.manual.editions:
        if manual.editions.filter(slug=record.slug).exists():
            raise FolderError([f"{manual} already has an edition “{record.slug}”."])
        fields = record.model_dump(exclude={"status", "based_on", "without"})
        edition = Edition.objects.create(manual=manual, based_on=loaded.get(record.based_on), **fields)
        store_parts(edition, folder.parts[record.slug])
        if record.status != Edition.Status.DRAFT:
            edition.status, edition.published_at = record.status, timezone.now()
            edition.save()
        loaded[record.slug] = edition
    return list(loaded.values())
