"""A table in memory, with its rows found by key."""

import re
import zlib
from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any, TypeVar

from cells.columns import Cell, Column
from cells.figures import OPEN_END, Band, plain, read_band
from cells.spellings import SpellingError, fold, read_number

Row = dict[str, str]  # stored text by column name; an empty cell is left out
T = TypeVar("T")


@dataclass(eq=False)
class Grid:
    slug: str
    title: str
    columns: list[Column]
    rows: list[Row]
    across: list[str] = field(default_factory=list)
    role: str = ""
    _kept: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    def kept(self, key: Hashable, build: Callable[[], T]) -> T:
        """Something costly that is made from this table, such as an index of its words."""
        if key not in self._kept:
            self._kept[key] = build()
        return self._kept[key]

    @cached_property
    def column(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def keys(self) -> list[Column]:
        return [column for column in self.columns if column.key]

    @cached_property
    def numbered(self) -> dict[Decimal, Column]:
        """The columns whose label is a number, such as 2021 or $1,000,000. One that two labels share picks neither."""
        labelled: dict[Decimal, list[Column]] = {}
        for column in self.columns:
            number = _as_key(column.label, numeric=True)
            if not column.key and isinstance(number, Decimal):
                labelled.setdefault(number, []).append(column)
        return {number: columns[0] for number, columns in labelled.items() if len(columns) == 1}

    def column_for(self, number: Decimal) -> Column | None:
        """The column that is labelled with this number, or the open-ended one that it lies beyond."""
        if number in self.numbered or not self.numbered:
            return self.numbered.get(number)
        end = self.numbered.get(min(max(number, min(self.numbered)), max(self.numbered)))
        return end if end and end.open_ended else None

    def having(self, purpose: str) -> list[Column]:
        return [column for column in self.columns if column.purpose == purpose]

    def value(self, row: Row, name: str) -> Cell:
        return self.column[name].value(row.get(name, ""))

    def show(self, row: Row, name: str) -> str:
        return self.column[name].show(row.get(name, ""))

    def row_title(self, row: Row) -> str:
        if titles := self.having("title") or [key for key in self.keys if key.type == "text"]:
            return " ".join(filter(None, (self.show(row, column.name) for column in titles)))
        return self.describe_keys(row)

    def describe_keys(self, row: Row) -> str:
        return ", ".join(f"{c.heading} {self.show(row, c.name)}" for c in self.keys or self.columns[:1])

    def identity(self, row: Row) -> tuple[Hashable, ...]:
        """Equal for two rows that have the same keys, in this edition or another."""
        values = (self.value(row, column.name) for column in self.keys or self.columns)
        return tuple(fold(value) if isinstance(value, str) else value for value in values)

    def anchor(self, row: Row) -> str:
        """A row's name in URLs. It comes from the keys, so it survives sorting and new editions."""
        keys = "_".join(row.get(column.name, "") for column in self.keys or self.columns).lower()
        words = re.sub(r"[^a-z0-9_]+", "-", keys)[:60]
        return words if words == keys.replace(" ", "-") else f"{words.strip('-')}-{zlib.crc32(keys.encode()):08x}"

    @cached_property
    def anchors(self) -> dict[str, Row]:
        return {self.anchor(row): row for row in self.rows}

    def as_keys(self, keys: Sequence[Any]) -> list[Hashable]:
        """In the form that `identity` gives."""
        return [_as_key(key, numeric) for key, numeric in zip(keys, self._numeric_keys, strict=True)]

    @cached_property
    def shared_end(self) -> str:
        return next((key.shared_end for key in self.keys if key.type == "range"), "")

    def share_an_end(self, lower: Band, upper: Band) -> bool:
        return bool(self.shared_end) and lower.high == upper.low and lower != upper

    def find(self, keys: Sequence[Any]) -> Row | None:
        """The row with these keys. A range key takes a number. Raises AmbiguousKeys when two rows fit."""
        wanted = self.as_keys(keys)
        if self._range_position is None:
            rows = self._by_key.get(tuple(wanted))
        else:
            number = wanted.pop(self._range_position)
            bands = self._by_band.get(tuple(wanted))
            rows = bands.holding(number) if bands and isinstance(number, Decimal) else None
        if rows and len(rows) > 1:
            raise AmbiguousKeys(f"{self.title} has more than one row for {self.describe_keys(rows[0])}.")
        return rows[0] if rows else None

    def find_stored(self, keys: Sequence[str]) -> Row | None:
        """The row whose keys are written this way, as in a source note or a section's text."""
        if not self.keys or len(keys) != len(self.keys):
            return None
        try:
            bands = list(zip(keys, self.keys, strict=True))
            if self.shared_end:
                pairs = zip(self.as_keys(keys), bands, strict=True)
                exact = tuple(read_band(key) if column.type == "range" else as_key for as_key, (key, column) in pairs)
                return next(iter(self._by_key.get(exact, [])), None)
            return self.find([read_band(key).low if column.type == "range" else key for key, column in bands])
        except (SpellingError, AmbiguousKeys):
            return None

    def matching(self, filters: Mapping[str, Iterable[str]]) -> list[Row]:
        """The rows that hold one of the wanted values in each named column. Other names are passed over."""
        rows = self.rows
        for name, values in filters.items():
            if column := self.column.get(name):
                wanted = {_as_key(value, column.numeric) for value in values}
                rows = [row for row in rows if _as_key(row.get(name, ""), column.numeric) in wanted]
        return rows

    def distinct(self, name: str) -> list[str]:
        return list(dict.fromkeys(row[name] for row in self.rows if name in row))

    @cached_property
    def _numeric_keys(self) -> list[bool]:
        return [column.numeric or column.type == "range" for column in self.keys]

    @cached_property
    def _range_position(self) -> int | None:
        return next((i for i, column in enumerate(self.keys) if column.type == "range"), None)

    @cached_property
    def _by_key(self) -> dict[tuple[Hashable, ...], list[Row]]:
        index: dict[tuple[Hashable, ...], list[Row]] = {}
        for row in self.rows:
            index.setdefault(self.identity(row), []).append(row)
        return index

    @cached_property
    def _by_band(self) -> dict[tuple[Hashable, ...], "Bands"]:
        return {keys: Bands(rows, self.shared_end) for keys, rows in self.banded_rows().items()}

    def banded_rows(self) -> dict[tuple[Hashable, ...], list[tuple[Band, Row]]]:
        """For each mix of the other keys, the rows in the order of their range key."""
        groups: dict[tuple[Hashable, ...], list[tuple[Band, Row]]] = {}
        if self._range_position is not None:
            for row in self.rows:
                keys = list(self.identity(row))
                band = keys.pop(self._range_position)
                if isinstance(band, Band):
                    groups.setdefault(tuple(keys), []).append((band, row))
        return {keys: sorted(rows, key=lambda pair: pair[0]) for keys, rows in groups.items()}


class AmbiguousKeys(LookupError):
    """A draft has a duplicate key or overlapping ranges, so no one row is the answer."""


class Bands:
    def __init__(self, rows: list[tuple[Band, Row]], shared_end: str) -> None:
        self.rows, self.shared_end = rows, shared_end
        self.ends = [band.high for band, _ in rows]
        self.overlap = any(self.ends[i] >= band.low for i, (band, _) in enumerate(rows[1:]))

    def holding(self, number: Decimal) -> list[Row]:
        if self.overlap:
            found = [(band, row) for band, row in self.rows if band.low <= number <= band.high]
            if (
                self.shared_end
                and len(found) == 2
                and found[0][0].high == found[1][0].low
                and found[0][0] != found[1][0]
            ):
                return [found[0 if self.shared_end == "lower" else 1][1]]
            if found or not self.shared_end:
                return [row for _, row in found]
        position = bisect_left(self.ends, number)
        if position == len(self.rows) or number == OPEN_END:
            return []
        band, row = self.rows[position]
        return [row] if number >= band.low or (position and band.follows(self.rows[position - 1][0])) else []


def _as_key(key: Any, numeric: bool) -> Hashable:
    if isinstance(key, Decimal):
        return key if numeric else plain(key)
    if isinstance(key, bool):
        return "yes" if key else "no"
    if not isinstance(key, str) or not key:
        return None
    if not numeric:
        return fold(key)
    try:
        return read_number(key)
    except SpellingError:
        return key
