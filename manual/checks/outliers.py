"""Warns of a cell that is out of line with its neighbours, as a misprint or a slipped digit is."""

import re
from collections.abc import Hashable, Iterator
from decimal import Decimal

from cells.columns import Column
from cells.figures import Band, plain
from cells.grid import Grid, Row
from manual.checks.mistyped_figures import mistyped_cells, published_grids
from manual.checks.series import Run, out_of_line
from manual.content import Content
from manual.faults import Fault
from manual.models import SourceNote

WARNINGS_A_TABLE = 50
FIGURE = re.compile(r"[0-9][0-9,]*(?:\.[0-9]+)?|\.[0-9]+")
Cells = dict[float, tuple[Row, Column]]  # one run of cells, by place


def check_outliers(content: Content) -> Iterator[Fault]:
    earlier = published_grids(content.edition)
    for slug, grid in content.grids.items():
        notes = [(grid.find_stored(note.row), note) for note in content.table_notes(slug)]
        doubts = {
            (id(row), column.name): (row, column, f"its neighbours suggest about {column.show(plain(expected))}")
            for row, column, expected in outliers(grid)
        }
        if slug in earlier:
            for row, column, doubt in mistyped_cells(earlier[slug], grid):
                doubts[id(row), column.name] = (row, column, doubt)
        found = [
            (row, column, doubt)
            for row, column, doubt in doubts.values()
            if not any(noted is row and _explains(note, row, column) for noted, note in notes)
        ]
        for row, column, doubt in found[:WARNINGS_A_TABLE]:
            message = f"{grid.describe_keys(row)}: {column.heading} is {grid.show(row, column.name)}, but {doubt}."
            yield Fault("warning", "table", slug, message, cell=(grid.anchor(row), column.name), page=("rows",))
        if len(found) > WARNINGS_A_TABLE:
            yield Fault("warning", "table", slug, f"{len(found) - WARNINGS_A_TABLE:,} more cells are out of line.")


def outliers(grid: Grid) -> list[tuple[Row, Column, Decimal]]:
    """Each cell that is out of line, once, with the figure that its neighbours suggest."""
    found: dict[tuple[int, str], tuple[Row, Column, Decimal]] = {}
    for family in _families(grid):
        runs = [_run(cells) for cells in family]
        for index, place, expected in out_of_line(runs):
            row, column = family[index][place]
            if _adds_up(grid, row, column):
                continue
            suggested = Decimal(f"{expected:.{runs[index].decimals}f}")
            found.setdefault((id(row), column.name), (row, column, suggested))
    return list(found.values())


def _adds_up(grid: Grid, row: Row, column: Column) -> bool:
    """The row's typed total agrees with the figure, so it is no slip."""
    amounts = [c for c in grid.columns if c.type == column.type and not c.key and not c.formula and c.name in row]
    figures = [Decimal(row[each.name]) for each in amounts]
    return sum(map(bool, figures)) > 3 and sum(figures[:-1]) == figures[-1]


def _marks(grid: Grid) -> list[str]:
    """Columns that say one thing of several rows and nothing of the rest, such as that they apply to another base."""
    cells = {column.name: [row[column.name] for row in grid.rows if column.name in row] for column in grid.columns}
    return [name for name, said in cells.items() if 1 < len(said) < len(grid.rows) and len(set(said)) == 1]


def _families(grid: Grid) -> Iterator[list[Cells]]:
    """Sets of parallel runs: along each ordered key, then across the numbered columns."""
    typed = [column for column in grid.columns if column.numeric and not column.key and not column.formula]
    ordered = [position for position, key in enumerate(grid.keys) if typed and (key.numeric or key.type == "range")]
    identities = [grid.identity(row) for row in grid.rows] if ordered else []
    marks = _marks(grid) if ordered else []
    for position in ordered:
        groups: dict[tuple[Hashable, ...], dict[float, Row]] = {}
        for row, identity in zip(grid.rows, identities, strict=True):
            others = list(identity)
            place = others.pop(position)
            if isinstance(place, Band | Decimal):
                figure = place.low if isinstance(place, Band) else place
                groups.setdefault((*others, *(name in row for name in marks)), {})[float(figure)] = row
        for column in typed:
            yield [
                {place: (rows[place], column) for place in sorted(rows) if column.name in rows[place]}
                for rows in groups.values()
            ]
    numbered = [(float(place), column) for place, column in sorted(grid.numbered.items()) if column in typed]
    if numbered:
        yield [{place: (row, column) for place, column in numbered if column.name in row} for row in grid.rows]


def _run(cells: Cells) -> Run:
    texts = {place: row[column.name] for place, (row, column) in cells.items()}
    decimals = max((len(text.partition(".")[2]) for text in texts.values()), default=0)
    return Run({place: float(text) for place, text in texts.items()}, decimals, 10**-decimals)


def _explains(note: SourceNote, row: Row, column: Column) -> bool:
    """A note vouches for the figure that it names. It does not cover one typed over that figure since."""
    named = FIGURE.findall(note.stored) or FIGURE.findall(note.printed)
    figures = {Decimal(figure.replace(",", "")) for figure in named}
    return note.column in ("", column.name) and (not figures or abs(Decimal(row[column.name])) in figures)
