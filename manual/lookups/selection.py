"""The rows of a table that a query asks for, in order. Only the rows that are read are worked out."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import Any

from cells.columns import Column
from cells.figures import dollars
from cells.grid import Bands, Grid, Row
from cells.spellings import SpellingError, fold, quoted, read_number
from manual.content import Content
from manual.lookups.facts import facts_of
from manual.lookups.query import Asked
from manual.lookups.rate_groups import is_by_price, year_column, year_columns
from manual.search.index import as_bits, positions
from manual.search.rows import RankedRows, position_of, rank_rows
from manual.tables.layout import shown_columns

FEW = 2000  # rows that are quicker to sort than to pick from the sorted table


class Selection(Sequence[Row]):
    def __init__(self, content: Content, grid: Grid, asked: Asked) -> None:
        self.content, self.grid, self.asked = content, grid, asked
        self.ranking: RankedRows | None = None
        self.bits = (1 << len(grid.rows)) - 1
        if asked.row:
            slug, _, anchor = asked.row.partition(".")
            row = grid.anchors.get(anchor) if slug == grid.slug else None
            self.bits = 0 if row is None else 1 << position_of(content, grid, row)
        elif is_by_price(grid) and asked.list_price is not None:
            self.bits = self._in_band(asked.list_price)
        elif (number := self._number_for_band()) is not None:
            self.bits = self._in_band(number)
        elif asked.words:
            self.ranking = rank_rows(content, grid, asked.words, asked.synonyms)
            self.bits = self.ranking.fullest
        for name, value in asked.only.items():
            if name in grid.column:
                self.bits &= self._holding(grid.column[name], value)

    def __len__(self) -> int:
        return self.bits.bit_count()

    def __iter__(self) -> Iterator[Row]:
        return map(self.grid.rows.__getitem__, self._positions())

    def __getitem__(self, key: Any) -> Any:
        wanted = range(len(self))[key]
        if isinstance(wanted, int):
            return next(islice(self, wanted, None))
        return list(islice(self, wanted.start, wanted.stop)) if wanted.step == 1 else list(self)[key]

    @cached_property
    def columns(self) -> list[Column]:
        """Those worth showing: with a model year, only its own column of the years."""
        own = year_column(self.content, self.grid, self.asked.year or 0)
        hidden = [column for column in year_columns(self.grid).values() if self.asked.year and column is not own]
        return [column for column in shown_columns(self.grid) if column not in hidden]

    @property
    def is_complete(self) -> bool:
        """Whether its rows answer every word."""
        return self.ranking is None or self.ranking.complete

    @property
    def caveat(self) -> str:
        """Says so when the rows do not have every word as it was typed."""
        return self.ranking.caveat if self.ranking else ""

    @property
    def description(self) -> str:
        """The filter in words, for a heading. Empty when there is none."""
        asked, columns, facts = self.asked, self.grid.column, facts_of(self.content)
        said = [f"matching {quoted(asked.words)}"] if asked.words else []
        said += [f"{columns[name].heading}: {value}" for name, value in asked.only.items() if name in columns]
        if asked.year and facts.column:
            said.append(f"{facts.column.words} {asked.year}")
        if asked.list_price and facts.band:
            said.append(f"{facts.band.words} {dollars(asked.list_price)}")
        return ", ".join(said)

    def _positions(self) -> Iterator[int]:
        column = self.grid.column.get(self.asked.sort.removeprefix("-"))
        if column is None:
            return self.ranking.ordered(self.bits) if self.ranking else positions(self.bits)
        order, places = self.content.keep(("order", self.grid.slug, self.asked.sort), lambda: self._sorted(column))
        if len(self) <= FEW:
            return iter(sorted(positions(self.bits), key=places.__getitem__))
        chosen = self.bits.to_bytes(len(order) // 8 + 1, "little")
        return (position for position in order if chosen[position >> 3] >> (position & 7) & 1)

    def _sorted(self, column: Column) -> tuple[list[int], list[int]]:
        """The rows in order, and each row's place. Ties keep their stored order, and empty cells come last."""
        cells = [row.get(column.name, "") for row in self.grid.rows]
        keys = {cell: sort_key(column, cell) for cell in set(cells) if cell}
        order = [position for position, cell in enumerate(cells) if cell]
        order.sort(key=lambda position: keys[cells[position]], reverse=self.asked.sort.startswith("-"))
        order += [position for position, cell in enumerate(cells) if not cell]
        return order, sorted(range(len(order)), key=order.__getitem__)

    def _number_for_band(self) -> Decimal | None:
        try:
            return read_number(self.asked.words) if any(key.type == "range" for key in self.grid.keys) else None
        except SpellingError:
            return None

    def _in_band(self, number: Decimal) -> int:
        grid = self.grid
        groups = self.content.keep(
            ("bands", grid.slug), lambda: [Bands(rows, grid.shared_end) for rows in grid.banded_rows().values()]
        )
        rows = [row for bands in groups for row in bands.holding(number)]
        return as_bits((position_of(self.content, grid, row) for row in rows), len(grid.rows))

    def _holding(self, column: Column, value: str) -> int:
        def group() -> dict[Any, list[int]]:
            by_cell: dict[str, list[int]] = {}
            for position, row in enumerate(self.grid.rows):
                by_cell.setdefault(row.get(column.name, ""), []).append(position)
            groups: dict[Any, list[int]] = {}
            for cell, found in by_cell.items():
                groups.setdefault(_as_filter(column, cell), []).extend(found)
            return groups

        groups = self.content.keep(("values", self.grid.slug, column.name), group)
        return as_bits(groups.get(_as_filter(column, value), []), len(self.grid.rows))


def sort_key(column: Column, cell: str) -> Any:
    """Figures by size, and words with the numbers in them by size, so that form 5 comes before form 13."""
    value = column.value(cell)
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(12), fold(value)) if isinstance(value, str) else value


def _as_filter(column: Column, text: str) -> object:
    try:
        value = column.value(column.clean(text, decimal_mark="."))
    except SpellingError:
        value = text
    return fold(value) if isinstance(value, str) else value


def select_rows(content: Content, grid: Grid, query: Mapping[str, str]) -> Selection:
    """For `q`, `only.COLUMN` and `sort`, and for rate groups the facts that the edition asks. Raises BadQuery."""
    return Selection(content, grid, Asked.read(query, grid.role, facts_of(content)))


def select_lookup(content: Content, role: str, query: Mapping[str, str] | Asked) -> list[Selection]:
    """A selection from each table with the role. One that has fewer of the words than another is left out."""
    asked = query if isinstance(query, Asked) else Asked.read(query, role, facts_of(content))
    selections, named = [], asked.words or asked.row
    for grid in content.with_role(role):
        if is_by_price(grid) and asked.words and asked.list_price is None:
            continue
        if year_columns(grid) and not is_by_price(grid) and (asked.heavy or (asked.list_price and not named)):
            continue
        selections.append(Selection(content, grid, asked))
    most = max((selection.ranking.met for selection in selections if selection.ranking), default=0)
    return [s for s in selections if s and (s.ranking is None or s.ranking.met == most)]
