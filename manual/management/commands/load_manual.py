"""`ratebook load_manual`: loads a manual folder."""

from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from manual.folders.format import MANUAL_FIELDS
from manual.folders.load import load_editions, renamed
from manual.folders.read import read_folder
from manual.management.base import RatebookCommand

MOST_CAUSES = 20


class Command(RatebookCommand):
    help = "Loads a manual folder. It never changes an edition that is already stored."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("folder", type=Path)
        parser.add_argument("--manual", metavar="SLUG", help="load it into this manual, which may be new")
        parser.add_argument("--edition", metavar="SLUG", help="give the edition this slug")
        parser.add_argument("--only", metavar="SLUG", help="load just this one of the folder's editions")
        parser.add_argument("--draft", action="store_true", help="publish nothing")

    def handle(self, *args: Any, **options: Any) -> None:
        folder = read_folder(options["folder"])
        folder = renamed(folder, only=options["only"], manual=options["manual"], edition=options["edition"])
        results = load_editions(folder, as_drafts=options["draft"])
        for edition, new, causes in results:
            name = f"{edition.manual.slug} {edition.slug}"
            if not new:
                self.stdout.write(f"{name} is already stored with the same contents ({edition.status}).")
            elif causes:
                self.stdout.write(f"Loaded {name} as a draft, although the folder says published:")
                for cause in causes[:MOST_CAUSES]:
                    self.stdout.write(f"  {cause}")
                if len(causes) > MOST_CAUSES:
                    self.stdout.write(f"  … and {len(causes) - MOST_CAUSES} more.")
            else:
                self.stdout.write(f"Loaded {name} ({edition.status}).")
        manual = results[0].edition.manual
        if kept := sorted(name for name in MANUAL_FIELDS if getattr(manual, name) != getattr(folder.manual, name)):
            self.stdout.write(f"The manual keeps its own {', '.join(kept)}. Change that in the admin.")
