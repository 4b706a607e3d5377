"""Chooses each column's type and the table's keys. A figure is stored only if it will read as it was printed."""

import re
from collections.abc import Iterator
from contextlib import suppress

from django.utils.text import capfirst, slugify

from cells.columns import MAX_CELL_LENGTH, Column, ColumnType
from cells.editing.guessing import guess_type
from cells.grid import Grid, Row
from cells.sheets.tables.cell_kinds import is_figure
from cells.sheets.tables.matrices import LongForm
from cells.spellings import SpellingError, quoted, tidy
from cells.validation import MAX_COLUMNS, MAX_ROWS
from manual.checks.tables import duplicate_keys, range_faults
from manual.importing.blocks import RAISED, PrintedTable, place
from manual.importing.limits import at_most
from manual.importing.names import Names

WHOLE = r"(?:0|[1-9][0-9]{0,14}|[1-9][0-9]{0,2}(?:,[0-9]{3}){1,4}|[1-9][0-9]{0,2}(?: [0-9]{3}){1,4})"
NUMBER = rf"(?:{WHOLE}(?:\.[0-9]{{1,20}}|,[0-9]{{1,2}})?|\.[0-9]{{1,8}}|0,[0-9]{{1,20}}|[0-9],[0-9]{{4,8}})"
SHAPES: dict[ColumnType, re.Pattern[str]] = {
    "integer": re.compile(rf"-?{WHOLE}"),
    "decimal": re.compile(rf"-?{NUMBER}"),
    "money": re.compile(rf"-?\$? ?{NUMBER}\.?|{NUMBER} ?\$"),
    "percent": re.compile(rf"-?{NUMBER} ?%"),
    "range": re.compile(rf"{WHOLE}( ?[-–] ?{WHOLE}|\+)?"),
}
NO_FIGURE = re.compile(r"[-–—]{1,3}")
CODE_LABEL = re.compile(
    r"(?i)((rating|rate|stat\w*|location|form)\W+)*(classe?|cls|code|territory|terr|zone|no)\W*( [a-z])?"
)
COMMA_FIGURE = re.compile(r"-?(0,\d+|\d[\d ]*,\d\d?)( ?[$%])?")
THREE_PLACES = re.compile(r"\W*[1-9]\d?\d?([.,])\d{3}\W*")
MOST_KEYS = 3


def typed(table: PrintedTable) -> tuple[list[Column], list[Row]]:
    names, columns = Names("_", "column", 60), []
    rows: list[Row] = [{} for _ in table.rows]
    among_commas = has_decimal_commas(table.rows)
    for i, label in enumerate(table.labels):
        cells = [row[i] for row in table.rows]
        at_most(max(map(len, cells)), MAX_CELL_LENGTH, "characters in one cell", place(table.line, "A table"))
        label = label or ("Item" if i == 0 and any(table.labels) else f"Column {i + 1}")
        stem = slugify(label.rstrip(RAISED) if table.regions else label)
        name = names.take(stem if stem[:1].isalpha() else f"column {stem}")
        column, stored = typed_column(name, label, cells, among_commas=among_commas)
        columns.append(column)
        for row, cell in zip(rows, stored, strict=True):
            if cell:
                row[column.name] = cell
    return with_keys(columns, rows, table.flags), rows


def has_decimal_commas(rows: list[list[str]]) -> bool:
    """Whether some column plainly does."""
    for cells in zip(*rows[:500], strict=False):
        filled = [tidy(cell) for cell in cells if cell]
        if sum(bool(COMMA_FIGURE.fullmatch(cell)) for cell in filled) * 2 > len(filled):
            return True
    return False


def typed_column(name: str, label: str, cells: list[str], *, among_commas: bool) -> tuple[Column, list[str]]:
    figures = ["" if NO_FIGURE.fullmatch(cell) else tidy(cell) for cell in cells]
    filled = set(figures) - {""}
    # Beside 1,25 or 0,950, a figure such as 1,050 has a decimal comma too.
    mark = "," if any(re.search(r"^0,|\d,(\d\d?|\d{4,})\b", cell) for cell in filled) else "."
    groupings = {found[1] for found in map(THREE_PLACES.fullmatch, filled) if found}
    if (mark == "," and "." in groupings) or (among_commas and mark == "." and groupings):
        return Column(name=name, label=label), cells  # 1.200 may be a thousand times what it seems
    is_code = CODE_LABEL.fullmatch(label) and all(re.fullmatch(r"[a-z]{0,2}\d+", cell) for cell in filled)
    guess = "code" if is_code else guess_type(label, filled, mark)
    if guess == "code":
        return Column(name=name, label=label, type="code"), cells
    kinds: list[ColumnType] = [guess, "decimal"]
    for kind in kinds:
        if filled and _reads_as_printed(kind, label, filled):
            column = Column(name=name, label=label, type=kind)
            with suppress(SpellingError):
                stored = {cell: column.clean(cell, decimal_mark=mark) for cell in filled}
                return column, [stored.get(cell, "") for cell in figures]
    return Column(name=name, label=label), cells


def _reads_as_printed(kind: ColumnType, label: str, cells: set[str]) -> bool:
    """Nobody confirms these types, so a guess must not turn `25¹` into 251, or a factor into dollars."""
    if kind not in SHAPES:
        return False
    if kind in ("money", "percent") and all(map(SHAPES["decimal"].fullmatch, cells)):  # the unit is the label's
        fractions = all(re.match(r"-?[01]?[.,]\d+$", cell) and not re.fullmatch(r"1,\d00", cell) for cell in cells)
        if re.search(r"\$ ?\d|\d ?%", label) and any("." in cell for cell in cells):
            return False  # “$500” is a deductible, and says nothing of the figures under it
        return not fractions and not re.search(r"(?i)factor|facteur|000|thousand|million", label)
    if kind == "range" and any(re.match(r"(19|20)\d\d\W+(19|20)\d\d", cell) for cell in cells):
        return False  # it would show a year as 2,015
    return all(map(SHAPES[kind].fullmatch, cells))


def with_keys(columns: list[Column], rows: list[Row], flags: list[str]) -> list[Column]:
    """The first few columns, if they tell the rows apart. Otherwise the table has no keys."""
    for count in range(1, min(MOST_KEYS + 1, len(columns))):
        last = columns[count - 1]
        values = [row.get(last.name) for row in rows]
        is_figure = count > 1 and (
            last.type in ("decimal", "percent") or (last.numeric and len(set(values)) * 2 > len(rows))
        )
        if not all(values) or is_figure or sum(column.type == "range" for column in columns[:count]) > 1:
            break
        keyed = [column.model_copy(update={"key": i < count}) for i, column in enumerate(columns)]
        grid = Grid("", "", keyed, rows)
        if not any(duplicate_keys(grid)):
            if fault := next(range_faults(grid), ""):
                flags.append(f"{fault} The ranges are not keys until that is mended.")
                break
            return keyed
    return columns


def unread_figures(grid: Grid) -> Iterator[str]:
    """The columns that hold only figures, and yet are stored as text."""
    for column in grid.columns:
        cells = [row[column.name] for row in grid.rows if column.name in row]
        if column.type == "text" and not column.key and cells and all(is_figure(c) and ", " not in c for c in cells):
            yield (
                f"{quoted(column.heading)} is stored as text, since its figures are of several kinds or could be read "
                "in two ways. Set its type if a calculator is to read it."
            )


def matrix_grid(matrix: LongForm | None) -> Grid | None:
    """One row for each rate. None if it is no matrix, or if its keys would not tell the rates apart once stored."""
    if matrix is None or len(matrix.rows) > MAX_ROWS or len(matrix.labels) > MAX_COLUMNS:
        return None
    key_count = matrix.side + matrix.across
    columns, rows = typed_cells(matrix.labels, matrix.rows)
    later_ranges = [position for position, column in enumerate(columns[:key_count]) if column.type == "range"][1:]
    for position, column in enumerate(columns[:key_count]):
        kind = "text" if position in later_ranges else column.type  # a table has at most one range key
        columns[position] = column.model_copy(update={"key": True, "type": kind})
    grid = Grid("", "", columns, rows, [column.name for column in columns[matrix.side : key_count]])
    has_every_key = all(key.name in row for row in rows for key in grid.keys)
    return grid if has_every_key and not any(duplicate_keys(grid)) else None


def typed_cells(labels: list[str], printed: list[list[str]]) -> tuple[list[Column], list[Row]]:
    names, columns = Names("_", "column", 60), []
    rows: list[Row] = [{} for _ in printed]
    among_commas = has_decimal_commas(printed)
    for position, label in enumerate(labels):
        stem = slugify(label)
        name = names.take(stem if stem[:1].isalpha() else f"column {stem}")
        words = capfirst(label.replace("_", " ")) if re.fullmatch(r"[a-z0-9_]+", label) else label
        column, stored = typed_column(name, words[:200], [row[position] for row in printed], among_commas=among_commas)
        columns.append(column)
        for row, cell in zip(rows, stored, strict=True):
            if cell:
                row[name] = cell
    return columns, list(filter(None, rows))
