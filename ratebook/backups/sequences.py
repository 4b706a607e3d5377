"""The counter that gives a table's next key, on either database."""

from django.db import connection
from django.db.models import Max, Model


def last_id(model: type[Model]) -> int | None:
    if model._meta.auto_field is None:
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        else:
            names = [model._meta.db_table, model._meta.auto_field.column]
            cursor.execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s)::regclass)", names)
        return cursor.fetchone()[0]


def continue_after(model: type[Model], last: int | None) -> None:
    if model._meta.auto_field is None:
        return
    table = model._meta.db_table
    highest_stored = model._base_manager.aggregate(top=Max("pk", default=0))["top"]
    last = max(last or 0, highest_stored)
    if not last:
        return
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last])
        else:
            names = [table, model._meta.auto_field.column]
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [*names, last])
