"""The reasons to doubt that a table was read as it is printed, each with a weight from 1 to 100."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from cells.figures import read_band
from cells.spellings import SpellingError, first_few, quoted
from manual.importing.blocks import PrintedTable
from manual.importing.pdf.pages import Page
from manual.importing.pdf.parsing.words import UNREADABLE
from manual.importing.pdf.tables.rows import PrintedRow
from manual.importing.pdf.tables.ruling import Ruling
from manual.importing.pdf.tables.values import is_value, shape_of, stands_for_value
from manual.importing.tables.heads import is_figure
from manual.importing.tables.tidying import holds_two_figures, rows_named
from manual.sources.records import Doubt

SCANNED = "It was read from a scan, so its figures are unconfirmed. Compare each one with the page."
UNRULED = "Its columns are not ruled, so they were found from the gaps."
BANDS = "Its bands are stored as printed. For a calculator to find a figure in them, set their type to Range."


def doubts_of_reading(page: Page, rows: list[PrintedRow], ruling: Ruling, values: set[int]) -> list[Doubt]:
    """From how one page's part is laid out."""
    doubts = []
    if page.scanned:
        doubts.append(Doubt(weight=60, reason=SCANNED))
    if not all(ruling.is_walled):
        doubts.append(Doubt(weight=10, reason=UNRULED))
    crossing = [
        piece.text
        for row in rows
        for piece in row.pieces
        if piece.last > ruling.compartment(piece.first, piece.first, piece.phrase.words[0].middle)[1]
    ]
    if crossing:
        reason = f"On page {page.number}, text runs across a column boundary, as in {quoted(crossing[0])}."
        doubts.append(Doubt(weight=35, reason=reason))
    guessed = [row for row in rows if row.is_guess]
    if guessed:
        example = quoted(guessed[0].lines[-1].line.text)
        reason = f"On page {page.number}, lines such as {example} were taken to go on with the row above."
        doubts.append(Doubt(weight=25, reason=reason))
    if any(_is_staggered(row, values) for row in rows):
        doubts.append(Doubt(weight=25, reason=f"On page {page.number}, the figures of a row are not level."))
    if any(ruling.box.holds(word) for word in page.struck):
        doubts.append(Doubt(weight=40, reason=f"On page {page.number}, struck-out text was left out of it."))
    return doubts


def _is_staggered(row: PrintedRow, values: set[int]) -> bool:
    return sum(any(at in values - {0} for at in placed.pieces) for placed in row.lines) > 1 and len(values) > 2


def doubts_of_cells(table: PrintedTable) -> Iterator[Doubt]:
    """From the whole table, as it will be stored."""
    unnamed = [str(number) for number, label in enumerate(table.labels, 1) if not label and number > 1]
    if not any(table.labels):
        yield Doubt(weight=35, reason="No row of headings was found, so the columns are numbered. Name them.")
    elif unnamed:
        yield Doubt(weight=40, reason=f"Cells stand under no heading in column {first_few(unnamed, 6)}.")
    elif len(set(table.labels)) < len(table.labels):
        yield Doubt(weight=30, reason="Two columns have the same heading. One column may have been cut in two.")
    rows = list(enumerate(table.rows, 1))
    figure_columns = [at for at in range(1, len(table.labels)) if _is_of_figures([row[at] for row in table.rows])]
    fewest = 3 if any(doubt.reason == UNRULED for doubt in table.doubts) else 2  # cells in a row that is surely one
    bare = [(number, row) for number, row in rows if sum(map(bool, row)) < fewest]
    if _are_bands_in_words([row[0] for row in table.rows]):
        yield Doubt(weight=5, reason=BANDS)
    findings = [
        (60, "A character cannot be read in {}.", [n for n, row in rows if UNREADABLE in "".join(row)]),
        (
            55,
            "A cell holds several figures in {}. Columns or rows may have run together.",
            [n for n, row in rows if any(map(holds_two_figures, row))],
        ),
        (
            30,
            "Words stand among the figures in {}, so their column is stored as text.",
            [n for n, row in rows if any(_is_words(row[at]) for at in figure_columns)],
        ),
        (
            25,
            "There is text but no figure in {}. It may be a subheading, or part of another row.",
            [n for n, row in bare if figure_columns and not any(row[at] for at in figure_columns)],
        ),
        (
            25,
            "The first column is blank in {}. If the cell above holds there too, fill it in.",
            [n for n, row in rows if not row[0]],
        ),
    ]
    for weight, reason, numbers in findings:
        if numbers:
            yield Doubt(weight=weight, reason=reason.format(rows_named(numbers)))
    for at in figure_columns:
        if _is_like_its_figures(table.labels[at], [row[at] for row in table.rows]):
            reason = f"The heading {quoted(table.labels[at])} ends like a figure of its column. It may hold a row."
            yield Doubt(weight=45, reason=reason)
            break
    for at in figure_columns:
        odd = _odd_figure([row[at] for row in table.rows])
        if odd:
            yield Doubt(weight=25, reason=f"{quoted(odd)} is not written like the other figures of its column.")
            break


def _is_like_its_figures(label: str, cells: list[str]) -> bool:
    last = label.rpartition(" ")[2]
    return "." in last and is_figure(last) and shape_of(last) in map(shape_of, cells)


def _is_words(cell: str) -> bool:
    return bool(re.search(r"[^\W\d]", cell)) and not is_value(cell)


def _are_bands_in_words(cells: list[str]) -> bool:
    try:
        bands = [read_band(cell) for cell in cells]
    except SpellingError:
        return False
    return any(band.low < band.high for band in bands) and any(map(str.isalpha, "".join(cells)))


def _is_of_figures(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return sum(map(is_figure, filled)) > 0.6 * len(filled) or (len(filled) > 1 and all(map(stands_for_value, filled)))


def _odd_figure(cells: list[str]) -> str:
    """Such as `1.253` among `1.25` and `1.30`, where a footnote mark has become a digit or a point was lost."""
    figures = [cell for cell in cells if is_figure(cell) and cell.strip("0$% ")]
    shapes = Counter(shape_of(figure.lstrip("$ ")) for figure in figures)
    if len(figures) < 6 or len(shapes) != 2 or min(shapes.values()) > 1:
        return ""
    return next(figure for figure in figures if shapes[shape_of(figure.lstrip("$ "))] == 1)
