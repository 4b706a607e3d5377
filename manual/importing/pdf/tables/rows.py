"""Groups a table's lines into rows, so that a wrapped cell is one cell."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import groupby, pairwise, takewhile

from manual.importing.pdf.tables.placing import Piece, PlacedLine
from manual.importing.pdf.tables.ruling import Ruling
from manual.importing.pdf.tables.values import is_value, stands_for_value

UNFINISHED = re.compile(r"([,&/–-]|\b(and|or|of|the|to|for|with|in|on|by|than))$")


@dataclass(eq=False)
class PrintedRow:
    lines: list[PlacedLine]
    band: int
    is_guess: bool = False  # its lines were joined by their words, with no rule or spacing to go by

    @property
    def pieces(self) -> list[Piece]:
        return [piece for placed in self.lines for piece in placed.pieces.values()]

    def last_in(self, column: int) -> Piece | None:
        return next((placed.pieces[column] for placed in reversed(self.lines) if column in placed.pieces), None)

    @property
    def top(self) -> float:
        return self.lines[0].line.middle

    @property
    def bottom(self) -> float:
        return self.lines[-1].line.middle


def group_rows(lines: list[PlacedLine], ruling: Ruling, values: set[int]) -> list[PrintedRow]:
    bands = [(band, list(group)) for band, group in groupby(lines, lambda placed: ruling.band_of(placed.line.middle))]
    longest = max(len(band) for _, band in bands)
    rows_are_ruled = len(bands) > 3 or (len(bands) > 1 and ruling.is_grid and longest < 5) or longest * 2 <= len(lines)
    wrapping = _Wrapping(lines, values)
    rows = []
    for number, band in _apart_from_headings(bands):
        if rows_are_ruled and not _holds_several_rows(band, values):
            rows.append(PrintedRow(band, number))
        else:
            rows += wrapping.rows_of(band, number)
    return rows


def _apart_from_headings(bands: list[tuple[int, list[PlacedLine]]]) -> list[tuple[int, list[PlacedLine]]]:
    """A striped first row makes one band of shading with the headings above it."""
    (number, first), *rest = bands
    count = len(list(takewhile(lambda placed: placed.line.bold, first)))
    if 0 < count < len(first) and len(first[count - 1].pieces) > 1 and any(len(p.pieces) > 1 for p in first[count:]):
        return [(number - 1, first[:count]), (number, first[count:]), *rest]
    return bands


def _holds_several_rows(band: list[PlacedLine], values: set[int]) -> bool:
    """Many tables rule only every fifth row, or each group."""
    stacked = Counter(
        column
        for placed in band
        for column, piece in placed.pieces.items()
        if column in values and is_value(piece.text)
    )
    is_wrapped_range = any(
        UNFINISHED.search(p.text) for placed in band for p in placed.pieces.values() if p.first in values
    )
    if any(count > 1 + is_wrapped_range for count in stacked.values()):
        return True
    is_list = all(placed.pieces.keys() == band[0].pieces.keys() for placed in band) and len(band[0].pieces) > 1
    return len(band) > 3 and is_list and not any(p.text[0].islower() for placed in band for p in placed.pieces.values())


class _Wrapping:
    """Decides, where nothing is ruled, whether a line goes on with the row above it."""

    def __init__(self, lines: list[PlacedLine], values: set[int]) -> None:
        self.values = values
        self.widths: dict[int, float] = {}
        for piece in (piece for placed in lines for piece in placed.pieces.values() if piece.first == piece.last):
            self.widths[piece.first] = max(self.widths.get(piece.first, 0), piece.phrase.right - piece.phrase.left)
        self.wrapped_step = self._wrapped_step(lines)

    def _wrapped_step(self, lines: list[PlacedLine]) -> float:
        """Lines closer than this are of one row, if the table sets its rows further apart than a cell's lines."""
        steps = [(below.line.baseline - above.line.baseline, above, below) for above, below in pairwise(lines)]
        between_rows = sorted(step for step, above, below in steps if self._both_have_values(above, below))
        if between_rows:
            return 0.88 * between_rows[len(between_rows) // 4]
        apart = [(step, below) for step, _, below in steps if step > 0.9 * below.line.size]
        least = min((step for step, _ in apart), default=0)
        close = [below for step, below in apart if step < 1.12 * least]
        columns = len(self.widths)
        go_on = sum(len(each.pieces) < columns or each.line.text[0].islower() for each in close)
        return 1.12 * least if len(apart) - len(close) > 1 and go_on * 2 > len(close) else 0

    def _both_have_values(self, above: PlacedLine, below: PlacedLine) -> bool:
        shared = self.values & above.pieces.keys() & below.pieces.keys()
        return any(is_value(above.pieces[at].text) and is_value(below.pieces[at].text) for at in shared)

    def rows_of(self, lines: list[PlacedLine], band: int) -> list[PrintedRow]:
        rows = [PrintedRow([lines[0]], band)]
        leads = False
        for at, placed in enumerate(lines[1:], 1):
            row, is_led = rows[-1], leads
            step, size = placed.line.baseline - row.lines[-1].line.baseline, placed.line.size
            leads = self._leads(row, placed, lines[at + 1 : at + 5])
            if self._clashes(row, placed) or (leads and not is_led):
                rows.append(PrintedRow([placed], band))
            elif step < 0.85 * size or step < min(self.wrapped_step, 1.7 * size):
                row.lines.append(placed)
            elif step < 1.5 * size and (is_led or self._goes_on(row, placed)):
                row.lines.append(placed)
                row.is_guess = True
            else:
                rows.append(PrintedRow([placed], band))
        return rows

    def _leads(self, row: PrintedRow, placed: PlacedLine, below: list[PlacedLine]) -> bool:
        """Whether it starts the next row, whose figures stand level with the middle or the foot of a wrapped cell."""
        chain = [placed, *takewhile(lambda each: not self.values & each.pieces.keys(), below)]
        if len(chain) > len(below):
            return False
        following = below[len(chain) - 1]
        step, onward = placed.line.middle - row.bottom, following.line.middle - chain[-1].line.middle
        if self.values & placed.pieces.keys() or not any(map(row.last_in, self.values)) or onward > 1.05 * step:
            return False
        if step < 0.85 * placed.line.size or placed.line.bold != following.line.bold:
            return False
        if onward < 0.85 * placed.line.size and len(chain) == 1:
            return True
        for column, piece in placed.pieces.items():
            above, last, rest = row.last_in(column), chain[-1].pieces.get(column), following.pieces.get(column)
            if last is None or rest is None or (above and self._wraps(above, piece)):
                return False
            is_forced = above is not None and not self._is_full(above, piece) and self._is_full(last, rest)
            if not ((is_forced and len(last.phrase.words) > 3) or self._wraps(last, rest)):
                return False
        return True

    def _clashes(self, row: PrintedRow, placed: PlacedLine) -> bool:
        """A row has one figure to a column."""
        for column in self.values & placed.pieces.keys():
            above = row.last_in(column)
            if above is None or UNFINISHED.search(above.text.lstrip("-–$ ")):
                continue
            if stands_for_value(above.text) or stands_for_value(placed.pieces[column].text):
                return True
        return False

    def _goes_on(self, row: PrintedRow, placed: PlacedLine) -> bool:
        first = min(self.widths, default=0)
        pairs = [(row.last_in(column), piece) for column, piece in placed.pieces.items()]
        wraps = [self._wraps(above, piece) for above, piece in pairs if above]
        figures = self.values - {first}
        brings_figures = any(stands_for_value(piece.text) for at, piece in placed.pieces.items() if at in figures)
        has_figures = any(row.last_in(column) for column in figures)
        if brings_figures:  # they stand on the last line of a wrapped label
            return not has_figures and row.lines[-1].line.bold == placed.line.bold and all(wraps)
        if first not in placed.pieces:
            return len(pairs) == 1 or any(wraps) or all(above and self._is_full(above, piece) for above, piece in pairs)
        return bool(wraps) and all(wraps) and (len(wraps) == len(pairs) or not has_figures)

    def _wraps(self, above: Piece, piece: Piece) -> bool:
        if UNFINISHED.search(above.text) or piece.text[0] == "(":
            return True
        if piece.text[0].islower():
            return not above.text[0].islower() or self._is_full(above, piece)
        is_indented = 0.4 < (piece.phrase.left - above.phrase.left) / piece.phrase.words[0].size < 3
        return is_indented and self._is_full(above, piece) and not above.text.endswith(":")

    def _is_full(self, above: Piece, piece: Piece) -> bool:
        """Whether the piece's first word would not have fitted on the line above."""
        word = piece.phrase.words[0]
        needed = above.phrase.right - above.phrase.left + word.right - word.left
        return len(above.phrase.words) > 1 and needed > self.widths.get(above.first, 0)
