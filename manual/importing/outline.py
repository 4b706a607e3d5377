"""Gives each heading its level, and decides which ones start a section."""

from manual.importing.blocks import Document, Paragraph
from manual.importing.headings import DIVISIONS
from manual.importing.limits import MAX_HEADINGS, MAX_SECTIONS, at_most

DEEPEST_SECTION = 4
RANKS = {
    "underlined =": 10,
    "underlined -": 20,
    "numbered roman": 20,
    "capitals": 30,
    "minor": 60,
    "minor lettered": 60,
}
ORDINARY = 40


def _rank(heading: Paragraph, *, marked: bool) -> int:
    """A heading closes every open one of a higher number. Among equals, the style met first is the outer."""
    kind, _, name = heading.style.partition(" ")
    if kind == "marked":
        return int(name)
    if kind == "series" and name in DIVISIONS:
        return 10 + DIVISIONS.index(name) if DIVISIONS.index(name) <= DIVISIONS.index("section") else RANKS["capitals"]
    if heading.listed:
        return 20 if heading.listed == 1 else ORDINARY + heading.listed - 2
    if heading.style == "numbered 1" and heading.text.isupper() and not marked:
        return RANKS["capitals"]
    return RANKS.get(heading.style, ORDINARY)


def build_outline(document: Document) -> None:
    _take_title(document)
    blocks = document.blocks
    places = [i for i, block in enumerate(blocks) if isinstance(block, Paragraph) and block.kind == "heading"]
    headings = [block for block in document.paragraphs if block.kind == "heading"]
    at_most(len(headings), MAX_HEADINGS, "headings")
    marked = {heading for heading in headings if heading.level}
    empty = {heading for heading, i, j in zip(headings, places, [*places[1:], len(blocks)], strict=False) if j == i + 1}
    opened: list[tuple[str, int]] = []  # the style and rank of each heading above this one
    for before, heading, after in zip([None, *headings], headings, [*headings[1:], None], strict=False):
        style, rank = _style(heading), _rank(heading, marked=heading in marked)
        guessed = not style.startswith(("marked", "series", "numbered", "listed", "lettered"))
        if guessed and heading in empty and before in empty and opened and after and _style(after) != style:
            style, rank = "under", 99  # a remark under a heading, or a label for the next
        elif guessed and heading in empty and after and _style(after) == style:
            if opened and opened[-1][0] == f"group {style}":
                style, rank = "under", 99
            else:
                style = f"group {style}"  # a heading with no text of its own gathers its like
        elif guessed and after and f"group {style}" in dict(opened) and _style(after).startswith("series"):
            del opened[[each for each, _ in opened].index(f"group {style}") :]
        styles = [each for each, _ in opened]
        if style in styles:
            del opened[styles.index(style) :]
        elif style.removeprefix("group ") in styles:
            del opened[styles.index(style.removeprefix("group ")) :]
        elif guessed and before in empty and opened and opened[-1][0] != "under":
            rank = max(rank, opened[-1][1])
        else:
            while opened and opened[-1][1] > rank:
                opened.pop()
        opened.append((style, rank))
        heading.level = len(opened)
    _settle(headings, empty - marked)


def _style(heading: Paragraph) -> str:
    if heading.style == "listed":  # a contents list often leaves out some of the lower headings
        return "listed" if heading.listed == 1 else "title" if heading.listed == 2 else f"listed {heading.listed}"
    return heading.style


def _settle(headings: list[Paragraph], unmarked_empty: set[Paragraph]) -> None:
    above: list[Paragraph] = []
    for heading, after in zip(headings, [*headings[1:], None], strict=False):
        is_certain = heading.listed or heading.style.startswith("series")
        if heading in unmarked_empty and not is_certain and (after is None or after.level <= heading.level):
            heading.kind, heading.level = "text", 0  # it heads nothing
            continue
        while above and above[-1].level >= heading.level:
            above.pop()
        if heading.style.startswith(("marked", "listed", "series", "numbered", "capitals", "underlined")):
            deepest = DEEPEST_SECTION
        else:
            deepest = (
                3
                if heading.style in ("title", "bold")
                and above
                and not above[-1].style.startswith(("series", "marked", "numbered"))
                else 1
            )
        heading.is_section = len(above) < deepest and all(each.is_section for each in above)
        above.append(heading)
    at_most(sum(heading.is_section for heading in headings), MAX_SECTIONS, "sections")


def _take_title(document: Document) -> None:
    """A first heading that stands above all the others names the document, and is no level of the tree."""
    first = document.blocks[0] if document.blocks else None
    headings = [block for block in document.paragraphs if block.kind == "heading"]
    titled = [block for block in headings[:3] if block.style == "document title"]
    if not titled and first in headings and isinstance(first, Paragraph) and len(headings) > 1:
        if first.style.startswith("marked"):
            is_title = all(each.level > first.level for each in headings[1:] if each.level)
        else:
            alone = all(each.style != first.style for each in headings[1:]) or document.blocks[1] is headings[1]
            is_title = (
                alone and first.style in ("title", "bold", "capitals", "minor", "underlined =") and not first.listed
            )
            is_title = is_title and (first.style != headings[1].style or first.level > 0 or first.style == "title")
        titled = [first] if is_title else []
    for heading in headings:
        if heading in titled[:1]:
            document.title, heading.kind, heading.level, heading.style = heading.text, "text", 0, "document title"
        elif heading.style == "document title":
            heading.style = "marked 1"
