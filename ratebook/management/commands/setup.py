"""`ratebook setup`: prepares the database, the bundled manuals and the first account."""

import secrets
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import BaseCommand, call_command
from django.db import connection, transaction

from manual.search.synonyms import seed_synonyms
from ratebook.bundled_manuals.loading import load_bundled
from ratebook.database import is_migrated, schema_transaction, setup_lock
from ratebook.home import store_secret_key
from ratebook.models import SharedKey, digest_of


class Command(BaseCommand):
    help = "Makes or upgrades the database and loads or corrects the bundled manuals. Never overwrites an edit."
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> None:
        with setup_lock():
            if not is_migrated():
                self.say(f"Setting up the database. The data folder is {settings.RATEBOOK_HOME}")
                with schema_transaction():
                    call_command("migrate", verbosity=0, interactive=False)
            if connection.vendor == "postgresql":
                self.share_secret_key()
            for name in settings.RATEBOOK_BUNDLED_MANUALS:
                for line in load_bundled(settings.RATEBOOK_FIXTURES / name):
                    self.say(line)
            seed_synonyms()
            self.create_admin()
            call_command("clearsessions")  # nothing else removes expired ones
        if options["verbosity"]:
            self.say("Ratebook is set up.")

    def say(self, words: str) -> None:
        self.stdout.write(words)
        self.stdout.flush()

    def share_secret_key(self) -> None:
        """A session made by one server is good on another only if both sign with one key."""
        given = settings.RATEBOOK_SECRET_KEY
        own = {"key": "" if given else settings.SECRET_KEY, "digest": digest_of(settings.SECRET_KEY)}
        shared, _ = SharedKey.objects.get_or_create(pk=1, defaults=own)
        if shared.digest == own["digest"]:
            return
        if shared.key and not given:
            store_secret_key(settings.RATEBOOK_HOME, shared.key)
            settings.SECRET_KEY = shared.key
            return
        SharedKey.objects.update(**own)
        self.stderr.write(
            "This server's secret key is not the one last used with this database, so everyone must sign in again. "
            "Give every server the same RATEBOOK_SECRET_KEY, or set it on none."
        )

    def create_admin(self) -> None:
        if User.objects.exists():
            return
        password = secrets.token_urlsafe(12)
        # Shown before the commit: a kill in between leaves no admin, never one whose password nobody saw.
        with transaction.atomic():
            User.objects.create_superuser("admin", password=password)
            self.say(f"Sign in as admin with the password {password}\nIt is shown only this once.")
