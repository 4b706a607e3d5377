"""Links, embedded tables, quoted cells and source notes must all point at something."""

from collections.abc import Iterator

from django.utils.text import slugify
from markdown_it.token import Token

from cells.grid import Grid
from cells.matching.abbreviations import abbreviation_faults
from manual.content import Content
from manual.faults import Fault
from manual.text import syntax


def check_references(content: Content) -> Iterator[Fault]:
    for slug, node in content.nodes.items():
        yield from (Fault("error", "section", slug, message) for message in broken_references(content, slug))
        for note in content.section_notes(node.section):
            if note.heading and slugify(note.heading) not in syntax.headings(content, slug):
                yield Fault("error", "section", slug, f"A source note is on a missing heading, “{note.heading}”.")
    for slug, grid in content.grids.items():
        for message in dict.fromkeys(_table_references(content, grid)):
            yield Fault("error", "table", slug, message, page=("rows",))


def broken_references(content: Content, slug: str) -> Iterator[str]:
    """Those in one section's text."""
    for token in syntax.flatten(syntax.parse(content.nodes[slug].section.body)):
        try:
            _check_token(content, slug, token)
        except syntax.BrokenReference as error:
            yield str(error)


def _check_token(content: Content, slug: str, token: Token) -> None:
    href = str(token.attrs.get("href", ""))
    if token.type == "embed":
        syntax.resolve_embed(content, token.content)
    elif token.type == "cell":
        syntax.resolve_cell(content, token.content)
    elif link := syntax.LINK.fullmatch(href):
        syntax.check_link(content, link[1], link[2])
    elif href.startswith("#"):
        syntax.check_link(content, "section", slug + href)
    elif token.type == "link_open" and not href.lower().startswith(("http://", "https://", "mailto:", "tel:", "/")):
        raise syntax.BrokenReference(f"The link “{href}” leads nowhere. Start it with section:, table: or plan:.")
    elif token.type == "inline" and "{{" in token.content:  # braces written as \{\{ are meant as text
        for text in (child.content for child in token.children or [] if child.type == "text"):
            if "{{table" in text or "{{cell" in text:
                raise syntax.BrokenReference(f"“{text[:80]}” is not closed, or its table is not on a line of its own.")


def _table_references(content: Content, grid: Grid) -> Iterator[str]:
    for note in content.table_notes(grid.slug):
        if note.row and grid.find_stored(note.row) is None:
            yield f"A source note is on a missing row, {', '.join(note.row)}."
        if note.column and note.column not in grid.column:
            yield f"A source note is on a missing column, “{note.column}”."
    for column in grid.having("section"):
        for target in grid.distinct(column.name):
            try:
                syntax.check_link(content, "section", target)
            except syntax.BrokenReference as error:
                yield f"{column.heading}: {error}"
    for column in [column for column in grid.columns if column.abbreviations]:
        if column.abbreviations not in content.grids:
            yield f"{column.heading} takes its abbreviations from “{column.abbreviations}”, which is not a table."
            continue
        for fault in abbreviation_faults(content.grids[column.abbreviations]):
            yield f"{column.heading} takes its abbreviations from “{column.abbreviations}”. {fault}"
    for column in [column for column in grid.columns if column.refers_to]:
        other = content.grids.get(column.refers_to)
        if other is None or len(other.keys) != 1:
            yield f"{column.heading} refers to “{column.refers_to}”, which is not a table with one key."
            continue
        for key in grid.distinct(column.name):
            if other.find_stored([key]) is None:
                yield f"{column.heading}: the table “{other.slug}” has no row “{key}”."
