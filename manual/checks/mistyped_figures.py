"""Finds an edited cell that looks like a mistyping of its published figure. This needs no neighbours."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from cells.columns import Column
from cells.grid import Grid, Row
from manual.changes.change import counterparts
from manual.content import content_of
from manual.models import Edition

LEAP = 5  # a dropped digit or a misplaced point multiplies a figure by about ten
ALIKE = Decimal("0.02")  # cells whose changes differ by less than this share have moved together


class EditedCell(NamedTuple):
    row: Row
    was: str
    ratio: Decimal  # of the new figure to the old


def published_grids(edition: Edition) -> dict[str, Grid]:
    """The tables of the edition that a draft comes from, by way of any other drafts, under the draft's slugs."""
    source = edition.published_source() if edition.is_draft else None
    if source is None:
        return {}
    old, new = content_of(source).grids, content_of(edition).grids
    titles = ({slug: grid.title for slug, grid in grids.items()} for grids in (old, new))
    return {now: old[was] for was, now in counterparts(*titles) if was and now}


def mistyped_cells(old: Grid, new: Grid) -> Iterator[tuple[Row, Column, str]]:
    if not new.keys or new.rows == old.rows:
        return
    earlier = {old.identity(row): row for row in old.rows}
    pairs = [(earlier.get(new.identity(row), row), row) for row in new.rows]
    for column in new.columns:
        name = column.name
        if column.key or column.formula or not (column.numeric and name in old.column and old.column[name].numeric):
            continue
        edits = [
            EditedCell(row, was[name], ratio=Decimal(row[name]) / Decimal(was[name]))
            for was, row in pairs
            if name in was and name in row and was[name] != row[name] and Decimal(was[name])
        ]
        edits.sort(key=lambda edit: edit.ratio)
        for i, (row, was, ratio) in enumerate(edits):
            nearest = edits[max(i - 1, 0) : i] + edits[i + 1 : i + 2]
            moved_alone = all(abs(other.ratio - ratio) > ALIKE * abs(ratio) for other in nearest)
            if not 1 / LEAP < ratio < LEAP:
                yield row, column, f"it was {column.show(was)}. Check for a slipped digit or decimal point"
            elif moved_alone and _swapped(was, row[name]):
                yield row, column, f"it was {column.show(was)}. Check for swapped digits"


def _swapped(old: str, new: str) -> bool:
    return any(old[:i] + old[i + 1] + old[i] + old[i + 2 :] == new for i in range(len(old) - 1))
