"""Forgiving search over an edition's sections and tables."""

from cells.matching.years import split_year
from manual.search.rows import find_rows
from manual.search.typed import MAX_QUERY_LENGTH, BadQuery, split_price

__all__ = ["MAX_QUERY_LENGTH", "BadQuery", "find_rows", "split_price", "split_year"]
