"""Chooses each column's type and the table's keys. A figure is stored only if it will read as it was printed."""

import re

from django.utils.text import slugify

from cells.columns import MAX_CELL_LENGTH, Column, ColumnType
from cells.grid import Grid, Row
from cells.spellings import SpellingError
from manual.checks.tables import duplicate_keys, range_faults
from manual.importing.blocks import PrintedTable, place
from manual.importing.limits import at_most
from manual.importing.names import Names

WHOLE = r"(?:0|[1-9][0-9]{0,14}|[1-9][0-9]{0,2}(?:,[0-9]{3}){1,4}|[1-9][0-9]{0,2}(?: [0-9]{3}){1,4})"
NUMBER = rf"(?:{WHOLE}(?:\.[0-9]{{1,8}}|,[0-9]{{1,2}})?|\.[0-9]{{1,8}}|0,[0-9]{{1,8}})"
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
MOST_KEYS = 3


def typed(table: PrintedTable) -> tuple[list[Column], list[Row]]:
    names, columns = Names("_", "column", 60), []
    rows: list[Row] = [{} for _ in table.rows]
    for i, label in enumerate(table.labels):
        cells = [row[i] for row in table.rows]
        at_most(max(map(len, cells)), MAX_CELL_LENGTH, "characters in one cell", place(table.line, "A table"))
        label = label or ("Item" if i == 0 and any(table.labels) else f"Column {i + 1}")
        stem = slugify(label)
        column, stored = _column(names.take(stem if stem[:1].isalpha() else f"column {stem}"), label, cells)
        columns.append(column)
        for row, cell in zip(rows, stored, strict=True):
            if cell:
                row[column.name] = cell
    return _with_keys(table, columns, rows), rows


def _column(name: str, label: str, cells: list[str]) -> tuple[Column, list[str]]:
    figures = ["" if NO_FIGURE.fullmatch(cell) else cell for cell in cells]
    filled = set(figures) - {""}
    # Beside 1,25 or 0,950, a figure such as 1,050 has a decimal comma too.
    mark = "," if any(re.search(r"^0,|\d,\d\d?\b", cell) for cell in filled) else "."
    is_code_label = CODE_LABEL.fullmatch(label) and all(map(str.isdecimal, filled))
    for kind, shape in SHAPES.items():
        if filled and not is_code_label and all(map(shape.fullmatch, filled)) and _suits(kind, filled):
            column = Column(name=name, label=label, type=kind)
            try:
                stored = {cell: column.clean(cell, decimal_mark=mark) for cell in filled}
            except SpellingError:
                break
            return column, [stored.get(cell, "") for cell in figures]
    is_code = (
        filled
        and all(re.fullmatch(r"[0-9A-Z]{1,6}", cell) for cell in filled)
        and any(map(str.isdigit, "".join(filled)))
    )
    return Column(name=name, label=label, type="code" if is_code else "text"), cells


def _suits(kind: ColumnType, cells: set[str]) -> bool:
    if kind == "money":
        return any("$" in cell for cell in cells)
    if kind == "range":  # it would show a year as 2,015
        return not all(map(str.isdecimal, cells)) and not any(
            re.match(r"(19|20)\d\d\W+(19|20)\d\d", cell) for cell in cells
        )
    return True


def _with_keys(table: PrintedTable, columns: list[Column], rows: list[Row]) -> list[Column]:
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
                table.flags.append(f"{fault} The ranges are not keys until that is mended.")
                break
            return keyed
    return columns
