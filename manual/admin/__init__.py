"""The staff pages."""

from manual.admin import editions, manuals, notes, sections, users  # noqa: F401
