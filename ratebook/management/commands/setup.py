import secrets
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import BaseCommand, call_command
from filelock import FileLock

from manual.folders.load import load_folder
from manual.folders.read import read_folder
from manual.models import Manual


class Command(BaseCommand):
    help = "Migrates, and loads the bundled manuals that are missing. Safe to repeat; never overwrites an edit."

    def handle(self, *args: Any, **options: Any) -> None:
        with FileLock(settings.RATEBOOK_HOME / "setup.lock"):
            call_command("migrate", verbosity=0, interactive=False)
            for path in sorted(settings.RATEBOOK_FIXTURES.glob("*/manual.yaml")):
                if not Manual.objects.filter(slug=path.parent.name).exists():
                    load_folder(read_folder(path.parent))
                    self.stdout.write(f"Loaded {path.parent.name}.")
            if not User.objects.exists():
                password = secrets.token_urlsafe(12)
                User.objects.create_superuser("admin", password=password)
                self.stdout.write(f"Sign in as admin with the password {password}\nIt is shown only this once.")
