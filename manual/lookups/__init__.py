"""Filters and sorts a table or a lookup from a query string. Pages, PDFs and the API all come here."""

from manual.lookups.query import Asked
from manual.lookups.selection import Selection, select_lookup, select_rows

__all__ = ["Asked", "Selection", "select_lookup", "select_rows"]
