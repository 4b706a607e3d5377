"""Restores in one transaction: builds the tables as the backup had them, fills them, then upgrades them."""

import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from django.core.exceptions import ValidationError
from django.core.management import CommandError, call_command
from django.db import DataError, IntegrityError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.state import ProjectState
from django.db.models import Model

from ratebook.backups.format import (
    FORMAT_VERSION,
    MANIFEST,
    Manifest,
    ManifestHeader,
    StoredTable,
    member_of,
    stored_models,
)
from ratebook.backups.sequences import continue_after
from ratebook.database import database_name, schema_transaction, setup_lock

# What zipfile, json, pydantic and the fields raise for bytes that are not as they were written.
DAMAGE = (BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError, RuntimeError, OSError, ValidationError)


@contextmanager
def refusing(cause: str) -> Iterator[None]:
    try:
        yield
    except DAMAGE as error:
        raise CommandError(f"{cause} Nothing was changed.") from error


def restore_backup(path: Path, *, overwrite: bool) -> Manifest:
    with path.open("rb") as file:
        with refusing(f"{path} is not a Ratebook backup, or it is damaged."):
            archive = ZipFile(file)
            manifest = _read_manifest(archive)
        with setup_lock(), schema_transaction():
            _clear(overwrite)
            with refusing(f"{path} is damaged: its tables are not those that its manifest lists."):
                models = stored_models(_build_tables(manifest))
                if set(models) != set(manifest.tables):
                    raise KeyError
            for table, model in models.items():
                with refusing(f"{path} is damaged in its table {table}."), _rejections(table):
                    _fill(archive, model, manifest.tables[table])
            with _rejections("links between tables"):
                connection.check_constraints()
            call_command("migrate", verbosity=0, interactive=False)
    return manifest


def _read_manifest(archive: ZipFile) -> Manifest:
    text = archive.read(MANIFEST)
    header = ManifestHeader.model_validate_json(text)
    newer = f"A newer Ratebook made this backup (release {header.release}). Upgrade, then restore it."
    if header.version > FORMAT_VERSION:
        raise CommandError(newer)
    manifest = Manifest.model_validate_json(text)
    if unknown := set(manifest.migrations) - set(MigrationLoader(None).graph.nodes):
        app, name = min(unknown)
        raise CommandError(f"{newer} This release lacks the migration {app}.{name}.")
    if archive.testzip() or not manifest.tables:
        raise BadZipFile
    return manifest


def _clear(overwrite: bool) -> None:
    """By prefix, to take in a later release's tables too, and leave other programs' alone."""
    prefixes = ("django_", *(f"{app}_" for app in MigrationLoader(None).migrated_apps))
    tables = [table for table in connection.introspection.table_names() if table.startswith(prefixes)]
    with connection.cursor() as cursor:
        for table in {"auth_user", "manual_manual"}.intersection(tables):
            cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")
            if cursor.fetchall() and not overwrite:
                raise CommandError(
                    f"There is already data in {database_name()}, so nothing was changed. "
                    "Restore into an empty data folder or database, or add --overwrite to replace all of it."
                )
        for table in tables:
            cascade = " CASCADE" if connection.vendor == "postgresql" else ""
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")


def _build_tables(manifest: Manifest) -> ProjectState:
    executor = MigrationExecutor(connection)
    everything = executor.migration_plan(executor.loader.graph.leaf_nodes())
    plan = [
        (migration, backwards)
        for migration, backwards in everything
        if (migration.app_label, migration.name) in manifest.migrations
    ]
    return executor.migrate([], plan)


@contextmanager
def _rejections(place: str) -> Iterator[None]:
    try:
        yield
    except (DataError, IntegrityError) as error:
        raise CommandError(f"The database refused the backup's {place}: {error}\nNothing was changed.") from error


def _fill(archive: ZipFile, model: type[Model], stored: StoredTable) -> None:
    """Plain inserts, since saving a model would stamp it with today's date and add to its history."""
    by_column = {field.column: field for field in model._meta.local_concrete_fields}
    fields = [by_column[column] for column in stored.columns]
    name, *columns = map(connection.ops.quote_name, [model._meta.db_table, *stored.columns])
    insert = f"INSERT INTO {name} ({', '.join(columns)}) VALUES ({', '.join(['%s'] * len(columns))})"
    with archive.open(member_of(model._meta.db_table)) as lines, connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {name}")  # any rows that a migration made
        for line in lines:
            values = zip(fields, json.loads(line), strict=True)
            cursor.execute(insert, [field.get_db_prep_save(field.to_python(v), connection) for field, v in values])
    if model._base_manager.count() != stored.rows:
        raise ValueError("Rows are missing.")
    continue_after(model, stored.last_id)
