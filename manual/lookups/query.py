"""What a query string asks of a table."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import TypeVar

from cells.matching.years import split_year
from cells.spellings import SpellingError, read_boolean, read_number, read_whole_number
from manual.lookups.first_format import FACTS
from manual.models import Table
from manual.registry import Fact, LookupFacts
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
    def read(cls, query: Mapping[str, str], role: str = "", facts: LookupFacts = FACTS) -> "Asked":
        """Raises BadQuery. For rate groups, a year or a price among the words wins over its own field."""
        only = {name.removeprefix(ONLY): checked(query[name]) for name in query if name.startswith(ONLY)}
        asked = cls(checked(query.get("q", "")), {k: v for k, v in only.items() if v}, query.get("sort", ""))
        asked.row = query.get("row", "") if "." in query.get("row", "") else ""
        if role == Table.Role.RATE_GROUPS:
            asked._read_facts(query, facts)
        return asked

    def _read_facts(self, query: Mapping[str, str], facts: LookupFacts) -> None:
        if facts.band:
            self.words, price = split_price(self.words)
            self.list_price = price if price is not None else _field(query, facts.band, _price)
            if self.list_price is not None and self.list_price < 1:
                raise BadQuery(f"{_short(facts.band)}: give $1 or more.")
        if facts.column:
            self.words, year = split_year(self.words)
            self.year = year or _field(query, facts.column, lambda text: int(read_whole_number(text)))
            if self.year is not None and self.year not in YEARS:
                raise BadQuery(f"{_short(facts.column)}: give four digits, from {YEARS[0]} to {YEARS[-1]}.")
        if facts.band_only:
            self.heavy = bool(_field(query, facts.band_only, read_boolean))

    @cached_property
    def synonyms(self) -> Synonyms:
        return current_synonyms()


def _price(text: str) -> Decimal:
    rest, price = split_price(text)
    return read_number(text) if rest or price is None else price


def _field(query: Mapping[str, str], fact: Fact, read: Callable[[str], T]) -> T | None:
    typed = checked(query.get(fact.name, ""))
    try:
        return read(typed) if typed else None
    except SpellingError as error:
        raise BadQuery(f"{_short(fact)}: {error}") from None


def _short(fact: Fact) -> str:
    return fact.words.capitalize()
