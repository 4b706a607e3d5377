"""The formatting that changes what a cell says, and how a cell's text goes into its row."""

from collections.abc import Sequence
from typing import NamedTuple

from cells.footnote_marks import subscript, superscript
from cells.sheets.source import MAX_SHEET_COLUMNS, SheetLine, too_many_columns
from cells.sheets.workbooks.formats import NumberFormat


class CellFont(NamedTuple):
    bold: bool = False
    struck: bool = False
    raised: bool = False
    lowered: bool = False

    def applied_to(self, text: str) -> str:
        if self.raised:
            return superscript(text)
        return subscript(text) if self.lowered else text


class CellStyle(NamedTuple):
    font: CellFont = CellFont()
    number_format: NumberFormat = NumberFormat()


class TextRun(NamedTuple):
    """A stretch of a cell's text."""

    text: str
    font: CellFont | None  # None for the cell's own


Content = str | Sequence[TextRun]
PLAIN_FONT = CellFont()


def runs_from(text: str, starts: Sequence[tuple[int, CellFont]]) -> list[TextRun]:
    """The binary formats list where each font starts."""
    edges = [0, *(start for start, _ in starts), len(text)]
    fonts = [None, *(font for _, font in starts)]
    return [TextRun(text[edges[i] : edges[i + 1]], font) for i, font in enumerate(fonts)]


def put_cell(line: SheetLine, position: int, content: Content, font: CellFont) -> None:
    if isinstance(content, str) and font == PLAIN_FONT:
        text = content.strip()
    else:
        text = _formatted_text(line, position, [TextRun(content, None)] if isinstance(content, str) else content, font)
    if not text:
        return
    if position >= MAX_SHEET_COLUMNS:
        raise too_many_columns()
    if position == len(line.cells):
        line.cells.append(text)
    else:
        line.cells += [""] * (position + 1 - len(line.cells))
        line.cells[position] = text


def _formatted_text(line: SheetLine, position: int, runs: Sequence[TextRun], cell_font: CellFont) -> str:
    """Struck-out words are left out, unless they are all that the cell has. The line notes both cases."""
    kept, struck = "", ""
    for run in runs:
        font = run.font or cell_font
        if font.struck:
            struck += run.text
        else:
            kept += font.applied_to(run.text)
    kept, struck = kept.strip(), struck.strip()
    if struck and kept:
        line.amended.add(position)
    elif struck:
        line.struck.add(position)
    if (kept or struck) and (runs[0].font or cell_font).bold:
        line.bold.add(position)
    return kept or struck
