"""Writes a table's rows, with each run of simple cells as one picture. WeasyPrint sets the other cells."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from manual.printing.lettering import LEADING, Lettering, Picture, placed
from manual.printing.metrics import TYPE_SIZE
from manual.printing.wrapping import Run, length, wrap

SIDE, TOP = 0.47, 0.19  # ems of padding, as in print.css
MOST_LINES = 24  # a picture cannot split across pages, so a taller cell is left to WeasyPrint


class Slot(NamedTuple):
    """A cell in its column. Sizes are in points, at the full type size."""

    html: str
    width: float
    key: bool = False
    figure: bool = False
    indent: float = 0  # from the right

    def lines(self) -> list[list[Run]] | None:
        lines = wrap(self.html, (self.width - self.indent) / TYPE_SIZE - 2 * SIDE, bold=self.key)
        return None if lines and len(lines) > MOST_LINES else lines

    def element(self) -> str:
        tag = "th" if self.key else "td"
        kind = " class=figure" if self.figure else ""
        indent = f' style="padding-right:{SIDE + self.indent / TYPE_SIZE:.3f}em"' if self.indent else ""
        return f"<{tag}{kind}{indent}>{self.html}</{tag}>"


class Wrapped(NamedTuple):
    slot: Slot
    lines: list[list[Run]] | None


def rows_html(rows: Iterable[Sequence[Slot]], lettering: Lettering, scale: float = 1) -> str:
    """Rows that are simple throughout are stacked in one cell, which saves their boxes too."""

    def image(cells: list[Wrapped]) -> str:
        return lettering.image(_picture(cells, scale))

    def mixed(row: list[Wrapped]) -> str:
        out = []
        for simple, group in groupby(row, _is_simple):
            cells = list(group)
            if not simple:
                out += [cell.slot.element() for cell in cells]
            elif any(cell.lines for cell in cells):
                out.append(f"<td class=drawn colspan={len(cells)}>{image(cells)}</td>")
            else:
                out.append(f"<td colspan={len(cells)}></td>")
        return f"<tr>{''.join(out)}</tr>"

    out = []
    wrapped = ([Wrapped(slot, slot.lines()) for slot in row] for row in rows)
    for simple, group in groupby(wrapped, lambda row: all(map(_is_simple, row))):
        run = list(group)
        if simple:
            out.append(f"<tr class=stack><td class=drawn colspan={len(run[0])}>{''.join(map(image, run))}</td></tr>")
        else:
            out += map(mixed, run)
    return "".join(out)


def _is_simple(cell: Wrapped) -> bool:
    return cell.lines is not None


def _picture(cells: list[Wrapped], scale: float) -> Picture:
    pieces, edge, depth = [], 0.0, 0
    for slot, lines in cells:
        start, edge = edge + SIDE, edge + slot.width / TYPE_SIZE
        for number, line in enumerate(lines or []):
            left = edge - SIDE - slot.indent / TYPE_SIZE - length(line) if slot.figure else start
            pieces += placed(line, left, TOP + number * LEADING)
            depth = max(depth, number + 1)
    return Picture(pieces, edge, 2 * TOP + depth * LEADING, TYPE_SIZE * scale)
