"""Writes an order as one HTML document."""

from typing import Any, NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from cells.grid import Grid, Row
from cells.spellings import fold
from manual.content import Content, Node
from manual.printing import orders
from manual.printing.footnotes import Footnotes
from manual.printing.links import PaperLinks
from manual.printing.paper import paper_html
from manual.printing.sections import PaperSection
from manual.printing.tables import PaperTable

PAGE_HEIGHT = 670  # points
LETTERS_A_PAGE = 3000
UNBROKEN, UNBROKEN_RATES = 220, 600  # a table up to this height moves whole to the next page
LONGEST_RUNNING = 60  # letters in the header, past which the chapter is left out
BRIEF_TEXT = 1200  # letters; a section this short turns to landscape with its table


class Part(NamedTuple):
    """A section as printed."""

    node: Node
    level: int
    marks: SafeString
    body: SafeString
    landscape: bool
    running: str


class Document:
    def __init__(self, content: Content, order: orders.Order) -> None:
        self.content, self.order = content, order
        self.nodes = order.nodes(content)
        tables = {*order.tables, *(grid.slug for grid, _ in orders.embedded(content, self.nodes))}
        self.links = PaperLinks(content.edition, {node.section.slug for node in self.nodes}, tables)
        self.footnotes = Footnotes()
        self.left_out: list[Grid] = []
        self.pages = 1.0  # an estimate, for showing progress
        self._anchored: set[Grid] = set()

    def html(self) -> str:
        order, content = self.order, self.content
        context: dict[str, Any] = {"title": order.title, "order": order, "parts": [self._part(n) for n in self.nodes]}
        context["figures"] = [self._figure(grid, rows)[0] for grid, rows in order.picked(content)]
        context["tables"] = [content.tables[slug] for slug in order.tables]
        if order.kind == "manual":
            context["errata"] = self._errata()
            context["all_tables"] = sorted(content.tables.values(), key=lambda table: fold(table.title))
            self.pages += len(self.nodes) / 40 + len(content.notes) / 14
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

        text = PaperSection(self.content, self.links, section, self.footnotes, figure)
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
        table = PaperTable(self.content, self.links, grid, rows, self.footnotes, self.order.hidden.get(grid.slug, []))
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

    def _errata(self) -> list[dict[str, Any]]:
        """In the order of the footnotes, and then the notes of any table that was left out."""
        content, numbers, entries = self.content, self.footnotes.numbers, []
        sections = {node.section.pk: node.section.title for node in content.nodes.values()}
        grids = {table.pk: content.grids[slug] for slug, table in content.tables.items()}
        for note in dict.fromkeys([*numbers, *content.notes]):
            if grid := grids.get(note.table_id or 0):
                row = grid.find_stored(note.row)
                subject, place = grid.title, grid.describe_keys(row) if row else ""
            else:
                subject, place = sections.get(note.section_id or 0, ""), note.heading
            entries.append({"note": note, "number": numbers.get(note), "subject": subject, "place": place})
        return entries
