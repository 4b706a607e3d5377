"""Links between the parts of one PDF."""

from collections.abc import Container

from cells.grid import Grid, Row
from manual.links import Links
from manual.models import Edition


class PaperLinks(Links):
    """Links inside a PDF. What the PDF does not hold gets no link."""

    def __init__(self, edition: Edition, sections: Container[str], tables: Container[str]) -> None:
        self.edition, self.pinned, self.root = edition, False, ""  # no URLs, so the views need not load
        self.sections, self.tables = sections, tables

    def section(self, reference: str) -> str:
        slug, _, heading = reference.partition("#")
        return f"#{self.heading_id(slug, heading)}" if slug in self.sections else ""

    def heading_id(self, section_slug: str, anchor: str) -> str:
        return f"section.{section_slug}.{anchor}".rstrip(".")

    def table(self, slug: str) -> str:
        return f"#table.{slug}" if slug in self.tables else ""

    def cell(self, grid: Grid, row: Row, column: str = "") -> str:
        return self.table(grid.slug)

    def plan(self, slug: str, /, **inputs: str) -> str:
        return ""
