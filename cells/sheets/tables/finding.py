"""The tables of a workbook or a CSV file, each with its title, its notes and what is in doubt."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from cells.footnote_marks import has_footnote_mark, without_footnote_marks
from cells.sheets.rows import STRUCK, listed, too_many_cells
from cells.sheets.source import SheetLine, SheetSource
from cells.sheets.tables.areas import Area, AreaRow
from cells.sheets.tables.cell_kinds import is_figure
from cells.sheets.tables.layout import FOOTNOTE, LaidOutTable, lay_out
from cells.sheets.tables.matrices import UNNAMED_SIDE, UNNAMED_TOP, LongForm, joined, long_form, side_width
from cells.spellings import fold, quoted

LONGEST_TITLE = 100
GROUP = "Group"
TITLE_SETTING = re.compile(r"(table|display|sheet)?[ _]?(title|name|titre|nom)|table(au)?")
AXIS_SETTINGS = {UNNAMED_SIDE: re.compile(r"rows?([ _].*)?"), UNNAMED_TOP: re.compile(r"col(umn)?s?([ _].*)?")}


@dataclass
class FoundTable:
    sheet: str
    cells: str  # such as A9:D49
    title: str  # "" if nothing above it names it
    captions: list[str]
    footnotes: list[str]
    settings: dict[str, str]
    headings: list[list[str]]  # from the top down, each as wide as the rows; none if it has no headings
    rows: list[list[str]] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)  # of the rows on the sheet
    faults: list[str] = field(default_factory=list)  # cells that cannot be trusted; each is named
    doubts: list[str] = field(default_factory=list)  # what a person should look over

    @property
    def place(self) -> str:
        return f"sheet {quoted(self.sheet)}, cells {self.cells}" if self.sheet else f"cells {self.cells}"

    @property
    def labels(self) -> list[str]:
        """One for each column as it is printed. It is "" where the column has no heading."""
        return [joined([level[index] for level in self.headings]) for index in range(len(self.rows[0]))]

    @property
    def named_labels(self) -> list[str]:
        return [label or f"Column {number}" for number, label in enumerate(self.labels, 1)]

    @cached_property
    def matrix(self) -> LongForm | None:
        side = side_width(self.headings, self.rows)
        long = long_form(self.headings, self.rows, side) if side else None
        return long and long._replace(labels=[self._axis_name(label) for label in long.labels])

    def _axis_name(self, label: str) -> str:
        """A setting such as “Columns: Territory” names an axis that the headings call only a column."""
        for unnamed, pattern in AXIS_SETTINGS.items():
            if fold(label) in (unnamed.lower(), unnamed.lower()[:3]):
                return next((value for name, value in self.settings.items() if pattern.fullmatch(name)), unnamed)
        return label


@dataclass
class FoundSheet:
    name: str
    tables: list[FoundTable]
    text: list[str]  # that belongs to no table
    notices: list[str]
    decimal_mark: str


def find_tables(source: SheetSource) -> FoundSheet:
    """Raises SheetError."""
    survey = source.survey()
    layout = lay_out(list(source.lines()))
    hidden_rows, hidden_columns = set(survey.hidden_rows), set(survey.hidden_columns)
    tables = [_found(source.name, table, hidden_rows, hidden_columns) for table in layout.tables]
    for table in tables if source.delimiter else ():
        _check_width(table, source.delimiter)
    text = _texts(layout.text) + [f"Struck out: {table.place}." for table in tables if not table.rows]
    return FoundSheet(
        source.name, [table for table in tables if table.rows], text, list(survey.notices), survey.decimal_mark
    )


def _found(sheet: str, laid_out: LaidOutTable, hidden_rows: set[int], hidden_columns: set[int]) -> FoundTable:
    pairs = (_live_cells(row) for row in laid_out.captions)
    settings = {fold(pair[0]).rstrip(" :"): pair[1] for pair in pairs if len(pair) == 2}
    table = FoundTable(
        sheet,
        laid_out.cells,
        _title(laid_out.captions, settings),
        _texts(laid_out.captions),
        _texts(laid_out.footnotes),
        settings,
        [[" ".join(without_footnote_marks(cell).split()) for cell in level] for level in laid_out.headings],
    )
    struck = {row.line.number for row in laid_out.body if row.line.struck and not _live_cells(row)}
    body = [row for row in laid_out.body if row.line.number not in struck or _live_cells(row)]
    table.rows = [list(row.spread_cells if len(row.filled) > 1 else row.cells) for row in body]
    table.numbers = [row.line.number for row in body]
    table.doubts += _doubts(laid_out, struck, hidden_rows, hidden_columns)
    _check_cells(table, body)
    _fill_in_groups(table, body)
    return table


def _live_cells(row: AreaRow) -> list[str]:
    return [row.cells[index] for index in row.filled if row.columns[index] not in row.line.struck]


def _texts(rows: Area) -> list[str]:
    texts = []
    for cells in filter(None, map(_live_cells, rows)):
        texts.append(f"{cells[0].rstrip(' :')}: {cells[1]}" if len(cells) == 2 else " ".join(cells))
    return texts


def _title(captions: Area, settings: dict[str, str]) -> str:
    """A setting that names it, or else the nearest line above it that is bold, or else the first short one."""
    named = [value for name, value in settings.items() if TITLE_SETTING.fullmatch(name)]
    lines = [row for row in captions if len(row.filled) == 1 and _live_cells(row)]
    lines = [row for row in lines if len(_text(row)) <= LONGEST_TITLE and not FOOTNOTE.match(_text(row))]
    bold = [_text(row) for row in reversed(lines) if row.is_bold]
    plain = [_text(row) for row in reversed(lines) if ":" not in _text(row)[:-1] and not _text(row).endswith(".")]
    return next(iter([*named, *bold, *plain, *map(_text, lines)]), "")[:LONGEST_TITLE].rstrip(" :")


def _text(row: AreaRow) -> str:
    return " ".join(row.cells[row.filled[0]].split())


def _doubts(table: LaidOutTable, struck: set[int], hidden_rows: set[int], hidden_columns: set[int]) -> Iterator[str]:
    if not table.heading_rows:
        yield "No row of headings was found. Name the columns."
    if struck:
        yield f"Struck-out rows were left out: {listed(sorted(struck))}."
    if hidden := [row.line.number for row in table.body if row.line.number in hidden_rows]:
        yield f"Hidden and filtered rows were read too: {listed(hidden)}."
    first = table.first_row
    if tops := [first.address(i) for i, position in enumerate(first.columns) if position in hidden_columns]:
        yield f"Hidden columns were read too, from {listed(tops)} down."
    if amended := [address for row in table.heading_rows + table.body for address in _addresses(row, row.line.amended)]:
        yield f"Struck-out text was not used, and the rest of its cell was: {listed(amended)}."
    if headings := [address for row in table.heading_rows for address in _addresses(row, row.line.struck)]:
        yield f"Columns whose heading is struck out were read too: {listed(headings)}."
    marked = [f"{row.address(i)} {quoted(cell)}" for row in table.heading_rows for i, cell in _marked(row.cells)]
    if marked:
        yield f"Footnote marks were taken off these headings: {listed(marked)}."


def _addresses(row: AreaRow, positions: set[int]) -> list[str]:
    return [row.line.address(position) for position in sorted(positions) if position in row.columns]


def _marked(cells: list[str]) -> list[tuple[int, str]]:
    return [(index, cell) for index, cell in enumerate(cells) if has_footnote_mark(cell)]


def _check_cells(table: FoundTable, body: Area) -> None:
    """A cell that cannot be trusted is emptied and named. A figure loses its footnote mark."""
    marked = []
    for row, cells in zip(body, table.rows, strict=True):
        for position, cause in _causes(row.line).items():
            if position in row.columns:
                index = row.columns.index(position)
                table.faults.append(f"Cell {row.address(index)}, {quoted(cells[index])}: {cause}")
                cells[index] = ""
        for index, cell in _marked(cells):
            if is_figure(cell):
                marked.append(f"{row.address(index)} {quoted(cell)}")
                cells[index] = without_footnote_marks(cell).strip()
    if marked:
        table.doubts.append(f"Footnote marks were taken off these figures: {listed(marked)}.")


def _check_width(table: FoundTable, delimiter: str) -> None:
    """In a text file, a cell past the headings shows that one before it was cut in two, as 1,000 is."""
    width = max((position + 1 for level in table.headings for position, cell in enumerate(level) if cell), default=0)
    for number, row in zip(table.numbers, table.rows, strict=True):
        if width and any(row[width:]):
            table.faults.append(too_many_cells(number, delimiter))


def _causes(line: SheetLine) -> dict[int, str]:
    return line.faults | dict.fromkeys(line.struck, STRUCK)


def _fill_in_groups(table: FoundTable, body: Area) -> None:
    """A key that is printed once, above its rows or beside the first of them, belongs to each."""
    if not body or len(body[0].cells) < 2:
        return
    is_label = [row.filled == [0] for row in body]
    keys = [row.cells[0] for row, label in zip(body, is_label, strict=True) if not label]
    is_set_off = body[0].is_bold or body[0].has_merged_cells or len(set(keys)) < len(keys)
    if is_label[0] and not is_label[-1] and is_set_off:
        _add_group_column(table, is_label)
    firsts, seconds = [row[0] for row in table.rows], [row[1] for row in table.rows]
    if not firsts[0] or all(firsts) or not all(seconds) or len(set(seconds)) == len(seconds) or table.faults:
        return
    for position, first in enumerate(firsts):
        firsts[position] = first or firsts[position - 1]
    if len(set(zip(firsts, seconds, strict=True))) == len(firsts):
        table.rows = [[first, *row[1:]] for first, row in zip(firsts, table.rows, strict=True)]
        table.doubts.append("Each blank in the first column was filled from the cell above it.")


def _add_group_column(table: FoundTable, is_label: list[bool]) -> None:
    rows, numbers, group = [], [], ""
    for row, number, label in zip(table.rows, table.numbers, is_label, strict=True):
        if label:
            group = row[0]
        else:
            rows.append([group, *row])
            numbers.append(number)
    table.rows, table.numbers = rows, numbers
    table.headings = [[GROUP, *level] for level in table.headings]
    table.doubts.append(f"The labels between its rows became the column “{GROUP}”.")
