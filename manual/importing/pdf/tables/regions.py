"""Reads the cells inside a box on a page, given its column boundaries. The import and the review both come here."""

import re
from itertools import groupby

from cells.validation import MAX_COLUMNS
from manual.importing.limits import at_most
from manual.importing.pdf.lines import lines_of
from manual.importing.pdf.pages import Box, Page, TablePart
from manual.importing.pdf.tables.doubts import doubts_of_reading
from manual.importing.pdf.tables.heading_rows import count_heading_rows, spread_headings
from manual.importing.pdf.tables.placing import Piece, place_lines, value_columns
from manual.importing.pdf.tables.rows import PrintedRow, group_rows
from manual.importing.pdf.tables.ruling import Ruling
from manual.importing.pdf.tables.values import is_value
from manual.importing.tables.ranges import linking_columns
from manual.sources.records import Region


def read_region(page: Page, box: Box, boundaries: list[float], heading_rows: int | None = None) -> TablePart | None:
    """None if the box holds no text. Without `heading_rows`, they are worked out."""
    at_most(len(boundaries) + 1, MAX_COLUMNS, "columns", f"A table on page {page.number}")
    box, boundaries = Box(*(round(side, 1) for side in box)), sorted(round(place, 1) for place in boundaries)
    words = [word for word in page.words + page.sideways if box.holds(word)]
    lines = place_lines(lines_of(words, page.verticals), boundaries)
    if not lines:
        return None
    ruling, values = Ruling(page, box, boundaries), value_columns(lines)
    rows = group_rows(lines, ruling, values)
    cells = [_cells_of(row, ruling) for row in rows]
    texts = [piece.text for row in rows for piece in row.pieces]
    _merge_down(rows, cells, ruling)
    count, is_certain = count_heading_rows(rows, cells, ruling, values)
    if heading_rows is not None:
        count, is_certain = min(heading_rows, len(rows)), True
    links = linking_columns(cells[count:])
    if links:
        joined_up = [place for at, place in enumerate(boundaries) if at not in links and at + 1 not in links]
        return read_region(page, box, joined_up, heading_rows)
    heads = cells[:count]
    for row, head in zip(rows, heads, strict=False):
        for piece in row.pieces:
            for column in range(piece.first + 1, piece.last + 1):
                head[column] = head[column] or head[piece.first]
    spread_headings(rows[:count], heads, rows[count:], ruling)
    size = (round(page.width, 1), round(page.height, 1))
    region = Region(page=page.number, page_size=size, box=box, boundaries=boundaries, heading_rows=count)
    doubts = doubts_of_reading(page, rows[count:], ruling, values)
    type_size = lines[-1].line.size
    return TablePart(region, heads, cells[count:], is_certain, page.scanned, doubts, texts, page.header, type_size)


def joined(texts: list[str]) -> str:
    """The lines of a cell. A hyphen at the end of one is kept."""
    return re.sub(r"(?<=\w[-/])\n", "", "\n".join(filter(None, texts))).replace("\n", " ")


def _cells_of(row: PrintedRow, ruling: Ruling) -> list[str]:
    """A merged cell's text stands in every column that it covers. One that fills its row is a title, kept once."""
    width = len(ruling.sides) - 1
    compartments: dict[tuple[int, int], list[Piece]] = {}
    for piece in row.pieces:
        compartment = ruling.compartment(piece.first, piece.first, piece.phrase.words[0].middle)
        compartments.setdefault(compartment, []).append(piece)
    texts: list[list[str]] = [[] for _ in range(width)]
    for (first, last), pieces in compartments.items():
        is_one_cell = len({piece.phrase.words[0].baseline for piece in pieces}) == len(pieces)
        if last - first + 1 == width:
            last = first
        for piece in pieces:
            for column in range(first, last + 1) if is_one_cell else [piece.first]:
                texts[column].append(piece.text)
    return [joined(lines) for lines in texts]


def _merge_down(rows: list[PrintedRow], cells: list[list[str]], ruling: Ruling) -> None:
    """A cell that covers several rows holds for each of them."""
    for column in range(len(ruling.sides) - 1):
        runs = [[0]]
        for at in range(1, len(rows)):
            if ruling.is_open(column, rows[at - 1].bottom, rows[at].top):
                runs[-1].append(at)
            else:
                runs.append([at])
        for run in runs:
            texts = [cells[at][column] for at in run]
            is_unruled_list = sum(map(is_value, texts)) > 1 or (len(run) > 4 and all(texts))
            if len(run) > 1 and not is_unruled_list:
                for at in run:
                    cells[at][column] = joined(texts)
    bands = [list(run) for _, run in groupby(range(len(rows)), lambda at: rows[at].band)]
    if ruling.is_grid and len(bands) > 2:
        for band in bands:
            names = [cells[at][0] for at in band if cells[at][0]]
            if len(names) == 1:
                for at in band:
                    cells[at][0] = names[0]
