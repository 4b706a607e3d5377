"""`ratebook export_manual`: writes editions as a manual folder."""

from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser

from manual.editions import visible_manual
from manual.folders.write import folder_of, write_folder
from manual.management.base import ManualCommand


class Command(ManualCommand):
    help = "Writes an edition as a manual folder, which load_manual reads."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("folder", type=Path, help="a new or empty folder")
        parser.add_argument("--all-editions", action="store_true", help="write every edition, drafts included")
        parser.add_argument("--overwrite", action="store_true", help="replace the manual that the folder holds")

    def handle(self, *args: Any, manual: str, folder: Path, edition: str | None, **options: Any) -> None:
        if edition and options["all_editions"]:
            raise CommandError("Give --edition or --all-editions, not both.")
        visible = visible_manual(manual, drafts=True)
        editions = visible.editions if options["all_editions"] else [visible.named(edition)]
        write_folder(folder_of(editions), folder, overwrite=options["overwrite"])
        self.stdout.write(f"Wrote {manual} {', '.join(each.slug for each in editions)} to {folder}.")
        if others := [each.slug for each in visible.editions if each not in editions]:
            self.stdout.write(f"Left out: {', '.join(others)}. To write those too, add --all-editions.")
