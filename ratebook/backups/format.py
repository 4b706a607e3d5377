"""A backup is a zip of manifest.json and one JSON Lines file a table, with a list of values on each line."""

from base64 import b64encode
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, Literal
from uuid import UUID

from django.db.migrations.state import ProjectState
from django.db.models import Model
from django.template.defaultfilters import pluralize
from django.utils.duration import duration_iso_string
from pydantic import BaseModel

MANIFEST = "manifest.json"
FORMAT_VERSION = 1
LEFT_OUT = (
    # With these, whoever found the file could pass for a signed-in user.
    "django_session",
    "ratebook_sharedkey",
    # Long jobs run again when they are next asked for.
    "ratebook_jobs_jobrun",
    "django_tasks_database_dbtaskresult",
)


class StoredTable(BaseModel):
    columns: list[str]
    rows: int
    last_id: int | None  # the highest key ever given out: a reused key would inherit a deleted record's history


class ManifestHeader(BaseModel):
    """The part of the manifest that every version of the format keeps."""

    format: Literal["ratebook-backup"]
    version: int
    release: str


class Manifest(ManifestHeader):
    made_at: datetime
    migrations: list[tuple[str, str]]
    tables: dict[str, StoredTable]

    def summary(self) -> str:
        names = {"manual_manual": "manual", "manual_edition": "edition", "auth_user": "account"}
        counts = {name: self.tables[table].rows for table, name in names.items() if table in self.tables}
        words = ", ".join(f"{count:,} {name}{pluralize(count)}" for name, count in counts.items())
        return f"{sum(table.rows for table in self.tables.values()):,} records ({words})"


def member_of(table: str) -> str:
    return f"tables/{table}.jsonl"


def stored_models(state: ProjectState) -> dict[str, type[Model]]:
    """The models as they were at those migrations, by table."""
    models = state.apps.get_models(include_auto_created=True)
    kept = (model for model in models if model._meta.managed and not model._meta.proxy)
    return {model._meta.db_table: model for model in kept if model._meta.db_table not in LEFT_OUT}


def as_json_text(value: Any) -> str:
    """What JSON lacks, as text that the field's to_python reads back exactly."""
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    if isinstance(value, Decimal | UUID):
        return str(value)
    raise TypeError(f"A backup cannot hold a {type(value).__name__}.")
