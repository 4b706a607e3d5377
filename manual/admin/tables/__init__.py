"""The staff pages for an edition's tables. docs/editing-tables.md describes them."""

from manual.admin.tables import history, site  # noqa: F401
