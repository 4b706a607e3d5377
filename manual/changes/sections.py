"""Compares sections as a reader sees them: without their markup, and with each quoted cell's figure."""

from collections.abc import Iterator

from markdown_it.token import Token

from manual.changes.change import Change, counterparts, out_of_place
from manual.changes.words import paired, runs
from manual.content import Content, Node
from manual.text import syntax


def section_changes(old: Content, new: Content) -> Iterator[Change]:
    titles = ({slug: node.section.title for slug, node in content.nodes.items()} for content in (old, new))
    pairs = list(counterparts(*titles))
    now_called = {was: slug for was, slug in pairs if was and slug}
    altered = [slug for slug in old.grids | new.grids if _shown(old, slug) != _shown(new, slug)]
    for was, slug in pairs:
        if was and slug:
            change = _compare(old, old.nodes[was], new, new.nodes[slug], altered)
            move = _move(old, old.nodes[was], new, new.nodes[slug], now_called)
            if move:
                change.state = "changed" if change else "moved"
                change.summary = f"{move} {change.summary}".strip()
        else:
            content = new if slug else old
            node = content.nodes[slug or was or ""]
            change = Change(node.section.slug, node.section.title, "added" if slug else "removed")
            change.summary = f"Under “{node.parent.section.title}”." if node.parent else ""
            for _, line in _lines(content, node):
                if slug:
                    change.compare("", "", line)
                else:
                    change.compare("", line, "")
        if change:
            yield change


def _shown(content: Content, table: str) -> object:
    grid = content.grids.get(table)
    return (grid.title, grid.columns, grid.rows) if grid else None


def _compare(old: Content, was: Node, new: Content, node: Node, altered_tables: list[str]) -> Change:
    before, after = was.section, node.section
    change = Change(after.slug, after.title)
    change.compare("Title", before.title, after.title)
    if before.body != after.body or any(slug in after.body for slug in altered_tables):
        old_lines, new_lines = _lines(old, was), _lines(new, node)
        done_old = done_new = 0
        for gone, come in runs([line for _, line in old_lines], [line for _, line in new_lines]):
            run = old_lines[done_old : done_old + len(gone)] + new_lines[done_new : done_new + len(come)]
            headings = {line: heading for heading, line in run}
            if gone != come:
                for first, second in paired(gone, come):
                    change.compare(headings[second or first], first, second)
            done_old, done_new = done_old + len(gone), done_new + len(come)
        if before.body != after.body and [line for _, line in old_lines] == [line for _, line in new_lines]:
            change.summary = "The text has new links or formatting, but the same words."
    change.compare("Name in links", before.slug, after.slug)
    change.compare("Search words", before.keywords, after.keywords)
    change.compare("Defined terms", ", ".join(before.terms), ", ".join(after.terms))
    change.compare_notes(old.section_notes(before), new.section_notes(after))
    return change


def _move(old: Content, was: Node, new: Content, node: Node, now_called: dict[str, str]) -> str:
    old_parent = now_called.get(was.parent.section.slug, "") if was.parent else None
    new_parent = node.parent.section.slug if node.parent else None
    if old_parent != new_parent:
        places = [f"under “{n.parent.section.title}”" if n.parent else "the top level" for n in (was, node)]
        return f"Moved from {places[0]} to {places[1]}."
    before = [now_called.get(n.section.slug, "") for n in (was.parent.children if was.parent else old.tree)]
    after = node.parent.children if node.parent else new.tree
    if node.section.slug not in out_of_place(before, [n.section.slug for n in after]):
        return ""
    place = after.index(node)
    if place == 0:
        return f"Moved above “{after[1].section.title}”."
    return f"Moved to follow “{after[place - 1].section.title}”."


def _lines(content: Content, node: Node) -> list[tuple[str, str]]:
    """Each paragraph, list item, heading and table row, with the heading above it."""
    lines, heading = [], ""
    cells: list[str] | None = None  # while inside a table row
    tokens = syntax.parse(node.section.body)
    for i, token in enumerate(tokens):
        if token.type == "tr_open":
            cells = []
        elif token.type == "tr_close":
            lines.append((heading, " | ".join(cells or [])))
            cells = None
        elif token.type == "inline":
            text = "".join(_text(content, child) for child in token.children or [])
            if cells is not None:
                cells.append(text)
            else:
                if tokens[i - 1].type == "heading_open":
                    heading = text
                lines.append((heading, text))
        elif token.type == "embed":
            slug, _, filters = token.content.partition(" ")
            title = content.grids[slug].title if slug in content.grids else slug
            lines.append((heading, f"[Table: {title}, {filters}]" if filters else f"[Table: {title}]"))
        elif token.content:  # a code block
            lines += [(heading, line) for line in token.content.splitlines()]
    return [(heading, " ".join(line.split())) for heading, line in lines if line.strip()]


def _text(content: Content, token: Token) -> str:
    if token.type != "cell":
        return " " if token.type.endswith("break") else token.content
    try:
        grid, row, column = syntax.resolve_cell(content, token.content)
    except syntax.BrokenReference:
        return "[missing cell]"
    return grid.show(row, column)
