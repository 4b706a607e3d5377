"""The base classes of Ratebook's commands."""

import os
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import connection

from manual.editions import NotFound
from manual.folders.format import FolderError
from manual.models import Edition


class RatebookCommand(BaseCommand):
    """Turns the faults that users cause into a message rather than a traceback."""

    requires_system_checks: list[str] = []

    def execute(self, *args: Any, **options: Any) -> Any:
        if Edition._meta.db_table not in connection.introspection.table_names():
            raise CommandError("The data folder is not set up yet. Run: ratebook setup")
        try:
            return super().execute(*args, **options)
        except (NotFound, FolderError) as error:
            raise CommandError(str(error)) from None
        except BrokenPipeError:
            raise
        except OSError as error:
            if error.filename:
                raise CommandError(f"{error.strerror}: {error.filename}") from None
            raise CommandError(error.strerror or str(error)) from None


class ManualCommand(RatebookCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("manual", help="the manual's slug")
        parser.add_argument("--edition", help="an edition's slug, a draft included; otherwise the date picks it")


def check_writable(path: Path) -> None:
    """Before long work whose result would be lost."""
    if path.is_dir() or not path.parent.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise CommandError(f"Cannot write {path}. Name a file in a folder that exists and that you may write to.")
