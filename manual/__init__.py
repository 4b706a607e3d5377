"""Manuals and their editions: reading, search, lookups, the admin, publishing, import, export and printing."""
