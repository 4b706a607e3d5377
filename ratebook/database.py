"""The state of the database's tables, and changing them all at once or not at all."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.management import CommandError
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock

SETUP_LOCK = int.from_bytes(b"ratebook")  # PostgreSQL names an advisory lock by a number


@contextmanager
def setup_lock() -> Iterator[None]:
    """One setup or restore at a time on a database. The lock goes with the process, however that ends."""
    if connection.vendor == "sqlite":
        with FileLock(settings.RATEBOOK_HOME / "setup.lock"):
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [SETUP_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [SETUP_LOCK])


@contextmanager
def schema_transaction() -> Iterator[None]:
    """Django commits some migrations before it records them, so a kill between the two would block every later start.

    SQLite can alter tables in a transaction only if its foreign key checks were switched off beforehand.
    """
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield


def is_migrated() -> bool:
    """Raises CommandError for a database that a later release has upgraded."""
    executor = MigrationExecutor(connection)
    loader = executor.loader
    replaced = {key for migration in loader.replacements.values() for key in migration.replaces}
    for app, name in sorted(set(loader.applied_migrations) - set(loader.disk_migrations) - replaced):
        if app in loader.migrated_apps:
            raise CommandError(
                f"A newer Ratebook has upgraded this database (migration {app}.{name}). "
                "Install that release again, or restore a backup from before the upgrade."
            )
    return not executor.migration_plan(loader.graph.leaf_nodes())


def database_name() -> str:
    details = connection.settings_dict
    if connection.vendor == "sqlite":
        return str(details["NAME"])
    return f"the PostgreSQL database “{details['NAME']}” in DATABASE_URL"
