"""What refers to a section, table or plan, and so would break if it were renamed or deleted."""

import re
from collections.abc import Iterator

from cells.grid import Grid
from manual import registry
from manual.content import Content
from manual.registry import Reference
from manual.text import syntax

PartName = tuple[str, str]  # kind, slug
TABLE_CALL = re.compile(r"""\b(?i:lookup|listed|lowest|highest|interpolate|tiered)\w*\s*\(\s*['"‘“]([a-z0-9-]+)""")


def tables_in(formula: str) -> list[Reference]:
    return [Reference("table", slug) for slug in TABLE_CALL.findall(formula)]


def referrers_of(content: Content, kind: str, slug: str) -> list[PartName]:
    return list(dict.fromkeys(part for part, _ in _references_to(content, kind, slug) if part != (kind, slug)))


def lost_headings(content: Content, slug: str) -> dict[str, list[PartName]]:
    """The anchors that a section does not have, each with the other parts that link to it."""
    lost: dict[str, list[PartName]] = {}
    for part, anchor in _references_to(content, "section", slug):
        if anchor and anchor not in syntax.headings(content, slug) and part != ("section", slug):
            lost.setdefault(anchor, []).append(part)
    return lost


def _references_to(content: Content, kind: str, slug: str) -> Iterator[tuple[PartName, str]]:
    sources = [
        *((("section", name), _in_text(node.section.body, slug)) for name, node in content.nodes.items()),
        *((("table", name), _in_table(grid)) for name, grid in content.grids.items()),
        *((("plan", name), registry.plans.references(fields)) for name, fields in content.plans_and_parts.items()),
    ]
    for part, references in sources:
        for reference in references:
            target, _, anchor = reference.target.partition("#")
            if (reference.kind, target) == (kind, slug):
                yield part, anchor


def _in_text(body: str, wanted: str) -> Iterator[Reference]:
    if wanted not in body:  # parsing is the slow part
        return
    for token in syntax.flatten(syntax.parse(body)):
        if token.type in ("embed", "cell"):
            yield Reference("table", re.split(r"[\s,]", token.content)[0].strip("\"'"))
        elif link := syntax.LINK.fullmatch(str(token.attrs.get("href", ""))):
            yield Reference(link[1], link[2])


def _in_table(grid: Grid) -> Iterator[Reference]:
    for column in grid.columns:
        yield Reference("table", column.refers_to)
        yield Reference("table", column.abbreviations)
        yield from tables_in(column.formula)
        if column.purpose == "section":
            yield from (Reference("section", target) for target in grid.distinct(column.name))
