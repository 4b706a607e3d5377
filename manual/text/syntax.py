"""Parses a section's Markdown, with its embedded tables, quoted cells and links."""

import csv
import re
import shlex
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.text import slugify
from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from cells.grid import Grid, Row
from manual.content import Content

EMBED = re.compile(r"\{\{ ?table:([^{}]{1,1000})\}\}")
QUOTED_CELL = re.compile(r"\{\{ ?cell:([^{}\n]{1,1000})\}\}")
LINK = re.compile(r"(section|table|plan):(.*)")


class BrokenReference(LookupError):
    pass


class Embed(NamedTuple):
    grid: Grid
    filters: dict[str, list[str]]


def _embed_rule(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    match = EMBED.fullmatch(state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]].strip())
    if match and not silent:
        state.push("embed", "", 0).content = match[1].strip()
        state.line = line + 1
    return bool(match)


def _cell_rule(state: StateInline, silent: bool) -> bool:
    match = QUOTED_CELL.match(state.src, state.pos, state.posMax)
    if match:
        if not silent:
            state.push("cell", "", 0).content = match[1].strip()
        state.pos = match.end()
    return bool(match)


markdown = MarkdownIt("commonmark", {"html": False, "xhtmlOut": False}).enable("table").disable("image")
markdown.block.ruler.before("table", "embed", _embed_rule, {"alt": ["paragraph", "reference", "blockquote", "list"]})
markdown.inline.ruler.after("text", "cell", _cell_rule)


def parse(body: str) -> list[Token]:
    """Each `heading_open` token has its `anchor` and `title` in `meta`."""
    tokens = markdown.parse(body)
    taken = set()
    for i, token in enumerate(tokens):
        if token.type == "heading_open":
            title = "".join(t.content for t in tokens[i + 1].children or [] if t.type in ("text", "code_inline"))
            anchor = stem = slugify(title) or "heading"
            count = 1
            while anchor in taken:
                count += 1
                anchor = f"{stem}-{count}"
            taken.add(anchor)
            token.meta = {"anchor": anchor, "title": title}
    return tokens


def flatten(tokens: list[Token]) -> Iterator[Token]:
    for token in tokens:
        yield token
        yield from token.children or []


def headings(content: Content, slug: str) -> dict[str, str]:
    """A section's heading titles by anchor."""

    def find() -> dict[str, str]:
        tokens = parse(content.nodes[slug].section.body)
        return {token.meta["anchor"]: token.meta["title"] for token in tokens if token.type == "heading_open"}

    return content.keep(("headings", slug), find)


def embedding_sections(content: Content) -> dict[str, list[str]]:
    """For each table, the sections that embed it, in reading order."""

    def find() -> dict[str, list[str]]:
        homes: dict[str, list[str]] = {}
        for slug, node in content.nodes.items():
            for table in dict.fromkeys(words.strip().partition(" ")[0] for words in EMBED.findall(node.section.body)):
                homes.setdefault(table, []).append(slug)
        return homes

    return content.keep("embedding sections", find)


def _grid(content: Content, slug: str) -> Grid:
    if slug not in content.grids:
        raise BrokenReference(f"There is no table “{slug}”.")
    return content.grids[slug]


def _column(grid: Grid, name: str) -> str:
    if name not in grid.column:
        raise BrokenReference(f"The table “{grid.slug}” has no column “{name}”.")
    return name


def resolve_embed(content: Content, text: str) -> Embed:
    try:
        slug, *conditions = shlex.split(text)
    except ValueError:
        raise BrokenReference(f"{{{{table:{text}}}}} needs a table's slug, and any quotes closed.") from None
    grid = _grid(content, slug)
    filters = {}
    for condition in conditions:
        name, _, values = condition.partition("=")
        filters[_column(grid, name)] = values.split(",")
    if filters and not grid.matching(filters):
        raise BrokenReference(f"The table “{slug}” has no row with {' '.join(conditions)}.")
    return Embed(grid, filters)


def resolve_cell(content: Content, text: str) -> tuple[Grid, Row, str]:
    slug, *rest = (part.strip() for part in next(csv.reader([text], skipinitialspace=True)) or [""])
    grid = _grid(content, slug)
    *keys, column = rest or [""]
    row = grid.find_stored(keys)
    if row is None or _column(grid, column) not in row:
        raise BrokenReference(f"The table “{slug}” has no cell at {', '.join(rest)}.")
    return grid, row, column


def check_link(content: Content, kind: str, target: str) -> None:
    """Raises BrokenReference unless the edition has this section, heading, table or plan."""
    slug, _, anchor = target.partition("#")
    if slug not in content.slugs(kind):
        raise BrokenReference(f"There is no {kind} “{slug}”.")
    if anchor and (kind != "section" or anchor not in headings(content, slug)):
        raise BrokenReference(f"The {kind} “{slug}” has no heading “{anchor}”.")
