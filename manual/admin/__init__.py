"""The staff pages."""

from manual.admin import editions, manuals, notes, sections, tables, users  # noqa: F401
