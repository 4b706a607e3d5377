"""URLs within one edition. Printing subclasses this to link inside a PDF."""

from urllib.parse import urlencode

from django.urls import get_script_prefix

from cells.grid import Grid, Row
from manual.models import Edition


def cell_id(grid: Grid, row: Row, column: str = "") -> str:
    return ".".join(filter(None, [grid.slug, grid.anchor(row), column]))


class Links:
    def __init__(self, edition: Edition, *, pinned: bool) -> None:
        """`pinned` names the edition in every URL, for one that a reader would not get by default."""
        self.edition, self.pinned = edition, pinned
        self.root = f"{get_script_prefix()}manuals/{edition.manual.slug}/"

    def page(self, path: str = "", fragment: str = "", /, **query: str) -> str:
        if self.pinned:
            query["edition"] = self.edition.slug
        url = self.root + path
        if query:
            url += f"?{urlencode(query)}"
        if fragment:
            url += f"#{fragment}"
        return url

    def section(self, reference: str) -> str:
        """For `slug` or `slug#heading`."""
        slug, _, heading = reference.partition("#")
        return self.page(f"sections/{slug}/", heading)

    def heading_id(self, section_slug: str, anchor: str) -> str:
        return anchor

    def table(self, slug: str) -> str:
        return self.page(f"tables/{slug}/")

    def cell(self, grid: Grid, row: Row, column: str = "") -> str:
        """`row` lets the table open at the right page."""
        values = [value.name for value in grid.columns if not value.key] if grid.across else []
        if values and column not in values:  # a pivot has no line of the row's own
            column = values[0]
        return self.page(f"tables/{grid.slug}/", cell_id(grid, row, column), row=grid.anchor(row))

    def part(self, kind: str, target: str) -> str:
        """For a section, table or plan."""
        return getattr(self, kind)(target)

    def plan(self, slug: str, /, **inputs: str) -> str:
        return self.page(f"calculators/{slug}/", **inputs)
