"""Tells the rows above a table's body apart: its titles, its settings and its headings."""

from collections.abc import Sequence

from cells.sheets.tables.areas import MOST_HEADING_ROWS, Area, AreaRow
from cells.sheets.tables.cell_kinds import YEAR, is_band, is_figure, is_scale, is_words, shape, stands_for_figure
from cells.spellings import ISO_DATE

LOOK_AHEAD = 15  # rows


def is_caption(row: AreaRow, below: Area) -> bool:
    """Whether it is a title or a setting, given that no heading has come yet."""
    filled = row.filled
    next_row = below[0] if below else None
    if len(filled) == 1:
        if filled == [0] or next_row is None or len(next_row.filled) == 1:
            return True
        heads_figures = len(row.cells) == 2 and is_figure(next_row.cells[1])  # beside a blank corner
        return not (row.has_merged_cells or is_scale(next_row.cells[filled[0] :]) or heads_figures)
    if row.cells[filled[0]].endswith(":") and not is_scale(row.cells[1:]):
        return True
    if filled != [0, 1] or next_row is None or row.has_merged_cells:
        return False
    if ISO_DATE.match(row.cells[1]) and any(is_plainly_heading(each, below[i + 1 :]) for i, each in enumerate(below)):
        return True
    wider = next((i for i, each in enumerate(below) if len(each.filled) > 2), None)
    if wider is None or (not below[wider].cells[0] and wider == 0):
        return False
    return is_plainly_heading(below[wider], below[wider + 1 :])


def is_plainly_heading(row: AreaRow, below: Area) -> bool:
    """Whether it could not be one of the rows below it."""
    below = [each for each in below[:LOOK_AHEAD] if len(each.filled) > 1]
    if not below or row.filled == [0]:
        return False
    if row.is_bold and not below[-1].is_bold and not any(map(is_figure, row.cells)):
        return True
    over_figures = [row.cells[index] for index in _figure_columns(below) if row.cells[index]]
    if any(map(is_words, over_figures)) and not any(map(_is_amount, row.cells)):
        return True
    stub = _stub_width(row)
    if not stub:
        return False
    corner = row.cells[0]
    names_the_stub = is_words(corner) and all(shape(each.cells[0]) != shape(corner) for each in below)
    return not corner or row.is_bold or names_the_stub


def is_like_a_row(row: AreaRow, below: Area) -> bool:
    """Whether the first row of an area holds figures like those below it, so that the table has no headings."""
    if row.is_bold or not row.cells[0] or _stub_width(row) or is_plainly_heading(row, below):
        return False
    return any(map(_is_amount, row.cells[1:])) or _is_amount(row.cells[0])


def count_heading_rows(area: Area) -> int:
    """The area starts with one."""
    count = 1
    while count < min(MOST_HEADING_ROWS, len(area) - 1):
        if not _is_lower_heading(area[count - 1], area[count], area[count + 1 : count + LOOK_AHEAD]):
            break
        count += 1
    return count


def _is_lower_heading(above: AreaRow, row: AreaRow, below: Area) -> bool:
    if len(row.filled) == 1 and row.cells[0]:
        return False
    has_gaps = any(cell and not above.cells[index] for index, cell in enumerate(row.cells) if index)
    shares_corner = row.cells[0] in ("", above.cells[0]) or not above.cells[0]
    if _stub_width(row):
        return has_gaps and (shares_corner or is_plainly_heading(row, below))
    if any(_is_amount(cell) for cell in row.cells):
        return False
    over_figures = [row.cells[index] for index in _figure_columns(below) if row.cells[index]]
    if any(map(is_words, over_figures)):
        return shares_corner or has_gaps or len(over_figures) > 1 or row.is_bold
    return above.has_merged_cells and has_gaps and shares_corner


def spread_headings(rows: Area) -> list[list[str]]:
    """Each upper heading is repeated over the columns that it covers, whether it is merged or only stands first."""
    levels = [list(row.spread_cells) for row in rows]
    for depth, row in enumerate(rows[:-1]):
        if row.has_merged_cells:
            continue
        level, lower = levels[depth], levels[depth + 1]
        stub = _stub_width(rows[depth + 1])
        titles = [cell for cell in level[stub:] if cell]
        if stub and len(titles) == 1:  # typed near the middle of a scale
            level[stub:] = titles * len(level[stub:])
        for index in range(2, len(level)):
            starts_upper_heading = any(upper[index] != upper[index - 1] for upper in levels[:depth])
            if not level[index] and lower[index] and lower[index - 1] and not starts_upper_heading:
                level[index] = level[index - 1]
    return levels


def _stub_width(row: AreaRow) -> int:
    """How many columns come before a scale that runs to the row's end, or 0 if it has none."""
    start = next((i for i, cell in enumerate(row.cells) if i and (is_figure(cell) or is_band(cell))), 0)
    return start if start and is_scale(row.cells[start:]) else 0


def _is_amount(cell: str) -> bool:
    return is_figure(cell) and not YEAR.fullmatch(cell)


def _figure_columns(rows: Sequence[AreaRow]) -> list[int]:
    columns = []
    for index, cells in enumerate(zip(*(row.cells for row in rows), strict=True)):
        telling = [cell for cell in cells if cell and not stands_for_figure(cell)]
        if telling and 2 * sum(is_figure(cell) or is_band(cell) for cell in telling) >= len(telling):
            columns.append(index)
    return columns
