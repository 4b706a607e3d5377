"""Brings a site's copy of a bundled manual up to the one that this release ships."""

from hashlib import sha256
from pathlib import Path

from django.db import transaction

from manual.folders.load import load_folder
from manual.folders.read import read_folder
from manual.models import Manual
from ratebook.bundled_manuals.corrections import correct
from ratebook.models import BundledManual


def load_bundled(path: Path) -> list[str]:
    """All or nothing. Returns what to tell the operator, which is nothing if the site is up to date."""
    digest = folder_digest(path)
    bundled = BundledManual.objects.filter(folder=path.name).first()
    if bundled and bundled.digest == digest:
        return []
    folder = read_folder(path)
    with transaction.atomic():
        if bundled:
            bundled.digest = digest
            bundled.save()
            return correct(bundled, folder)
        if own := Manual.objects.filter(slug=path.name).first():
            # With no editions on record it is never corrected, since it is the site's own work.
            BundledManual.objects.create(folder=path.name, manual=own, digest=digest)
            return []
        editions = load_folder(folder)
        bundled = BundledManual.objects.create(folder=path.name, manual=editions[0].manual, digest=digest)
        for edition in editions:
            bundled.editions.create(slug=edition.slug, edition=edition)
    return [f"Loaded {path.name}."]


def folder_digest(path: Path) -> str:
    """Every start asks, and this is much quicker than reading the folder as a manual."""
    digest = sha256()
    for file in sorted(path.rglob("*.*")):
        digest.update(file.relative_to(path).as_posix().encode())
        digest.update(file.read_bytes())
    return digest.hexdigest()
