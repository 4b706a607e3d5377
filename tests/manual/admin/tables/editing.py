from django.core.files.uploadedfile import SimpleUploadedFile

from manual.admin.navigation import admin_url
from manual.models import Table
from tests.manual.admin.pages import fresh, page_of, visit


def cells(table):
    """Its stored rows as lines of text."""
    stored = fresh(table)
    return [",".join(row.get(c["name"], "") for c in stored.columns if "formula" not in c) for row in stored.rows]


def open_page(user, table, name, query):
    return visit(user, f"{admin_url(Table, name, table.pk)}?{query}")


def as_file(text, name="rates.csv"):
    return SimpleUploadedFile(name, text if isinstance(text, bytes) else text.encode())


def upload(user, table, text, name="rates.csv", **fields):
    return page_of(user, table, "upload").submit(file=as_file(text, name), **fields)


def download(user, table, kind):
    return b"".join(user.client.get(admin_url(Table, "download", table.pk, kind)).streaming_content)


def change_behind(table, position, **cells):
    """Someone else's save."""
    stored = fresh(table)
    stored.rows[position] |= cells
    stored.save()
