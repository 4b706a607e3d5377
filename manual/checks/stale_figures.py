"""Finds a figure that is typed in a draft's words, and that the draft has changed in its table."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from cells.columns import Column
from cells.grid import Grid, Row
from manual import registry
from manual.checks.mistyped_figures import published_grids
from manual.content import Content
from manual.faults import Fault
from manual.models import SourceNote
from manual.text import syntax
from manual.text.referrers import referrers_of

FIGURE = re.compile(
    r"(?<![\w.,])(?P<dollar>\$ ?)?(?P<number>\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+(?:\.\d+)?)(?![\w]|[.,]\d)"
    r"(?: ?(?P<percent>%|per ?cent)| (?P<dollars>dollars))?"
)
WORD = re.compile(r"[^\W_]+")
FILLERS = frozenset({"a", "an", "and", "by", "for", "in", "of", "on", "or", "per", "the", "to", "with"})
SMALL_TABLE = 12  # rows; in a longer table a figure may be there by chance, so the words must name its row
EXCERPT = 50  # characters on each side


class ChangedCell(NamedTuple):
    grid: Grid
    row: Row
    column: Column
    was: str

    def __str__(self) -> str:
        now = self.grid.show(self.row, self.column.name)
        place = f"“{self.grid.title}” ({self.grid.describe_keys(self.row)}: {self.column.heading})"
        return f"this draft changes {self.column.show(self.was)} to {now} in the table {place}"


class Passage(NamedTuple):
    part: str
    slug: str
    kind: str  # the start of a sentence about it
    text: str
    setting: str = ""  # the titles above it
    note: SourceNote | None = None


def check_stale_figures(content: Content) -> Iterator[Fault]:
    changed: dict[Decimal, list[ChangedCell]] = {}
    for slug, old in published_grids(content.edition).items():
        if slug in content.grids:
            for each in _changed_cells(old, content.grids[slug]):
                changed.setdefault(abs(Decimal(each.was)), []).append(each)
    if not changed:
        return
    for passage in _passages(content):
        figures = list(FIGURE.finditer(passage.text))
        typed = {_number(figure) for figure in figures}
        for figure in figures:
            # Words that give the new figure too are telling of the change.
            cells = (c for c in changed.get(_number(figure), []) if abs(Decimal(c.row[c.column.name])) not in typed)
            cell = next((cell for cell in cells if _is_about(content, passage, figure, cell)), None)
            if cell and not _is_vouched_for(content, passage, figure):
                message = f"{passage.kind} says “{_excerpt(figure)}”, but {cell}."
                yield Fault("warning", passage.part, passage.slug, message, note=passage.note)  # type: ignore[arg-type]


def _number(figure: re.Match[str]) -> Decimal:
    return Decimal(figure["number"].replace(",", ""))


def _changed_cells(old: Grid, new: Grid) -> Iterator[ChangedCell]:
    if not new.keys or new.rows == old.rows:
        return
    earlier = {old.identity(row): row for row in old.rows}
    columns = [
        c for c in new.columns if c.numeric and not c.key and c.name in old.column and old.column[c.name].numeric
    ]
    for row in new.rows:
        was = earlier.get(new.identity(row), {})
        for column in columns:
            if column.name in was and column.name in row and Decimal(was[column.name]) != Decimal(row[column.name]):
                yield ChangedCell(new, row, column, was[column.name])


def _passages(content: Content) -> Iterator[Passage]:
    for slug, node in content.nodes.items():
        title = node.section.title
        for heading, text in _paragraphs(node.section.body):
            yield Passage("section", slug, "The text", text, f"{title} {heading}")
        for note in content.section_notes(node.section):
            yield from _note_passages("section", slug, note, f"{title} {note.heading}")
    for slug, table in content.tables.items():
        yield Passage("table", slug, "The description", table.description, table.title)
        for note in content.table_notes(slug):
            yield from _note_passages("table", slug, note, " ".join(note.row))
    for slug, fields in content.plans.items():
        for row in (*fields["inputs"], *fields["steps"], *fields["rules"]):
            for name in ("label", "help", "message", "client_message"):
                if row.get(name):
                    yield Passage("plan", slug, "The calculator", row[name], row.get("label", ""))


def _note_passages(part: str, slug: str, note: SourceNote, setting: str) -> Iterator[Passage]:
    """What the document prints stays true whatever the draft does, so a reason may repeat it."""
    yield Passage(part, slug, "A source note", note.stored, setting, note)
    if not FIGURE.search(note.stored):
        yield Passage(part, slug, "A source note", note.reason, setting, note)


def _paragraphs(body: str) -> Iterator[tuple[str, str]]:
    """The typed words of each paragraph, list item and table row, with the heading above. Quoted cells are left out."""
    tokens = syntax.parse(body)
    heading, words = "", []
    for token in tokens:
        if token.type == "heading_open":
            heading = token.meta["title"]
        elif token.type == "inline":
            typed = (child.content or " " for child in token.children or [] if child.type != "cell")
            words.append("".join(typed))
        elif token.type in ("paragraph_close", "heading_close", "tr_close"):
            yield heading, " ".join(" ".join(words).split())
            words = []


def _is_about(content: Content, passage: Passage, figure: re.Match[str], cell: ChangedCell) -> bool:
    grid, note = cell.grid, passage.note
    if note and note.row and (passage.part, passage.slug) == ("table", grid.slug):
        return grid.find_stored(note.row) is cell.row and note.column in ("", cell.column.name)
    if not _is_written_alike(figure, cell):
        return False
    around = passage.text[: figure.start()] + " " + passage.text[figure.end() :]
    named = _names_row(_words(f"{around} {passage.setting}"), cell)
    is_distinctive = cell.column.type in ("money", "percent") or "." in cell.was
    if named and is_distinctive and any(key.type == "text" for key in grid.keys):
        return True
    if not _is_tied(content, passage, grid):
        return False
    still_there = any(Decimal(text) == Decimal(cell.was) for text in _figures_in(grid, cell.column.type))
    return named or (is_distinctive and len(grid.rows) <= SMALL_TABLE and not still_there)


def _is_written_alike(figure: re.Match[str], cell: ChangedCell) -> bool:
    is_money = bool(figure["dollar"] or figure["dollars"])
    if cell.column.type == "money":
        return is_money
    if cell.column.type == "percent":
        return bool(figure["percent"])
    # A column of plain numbers may hold amounts or percentages of several kinds.
    return True


def _words(text: str) -> set[str]:
    """Without thousands commas, the points of an abbreviation, or the s of a plural."""
    plain = re.sub(r"(?<=\d),(?=\d{3})|(?<=\b[a-z])\.", "", text.casefold())
    return {word.removesuffix("s") if len(word) > 3 else word for word in WORD.findall(plain)} - FILLERS


def _names_row(words: set[str], cell: ChangedCell) -> bool:
    """Each key's code or figures, and most of its words."""
    for key in cell.grid.keys:
        wanted = _words(cell.row.get(key.name, ""))
        figures = {word for word in wanted if any(map(str.isdigit, word))}
        if not figures <= words or 3 * len(wanted & words) < 2 * len(wanted):
            return False
    return True


def _figures_in(grid: Grid, kind: str) -> Iterator[str]:
    for column in grid.columns:
        if column.type == kind:
            yield from grid.distinct(column.name)


def _is_tied(content: Content, passage: Passage, grid: Grid) -> bool:
    """The passage's part shows, quotes, links to or reads the table, or is cited by a step that reads it."""

    def tied() -> set[tuple[str, str]]:
        parts = {("table", grid.slug), *referrers_of(content, "table", grid.slug)}
        for fields in content.plans.values():
            for row in (*fields["steps"], *fields["rules"]):
                alone = {"includes": [], "inputs": [], "steps": [row], "rules": [], "unchecked": []}
                if registry.Reference("table", grid.slug) in registry.plans.references(alone):
                    parts.add(("section", row.get("section", "").partition("#")[0]))
        return parts

    return (passage.part, passage.slug) in content.keep(("tied to", grid.slug), tied)


def _is_vouched_for(content: Content, passage: Passage, figure: re.Match[str]) -> bool:
    """A note that this draft adds to the section, with the figure in it, says that the text is meant."""
    if passage.part != "section":
        return False
    source = content.edition.published_source()
    published = set(SourceNote.objects.filter(edition=source).values_list("stored", "reason"))
    notes = content.section_notes(content.nodes[passage.slug].section)
    added = (f"{note.stored} {note.reason}" for note in notes if (note.stored, note.reason) not in published)
    return any(_number(other) == _number(figure) for words in added for other in FIGURE.finditer(words))


def _excerpt(figure: re.Match[str]) -> str:
    before, after = figure.string[: figure.start()], figure.string[figure.end() :]
    if len(before) > EXCERPT:
        before = "…" + before[-EXCERPT:].partition(" ")[2]
    if len(after) > EXCERPT:
        after = after[:EXCERPT].rpartition(" ")[0] + "…"
    return f"{before}{figure[0]}{after}"
