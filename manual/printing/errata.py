"""The table of source notes that ends a manual."""

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from manual.content import Content
from manual.printing.footnotes import Footnotes
from manual.printing.lettering import Lettering
from manual.printing.rows import Slot, rows_html

ERRATA_WIDTHS = (30, 108, 122, 122, 122)  # points


def errata_rows(content: Content, footnotes: Footnotes, lettering: Lettering) -> SafeString:
    """In the order of the footnotes, and then the notes of any table that was left out."""
    sections = {node.section.pk: node.section.title for node in content.nodes.values()}
    grids = {table.pk: content.grids[slug] for slug, table in content.tables.items()}
    rows = []
    for note in dict.fromkeys([*footnotes.numbers, *content.notes]):
        if grid := grids.get(note.table_id or 0):
            row = grid.find_stored(note.row)
            subject, place = grid.title, grid.describe_keys(row) if row else ""
        else:
            subject, place = sections.get(note.section_id or 0, ""), note.heading
        number = footnotes.numbers.get(note)
        cells = [
            format_html('<a href="#note.{0}">[{0}]</a>', number) if number else "",
            format_html("<strong>{}</strong><br>{}" if place else "<strong>{}</strong>", subject, place),
            *map(escape, (note.printed, note.stored, note.reason)),
        ]
        rows.append([Slot(html, width) for html, width in zip(cells, ERRATA_WIDTHS, strict=True)])
    return mark_safe(rows_html(rows, lettering))
