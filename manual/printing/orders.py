"""What to print. The site and the command both describe it this way."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from cells.grid import Grid, Row
from cells.records import did_you_mean
from cells.spellings import quoted
from manual.content import Content, Node
from manual.editions import NotFound
from manual.lookups import Selection
from manual.printing.renderer import CannotPrint
from manual.tables.layout import shown_columns
from manual.text import syntax

MAX_CELLS = 50_000  # in one PDF
MAX_CELLS_IN_TEXT = 25_000  # a larger table is named in a manual or section, but left out
Filters = Mapping[str, Sequence[str]]


class BadOrder(CannotPrint):
    status = 400


@dataclass(frozen=True)
class Order:
    kind: Literal["manual", "section", "rate-pages", "table"]
    title: str
    name: str  # for the file
    section: str = ""
    tables: dict[str, list[int] | None] = field(default_factory=dict)  # the positions of its rows, or None for all
    only: str = ""  # the filters, in words
    remark: str = ""
    hidden: dict[str, list[str]] = field(default_factory=dict)  # for each table, the columns to leave out

    def nodes(self, content: Content) -> list[Node]:
        if self.kind == "section":
            return list(content.nodes[self.section].walk())
        return list(content.nodes.values()) if self.kind == "manual" else []

    def picked(self, content: Content) -> Iterator[tuple[Grid, list[Row]]]:
        for slug, positions in self.tables.items():
            grid = content.grids[slug]
            yield grid, grid.rows if positions is None else [grid.rows[position] for position in positions]


def cells_in(grid: Grid, rows: Sequence[Row], hidden: Sequence[str] = ()) -> int:
    columns = [column for column in shown_columns(grid) if column.name not in hidden]
    return len(rows) * (sum(not column.key for column in columns) or 1 if grid.across else len(columns))


def embedded(content: Content, nodes: list[Node]) -> list[tuple[Grid, list[Row]]]:
    found = []
    for node in nodes:
        tokens = syntax.parse(node.section.body) if "table:" in node.section.body else []
        for token in tokens:
            if token.type == "embed":
                try:
                    grid, filters = syntax.resolve_embed(content, token.content)
                except syntax.BrokenReference:
                    continue  # the text says so in its place
                found.append((grid, grid.matching(filters)))
    return found


def whole_manual(content: Content) -> Order:
    """Tables that the text does not show in full follow it."""

    def build() -> Order:
        shown = embedded(content, list(content.nodes.values()))
        seen, met = {id(row) for _, rows in shown for row in rows}, {grid for grid, _ in shown}
        rest = [grid for grid in content.grids.values() if grid not in met or not seen.issuperset(map(id, grid.rows))]
        _check_size(_in_text([*shown, *((grid, grid.rows) for grid in rest)]), "Print it a section at a time.")
        return Order("manual", "The whole manual", "manual", tables=dict.fromkeys(grid.slug for grid in rest))

    return content.keep("whole manual", build)


def section(content: Content, slug: str) -> Order:
    """With the sections under it."""
    if slug not in content.nodes:
        raise NotFound(f"{content.edition} has no section {quoted(slug)}.{did_you_mean(slug, content.nodes)}")
    order = Order("section", content.nodes[slug].section.title, slug, section=slug)
    _check_size(_in_text(embedded(content, order.nodes(content))), "Print the sections under it one at a time.")
    return order


def grid_of(content: Content, slug: str) -> Grid:
    if slug not in content.grids:
        raise NotFound(f"{content.edition} has no table {quoted(slug)}.{did_you_mean(slug, content.grids)}")
    return content.grids[slug]


def selected(title: str, name: str, selections: Sequence[Selection], remark: str = "") -> Order:
    """The rows and columns that a table page or a lookup shows."""
    if not selections:
        raise BadOrder("No row matches, so there is nothing to print.")
    hidden = {s.grid.slug: [c.name for c in shown_columns(s.grid) if c not in s.columns] for s in selections}
    remark = " ".join(filter(None, dict.fromkeys([remark, *(s.caveat for s in selections)])))
    order = Order("table", title, name, only=selections[0].description, remark=remark, hidden=hidden)
    return of_tables(order, {selection.grid: selection for selection in selections})


def in_words(grids: Sequence[Grid], filters: Filters) -> str:
    """Raises BadOrder for a column or value that none of the tables has."""
    said = []
    for name, values in filters.items():
        having = [grid for grid in grids if name in grid.column]
        if not having:
            known = list(dict.fromkeys(column.name for grid in grids for column in grid.columns))
            keys = ", ".join(dict.fromkeys(key.name for grid in grids for key in grid.keys))
            hint = did_you_mean(name, known)
            if keys and not hint:
                hint = f" The keys are: {keys}."
            raise BadOrder(f"There is no column {quoted(name)} to filter by.{hint}")
        heading, shown = having[0].column[name].heading, []
        for value in dict.fromkeys(values):
            found = next((grid.show(row, name) for grid in having for row in grid.matching({name: [value]})), None)
            if found is None:
                raise BadOrder(f"No row has {quoted(value)} under {heading}.")
            shown.append(found)
        said.append(f"{heading}: {', '.join(shown)}")
    return "; ".join(said)


def of_tables(order: Order, picked: Mapping[Grid, Sequence[Row]]) -> Order:
    """The rows print in the order given."""
    if order.only and not any(picked.values()):
        raise BadOrder(f"No row matches, so there is nothing to print. The filter is: {order.only}.")
    cells = sum(cells_in(grid, rows, order.hidden.get(grid.slug, [])) for grid, rows in picked.items())
    _check_size(cells, "Filter it to fewer rows.")
    positions = {grid.slug: _positions(grid, rows) for grid, rows in picked.items() if rows or not grid.rows}
    return replace(order, tables=positions)


def _positions(grid: Grid, rows: Sequence[Row]) -> list[int] | None:
    if rows is grid.rows:
        return None
    position = {id(row): i for i, row in enumerate(grid.rows)}
    return [position[id(row)] for row in rows]


def _in_text(parts: list[tuple[Grid, list[Row]]]) -> int:
    return sum(cells for part in parts if (cells := cells_in(*part)) <= MAX_CELLS_IN_TEXT)


def _check_size(cells: int, advice: str) -> None:
    if cells > MAX_CELLS:
        raise BadOrder(f"This has {cells:,} table cells, and one PDF holds at most {MAX_CELLS:,}. {advice}")
