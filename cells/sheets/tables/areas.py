"""Cuts a sheet into areas at its blank rows and columns."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from cells.sheets.source import SheetLine
from cells.sheets.tables.cell_kinds import is_figure, is_scale

DEEPEST_CUT = 6
SAMPLED_ROWS = 40
MOST_HEADING_ROWS = 4


class AreaRow(NamedTuple):
    """The part of a line that lies in an area."""

    line: SheetLine
    columns: Sequence[int]  # the area's, as positions on the sheet
    cells: list[str]  # one for each of them

    @property
    def filled(self) -> list[int]:
        return [index for index, cell in enumerate(self.cells) if cell]

    @property
    def is_bold(self) -> bool:
        return all(self.columns[index] in self.line.bold for index in self.filled)

    @property
    def has_merged_cells(self) -> bool:
        return self.spread_cells != self.cells

    @property
    def spread_cells(self) -> list[str]:
        """With a cell that is merged across repeated in each of its columns."""
        if not self.line.spans:
            return self.cells
        covering = {
            position: self.line.cells[first]
            for first, width in self.line.spans.items()
            if first in self.columns
            for position in range(first, first + width)
        }
        return [covering.get(position, cell) for position, cell in zip(self.columns, self.cells, strict=True)]

    def address(self, index: int) -> str:
        return self.line.address(self.columns[index])


Area = list[AreaRow]


def area_of(lines: Sequence[SheetLine], columns: Sequence[int]) -> Area:
    rows = (AreaRow(line, columns, _cells_at(line, columns)) for line in lines)
    return [row for row in rows if any(row.cells)]


def _cells_at(line: SheetLine, columns: Sequence[int]) -> list[str]:
    return [line.cells[position] if position < len(line.cells) else "" for position in columns]


def areas_of(lines: Sequence[SheetLine]) -> list[Area]:
    """From the top down, and from left to right where they stand side by side."""
    width = max((len(line.cells) for line in lines), default=0)
    return list(_cut(area_of(lines, range(width)), DEEPEST_CUT))


def _cut(area: Area, depth: int) -> Iterator[Area]:
    for _, numbered in groupby(enumerate(area), lambda pair: pair[1].line.number - pair[0]):
        band = [row for _, row in numbered]
        parts = _side_by_side(band)
        for part in parts:
            if len(parts) > 1 and depth:
                yield from _cut(part, depth - 1)
            else:
                yield part


def _side_by_side(band: Area) -> list[Area]:
    columns, lines = band[0].columns, [row.line for row in band]
    cells_by_column = zip(*(row.cells for row in band), strict=True)
    filled = {position for position, cells in zip(columns, cells_by_column, strict=True) if any(cells)}
    covered = set(filled)
    for row in band:
        if row.line.spans and len(row.filled) > 1:  # a lone title may be merged across two tables
            covered.update(position for position, cell in zip(columns, row.spread_cells, strict=True) if cell)
    parts: list[Area] = []
    for _, run in groupby(enumerate(sorted(covered)), lambda pair: pair[1] - pair[0]):
        part = area_of(lines, [position for _, position in run if position in filled])
        if parts and _is_rest_of(parts[-1], part):
            part = area_of(lines, [*parts.pop()[0].columns, *part[0].columns])
        parts.append(part)
    return parts


def _is_rest_of(left: Area, right: Area) -> bool:
    """Whether the blank column between them is only a spacer: they have the same rows, and the right has no keys."""
    left_rows, right_rows = ({row.line.number for row in area} for area in (left, right))
    shared = len(left_rows & right_rows)
    if len(left[0].cells) == 1:
        return shared > 0 and shared >= len(right_rows) - MOST_HEADING_ROWS and shared * 2 >= len(right_rows)
    if len(right[0].cells) == 1:
        return shared * 2 >= len(left_rows) and shared >= len(right_rows) - 1
    if max(left_rows) != max(right_rows) or shared < len(left_rows | right_rows) - MOST_HEADING_ROWS:
        return False
    first_column = [row.cells[0] for row in right[:SAMPLED_ROWS] if row.cells[0]]
    figures = [cell for cell in first_column if is_figure(cell)]
    repeats_heading = any(row.cells[0] in first_column[:2] for row in left[:2] if not is_figure(row.cells[0]))
    if len(figures) * 2 < len(first_column) or repeats_heading:
        return False
    return not is_scale(figures) or not any(is_figure(cell) for cell in left[-1].cells[1:])
