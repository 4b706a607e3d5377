"""What every edit shares: its result, its faults, and where new rows go."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from cells.grid import Grid, Row
from cells.validation import MAX_ROWS

MAX_FAULTS = 200


class EditRefused(ValueError):
    """One bad row refuses the whole edit."""

    def __init__(self, faults: Sequence[str]) -> None:
        more = [f"… and {len(faults) - MAX_FAULTS:,} more."] if len(faults) > MAX_FAULTS else []
        self.faults = [*faults[:MAX_FAULTS], *more]
        super().__init__(" ".join(self.faults))


@dataclass
class Edit:
    grid: Grid  # as it would be
    notices: list[str] = field(default_factory=list)
    rekeyed: list[tuple[Row, Row]] = field(default_factory=list)  # rows known to be the same under new keys
    renamed: dict[str, str] = field(default_factory=dict)  # columns' new names, by the old


def repeated_keys(grid: Grid, rows: Iterable[tuple[int, Row]]) -> Iterator[str]:
    first_seen: dict[Hashable, int] = {}
    for number, row in rows if grid.keys else ():
        earlier = first_seen.setdefault(grid.identity(row), number)
        if earlier != number:
            yield f"Rows {earlier} and {number} have the same key: {grid.describe_keys(row)}."


def keyed(grid: Grid, rows: Iterable[tuple[int, Row]]) -> Iterator[tuple[int, Row]]:
    """Leaves out a row whose key could not be read, which is reported as that and not as a repeat."""
    names = {key.name for key in grid.keys}
    return ((number, row) for number, row in rows if names <= row.keys())


def with_rows(grid: Grid, rows: list[Row], added: Sequence[Row] = ()) -> Grid:
    if len(rows) + len(added) > MAX_ROWS:
        raise EditRefused([f"A table has at most {MAX_ROWS:,} rows."])
    rows, added = list(filter(None, rows)), list(filter(None, added))  # a file could not hold a row with no cell
    return replace(grid, rows=_placed(grid, rows, added) if added and grid.keys else [*rows, *added])


def _placed(grid: Grid, rows: list[Row], added: Sequence[Row]) -> list[Row]:
    """A sorted table stays sorted. In another, a new row follows the last one that shares its leading keys."""
    keys: list[Any] = [grid.identity(row) for row in rows]
    if len(keys) > 2 and not any(None in key for key in keys) and all(a <= b for a, b in pairwise(keys)):
        return sorted([*rows, *added], key=grid.identity)
    last = {key[:length]: position for position, key in enumerate(keys) for length in range(len(key))}
    following: dict[int, list[Row]] = {}
    for row in added:
        key = grid.identity(row)
        places = (last[key[:length]] for length in reversed(range(len(key))) if key[:length] in last)
        following.setdefault(next(places, -1), []).append(row)
    return [each for i, row in enumerate(rows) for each in (row, *following.get(i, ()))] + following.get(-1, [])
