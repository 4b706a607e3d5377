"""Builds the HTML of the parts of a manual that are chosen for printing."""

from typing import Any, NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from cells.grid import Grid, Row
from cells.spellings import fold
from manual.content import Content, Node
from manual.models import Table
from manual.printing import orders
from manual.printing.errata import ERRATA_WIDTHS, errata_rows
from manual.printing.footnotes import Footnotes
from manual.printing.lettering import Leader, Lettering
from manual.printing.links import PaperLinks
from manual.printing.paper import paper_html
from manual.printing.sections import PaperSection
from manual.printing.tables import PaperTable

PAGE_HEIGHT = 670  # points
LETTERS_A_PAGE = 3000
UNBROKEN, UNBROKEN_RATES = 220, 600  # a table up to this height moves whole to the next page
LONGEST_RUNNING = 60  # letters in the header, past which the chapter is left out
LISTED_FROM = 6  # tables
BRIEF_TEXT = 1200  # letters; a section this short turns to landscape with its table


class Part(NamedTuple):
    """A section as printed."""

    node: Node
    level: int
    marks: SafeString
    body: SafeString
    landscape: bool
    running: str


class Entry(NamedTuple):
    """A line of the contents."""

    title: str
    anchor: str
    top: bool
    depth: int
    leader: SafeString


class Document:
    def __init__(self, content: Content, order: orders.Order) -> None:
        self.content, self.order = content, order
        self.nodes = order.nodes(content)
        tables = {*order.tables, *(grid.slug for grid, _ in orders.embedded(content, self.nodes))}
        self.links = PaperLinks(content.edition, {node.section.slug for node in self.nodes}, tables)
        self.lettering = Lettering()
        self.footnotes = Footnotes(self.lettering)
        self.left_out: list[Grid] = []
        self.pages = 1.0  # an estimate, for showing progress
        self._anchored: set[Grid] = set()

    def html(self) -> str:
        order, content = self.order, self.content
        context: dict[str, Any] = {"title": order.title, "order": order, "parts": [self._part(n) for n in self.nodes]}
        context["figures"] = [self._figure(grid, rows)[0] for grid, rows in order.picked(content)]
        context["tables"] = tables = [content.tables[slug] for slug in order.tables]
        if order.kind == "manual":
            context["errata"] = errata_rows(content, self.footnotes, self.lettering)
            context["errata_widths"] = ERRATA_WIDTHS
            context["contents"] = self._contents(context["parts"])
            context["table_list"] = self._listed(sorted(content.tables.values(), key=lambda table: fold(table.title)))
            self.pages += len(self.nodes) / 40 + len(content.notes) / 14
        elif len(tables) >= LISTED_FROM:
            context["table_list"] = self._listed(tables)
        template = {"manual": "manual", "section": "section"}.get(order.kind, "tables")
        return paper_html(f"print/{template}.html", content.edition, **context)

    def _part(self, node: Node) -> Part:
        section, turned = node.section, []
        running = " › ".join(dict.fromkeys([node.trail[0].section.title, section.title]))
        running = running if len(running) <= LONGEST_RUNNING else section.title

        def figure(grid: Grid, rows: list[Row]) -> str:
            html, landscape = self._figure(grid, rows, running)
            turned.append(landscape)
            return html

        text = PaperSection(self.content, self.links, section, self.footnotes, self.lettering, figure)
        marks, body = text.marks(), text.render()
        level = len(node.trail) - len(self.nodes[0].trail) + 1
        self.pages += len(section.body) / LETTERS_A_PAGE + (level == 1) / 2
        return Part(node, level, marks, body, any(turned) and len(section.body) < BRIEF_TEXT, running)

    def _figure(self, grid: Grid, rows: list[Row], within: str = "") -> tuple[SafeString, bool]:
        record = self.content.tables[grid.slug]
        context = {
            "table": record,
            "anchored": grid not in self._anchored,
            "within": within,
            "order": self.order,
            "rows": f"{len(rows):,}",
            "all_rows": f"{len(grid.rows):,}",
        }
        self._anchored.add(grid)
        if self.nodes and orders.cells_in(grid, rows) > orders.MAX_CELLS_IN_TEXT:
            self.left_out.append(grid)
            return render_to_string("print/_figure.html", context | {"left_out": True}), False
        hidden = self.order.hidden.get(grid.slug, [])
        table = PaperTable(self.content, self.links, grid, rows, hidden, self.footnotes, self.lettering)
        landscape = table.fit.landscape
        self.pages += table.height / PAGE_HEIGHT * (1.4 if landscape else 1)
        unbroken = UNBROKEN_RATES if record.rate_page else UNBROKEN
        context |= {
            "marks": table.general_notes(),
            "blocks": table.blocks(),
            "legend": table.legend(),
            "landscape": landscape,
            "unbroken": table.height <= unbroken and not landscape and bool(within or len(self.order.tables) > 1),
            "new_page": table.height > UNBROKEN_RATES and self.order.kind == "rate-pages" and len(self._anchored) > 1,
            "blocks_unbroken": table.folds > 1 or table.height / len(table.fit.bands) <= UNBROKEN,
        }
        return render_to_string("print/_figure.html", context), landscape

    def _contents(self, parts: list[Part]) -> list[Entry]:
        entries = [
            self._entry(part.node.section.title, f"section.{part.node.section.slug}", part.level) for part in parts
        ]
        if self.order.tables:
            entries.append(self._entry("Other tables", "other-tables", 1))
        if self.content.notes:
            entries.append(self._entry("Errata", "errata", 1))
        return entries

    def _listed(self, tables: list[Table]) -> list[Entry]:
        return [self._entry(table.title, f"table.{table.slug}") for table in tables]

    def _entry(self, title: str, anchor: str, level: int = 0) -> Entry:
        leader = self.lettering.image(Leader(anchor, bold=level == 1))
        return Entry(title, anchor, level == 1, max(level - 1, 0), mark_safe(leader))
