"""What a query string asks of a table."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import TypeVar

from cells.matching.years import split_year
from cells.spellings import SpellingError, read_boolean, read_number, read_whole_number
from manual.models import Table
from manual.search.synonyms import Synonyms, current_synonyms
from manual.search.typed import BadQuery, checked, split_price

ONLY = "only."  # only.COLUMN=VALUE keeps the rows that hold the value
YEARS = range(1900, 2101)
T = TypeVar("T")


@dataclass
class Asked:
    words: str = ""
    only: dict[str, str] = field(default_factory=dict)
    sort: str = ""  # a column's name, after a minus sign for highest first
    year: int | None = None
    list_price: Decimal | None = None
    heavy: bool = False
    row: str = ""  # TABLE.ANCHOR: this row alone

    @classmethod
    def read(cls, query: Mapping[str, str], role: str = "") -> "Asked":
        """Raises BadQuery. For rate groups, a year or a price among the words wins over its own field."""
        only = {name.removeprefix(ONLY): checked(query[name]) for name in query if name.startswith(ONLY)}
        asked = cls(checked(query.get("q", "")), {k: v for k, v in only.items() if v}, query.get("sort", ""))
        asked.row = query.get("row", "") if "." in query.get("row", "") else ""
        if role == Table.Role.RATE_GROUPS:
            asked.words, price = split_price(asked.words)
            asked.words, year = split_year(asked.words)
            asked.year = year or _field(query, "model_year", "Model year", lambda text: int(read_whole_number(text)))
            asked.list_price = price if price is not None else _field(query, "list_price", "List price", _price)
            asked.heavy = bool(_field(query, "heavy", "Heavy", read_boolean))
            if asked.year is not None and asked.year not in YEARS:
                raise BadQuery(f"Model year: give four digits, from {YEARS[0]} to {YEARS[-1]}.")
            if asked.list_price is not None and asked.list_price < 1:
                raise BadQuery("List price: give $1 or more.")
        return asked

    @cached_property
    def synonyms(self) -> Synonyms:
        return current_synonyms()


def _price(text: str) -> Decimal:
    rest, price = split_price(text)
    return read_number(text) if rest or price is None else price


def _field(query: Mapping[str, str], name: str, label: str, read: Callable[[str], T]) -> T | None:
    typed = checked(query.get(name, ""))
    try:
        return read(typed) if typed else None
    except SpellingError as error:
        raise BadQuery(f"{label}: {error}") from None
