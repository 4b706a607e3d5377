"""The staff pages for an edition's tables. docs/editing-tables.md describes them."""
