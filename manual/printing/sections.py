"""A section's text on paper."""

import re
from collections.abc import Callable
from html import unescape

from django.utils.html import strip_tags
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import slugify

from cells.grid import Grid, Row
from manual.content import Content
from manual.links import Links
from manual.models import Section, SourceNote
from manual.printing import fitting
from manual.printing.footnotes import Footnotes
from manual.printing.lettering import Lettering
from manual.printing.metrics import TYPE_SIZE, extent
from manual.printing.rows import Slot, rows_html
from manual.text import syntax
from manual.text.rendering import SectionHtml

WRITTEN_TABLE = re.compile(r'<div class="scroll"[^>]*><table class="grid prose">(.*?)</table>', re.DOTALL)
CELL = re.compile(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", re.DOTALL)


class PaperSection(SectionHtml):
    def __init__(
        self,
        content: Content,
        links: Links,
        section: Section,
        footnotes: Footnotes,
        lettering: Lettering,
        figure: Callable[[Grid, list[Row]], str],
    ) -> None:
        super().__init__(content, links, section)
        self.footnotes, self.lettering, self.figure = footnotes, lettering, figure

    def render(self) -> SafeString:
        return mark_safe(WRITTEN_TABLE.sub(lambda table: _fitted(table[1], self.lettering), super().render()))

    def marks(self, anchor: str = "") -> SafeString:
        """Footnotes stand beside their heading, or else beside the section's title."""
        headings = syntax.headings(self.content, self.section.slug)
        notes = [(note, slugify(note.heading)) for note in self.content.section_notes(self.section)]
        return mark_safe("".join(self.footnotes.call(n) for n, at in notes if (at if at in headings else "") == anchor))

    def heading_tag(self, level: int) -> str:
        return f"h{min(max(level, 2) + 2, 6)}"

    def heading_link(self, anchor: str) -> str:
        return self.marks(anchor)

    def note(self, note: SourceNote) -> str:
        return ""

    def table(self, grid: Grid, rows: list[Row]) -> str:
        return self.figure(grid, rows)


def _fitted(table: str, lettering: Lettering) -> str:
    """A table written in the text has no keys to repeat, so its type shrinks until it fits."""
    cells = [CELL.findall(row) for row in table.split("</tr>")[:-1]]
    rows = [[unescape(strip_tags(cell)) for cell in row] for row in cells]
    needs = [
        fitting.need_of([extent(text) for text in texts], extent(heading, True), wraps=True)
        for heading, *texts in zip(*rows, strict=False)
    ]
    scale = min(1, fitting.UPRIGHT / sum(need.least for need in needs))
    widths = fitting.spread(needs, fitting.UPRIGHT / scale)
    columns = "".join(f'<col style="width:{100 * width / sum(widths):.3f}%">' for width in widths)
    head, _, body = table.partition("<tbody>")
    if "text-align" not in head:  # WeasyPrint sets a table whose author aligned its columns
        body = rows_html((list(map(Slot, row, widths)) for row in cells[1:]), lettering, scale)
    return (
        f'<div class="written" style="max-width:{sum(widths) * scale:.1f}pt">'
        f'<table class="grid full" style="font-size:{TYPE_SIZE * scale:.2f}pt">{columns}{head}<tbody>{body}</table>'
    )
