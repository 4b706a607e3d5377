"""`ratebook restore`: fills a database from a backup."""

from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from ratebook.backups.read import restore_backup
from ratebook.database import database_name


class Command(BaseCommand):
    help = "Fills an empty data folder or database from a backup."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="a file that `ratebook backup` wrote")
        parser.add_argument("--overwrite", action="store_true", help="replace everything that is stored now")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        try:
            manifest = restore_backup(file.expanduser(), overwrite=overwrite)
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from None
        made = f"{timezone.localtime(manifest.made_at):%Y-%m-%d %H:%M %Z}"
        self.stdout.write(f"Restored {manifest.summary()}, as of {made}, into {database_name()}")
