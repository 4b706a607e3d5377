"""Tells a full disk or a database that is down from a fault in the code, and keeps what the person typed."""

import errno
import sqlite3

import psycopg
from django.core.exceptions import BadRequest, SuspiciousOperation
from django.http import HttpRequest
from django.http.multipartparser import MultiPartParserError

DISK_FULL = "the disk is full"
DISK_FAULT = "the disk cannot be read or written"
DATABASE_DOWN = "the database does not answer"
DATABASE_BUSY = "the database is busy"
DATABASE_READ_ONLY = "the database takes no changes"
SQLITE_CAUSES = {
    sqlite3.SQLITE_FULL: DISK_FULL,
    sqlite3.SQLITE_IOERR: "the disk is full or failing",  # a full disk often gives only this
    sqlite3.SQLITE_CANTOPEN: DATABASE_DOWN,
    sqlite3.SQLITE_BUSY: DATABASE_BUSY,
    sqlite3.SQLITE_READONLY: DATABASE_READ_ONLY,
}
# By the start of the SQLSTATE code.
POSTGRESQL_CAUSES = {
    "53100": DISK_FULL,
    "53": DATABASE_BUSY,
    "08": DATABASE_DOWN,
    "57P": DATABASE_DOWN,
    "58": DISK_FAULT,
    "25006": DATABASE_READ_ONLY,
}


def outage_behind(error: BaseException | None) -> str:
    """The cause in words, or "" if it is no outage. Django wraps a driver's errors, and one failure brings on more."""
    seen = set()
    while error is not None and id(error) not in seen:
        if cause := _outage(error):
            return cause
        seen.add(id(error))
        error = error.__cause__ or error.__context__
    return ""


def _outage(error: BaseException) -> str:
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return DISK_FULL
    if isinstance(error, FileNotFoundError) and "No usable temporary directory" in str(error):
        return DISK_FULL
    if isinstance(error, sqlite3.Error):
        return SQLITE_CAUSES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, "")
    if isinstance(error, psycopg.Error) and error.sqlstate:
        return next((cause for code, cause in POSTGRESQL_CAUSES.items() if error.sqlstate.startswith(code)), "")
    return DATABASE_DOWN if isinstance(error, psycopg.OperationalError) else ""


def typed_fields(request: HttpRequest) -> list[tuple[str, str]]:
    """What a form sent, if a page can send it all again: no file, and no password to leave lying in the page."""
    try:
        fields, has_files = request.POST, bool(request.FILES)
    except (OSError, BadRequest, MultiPartParserError, SuspiciousOperation):
        return []
    if has_files or any("password" in name for name in fields):
        return []
    return [(name, value) for name, values in fields.lists() for value in values]
