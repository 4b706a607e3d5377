"""`ratebook import_document`: starts a draft from a document."""

import sys
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import CommandError, CommandParser

from cells.spellings import first_few, printable, quoted
from manual.actions.base import ActionRefused
from manual.actions.import_document import check_free, import_document
from manual.editions import visible_manual
from manual.importing.limits import MAX_PDF_BYTES, DocumentError
from manual.importing.pairing import unmatched
from manual.importing.stages import read_document
from manual.management.base import RatebookCommand
from manual.models import Manual, slug_field
from manual.reading import Reading


class Command(RatebookCommand):
    help = "Turns a PDF, a Markdown, plain text or Word (.docx) file, or a workbook, into a draft edition."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--manual", required=True, help="the manual's slug; a new one is created")
        parser.add_argument("--edition", required=True, help="a slug for the new draft")
        parser.add_argument("--title", default="", help="a new manual's title; otherwise the document's own")
        parser.add_argument("--dry-run", action="store_true", help="print the preview and save nothing")

    def handle(self, *args: Any, file: Path, edition: str, title: str, dry_run: bool, **options: Any) -> None:
        for flag, slug in (("--manual", options["manual"]), ("--edition", edition)):
            try:
                slug_field().clean(slug, None)
            except ValidationError:
                raise CommandError(f"{flag}: Use up to 100 lower-case letters, digits and hyphens.") from None
        manual = Manual.objects.filter(slug=options["manual"]).first() or Manual(slug=options["manual"])
        try:
            check_free(manual, edition)
            with file.open("rb") as opened:
                data = opened.read(MAX_PDF_BYTES + 1)
            preview = read_document(file.name, data, self._show_progress)
            if dry_run:
                self.stdout.write("\n".join([*preview.lines(), "\nThis was a dry run: nothing was saved."]))
                return
            manual.title = manual.title or (title or preview.title)[:200]
            draft = import_document(None, manual, edition, edition, preview.parts, preview.pdf(data))
        except DocumentError as error:
            raise CommandError(f"{file.name}: {error}") from None
        except ActionRefused as error:
            raise CommandError(str(error)) from None
        self.stdout.write(f"Imported {manual.slug} {edition} (draft): {preview.summary}")
        for each in unmatched(Reading(visible_manual(manual.slug, drafts=True), draft, named=True)):
            titles = first_few(list(map(quoted, each["missing"].values())), 20)
            self.stdout.write(f"Earlier {each['kind']}s with no match, to pair in the admin: {printable(titles)}.")
        if preview.flags:
            self.stdout.write(f"To list them, run: ratebook check_manual {manual.slug} --edition {edition}")

    def _show_progress(self, share: float, doing: str) -> None:
        if sys.stderr.isatty():
            self.stderr.write(f"{doing:<60}\r", str, ending="")
