from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from manual.folders.load import load_folder
from manual.folders.read import read_folder
from manual.management.base import RatebookCommand


class Command(RatebookCommand):
    help = "Loads a manual folder."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("folder", type=Path)

    def handle(self, *args: Any, folder: Path, **options: Any) -> None:
        for edition in load_folder(read_folder(folder)):
            self.stdout.write(f"Loaded {edition.manual.slug} {edition.slug} ({edition.status}).")
