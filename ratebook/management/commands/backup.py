"""`ratebook backup`: writes everything stored to one file."""

from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser

from manual.management.base import RatebookCommand
from ratebook.backups.write import write_backup
from ratebook.database import is_migrated
from ratebook.home import KEY_FILE, private_file


class Command(RatebookCommand):
    help = "Writes everything stored to one file. The site can keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="the file to write, such as ratebook-backup.zip")
        parser.add_argument("--overwrite", action="store_true", help="replace the file if it exists")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        target = file.expanduser().resolve()
        if target.parent == settings.RATEBOOK_HOME and target.name.startswith(("ratebook.sqlite3", KEY_FILE)):
            raise CommandError(f"{file} is one of the site's own files. Choose another name.")
        if target.exists() and not target.is_file():
            raise CommandError(f"{file} is a folder or a device. Name a file, such as ratebook-backup.zip.")
        if target.exists() and not overwrite:
            raise CommandError(f"{file} already exists. Choose another name, or add --overwrite.")
        is_migrated()  # an older database is fine, but a newer one has tables that this release would miss
        try:
            with private_file(target) as opened:
                manifest = write_backup(opened)
        except OSError as error:
            raise CommandError(f"Cannot write {file}: {error.strerror}.") from None
        self.stdout.write(f"Backed up {manifest.summary()} to {file}")
