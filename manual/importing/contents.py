"""The printed contents list: set aside, but used to tell which lines are headings."""

import re
from collections import Counter

from rapidfuzz import fuzz, process

from manual.importing.blocks import Block, Document, Paragraph, PrintedTable, gist

REASON = "The printed contents list; the section tree replaces it"
TITLE = re.compile(r"(table of )?contents$|^index$|table des mati[eè]res$|^sommaire$")
LEADER = re.compile(r"(.*?[^\s.…_]) ?[.…_][\s.…_]{2,}(\d{1,4})")
MOST_ENTRIES = 400
LONG_LIST = 30


def set_aside_contents(document: Document) -> None:
    """The list follows a title such as “Contents”, or has dotted leaders. Its entries must come again later."""
    blocks = document.blocks
    later = Counter(gist(block.text) for block in document.paragraphs)
    end = 0
    for start, block in enumerate(blocks[:60]):
        if start < end:
            continue
        titled = isinstance(block, Paragraph) and len(block.text) < 40 and bool(TITLE.search(gist(block.text)))
        if not titled and not (isinstance(block, Paragraph) and len(block.text) < 250 and LEADER.fullmatch(block.text)):
            continue
        entries: list[tuple[str, str, int]] = []
        end = start + titled
        while end < len(blocks) and (more := _entries(blocks[end], later) or _next_in_series(blocks[end], entries)):
            if entries and gist(more[0][0]) == gist(entries[0][0]):
                break
            entries, end = entries + more if len(entries) < MOST_ENTRIES else entries, end + 1
        rest = [gist(each.text) for each in blocks[end:] if isinstance(each, Paragraph) and len(each.text) < 150]
        sample = entries[:20]
        found = sum(
            bool(process.extractOne(gist(title), rest, scorer=fuzz.ratio, score_cutoff=80)) for title, *_ in sample
        )
        if len(entries) > 1 and found * 2 >= len(sample):
            for each in blocks[start:end]:
                for text in [" ".join(row) for row in each.rows] if isinstance(each, PrintedTable) else [each.text]:
                    document.set_aside(REASON, text)
            document.contents = _with_levels(entries[:MOST_ENTRIES])
            del blocks[start:end]
            return


def _entries(block: Block, printed: Counter[str]) -> list[tuple[str, str, int]]:
    """Each has a title, a page and an indent."""
    if isinstance(block, PrintedTable):
        rows = [[cell for cell in row if cell] for row in block.rows if any(row)]
        if sum(len(row) > 1 and row[-1].isdecimal() for row in rows) < 0.8 * len(rows) or block.width > 4:
            return []
        indents = (next(i for i, cell in enumerate(row) if cell) for row in block.rows if any(row))
        return [(" ".join(row[:-1] or row), row[-1], indent) for row, indent in zip(rows, indents, strict=True)]
    if len(block.text) > 250 or block.kind == "heading":
        return []
    match = LEADER.fullmatch(block.text) or re.fullmatch(r"(.{3,}[^\d\s]) (\d{1,3})", block.text)
    if match and (match.re is LEADER or printed[gist(match[1])]):
        return [(match[1], match[2], block.level)]
    return [(block.text, "", block.level)] if printed[gist(block.text)] > 1 else []


def _next_in_series(block: Block, entries: list[tuple[str, str, int]]) -> list[tuple[str, str, int]]:
    """“Part 4” follows “Part 3” even if the text words its title differently."""
    last = re.match(r"([^\W\d]+ )(\d{1,3})\b", entries[-1][0]) if len(entries) > 1 else None
    if (
        last
        and isinstance(block, Paragraph)
        and len(block.text) < 100
        and block.text.startswith(f"{last[1]}{int(last[2]) + 1} ")
    ):
        return [(block.text, "", block.level)]
    return []


def _with_levels(entries: list[tuple[str, str, int]]) -> list[tuple[str, int]]:
    indents = sorted({indent for *_, indent in entries})
    if len(indents) > 1 or len(entries) < LONG_LIST:
        return [(title, indents.index(indent) + 1) for title, _, indent in entries]
    # A long list that has lost its indents: a chapter starts a page, so the rest of that page's entries are its parts.
    pages = [page for _, page, _ in entries]
    return [(title, 1 + bool(i and page and page == pages[i - 1])) for i, (title, page, _) in enumerate(entries)]


def match_contents(contents: list[tuple[str, int]], candidates: list[Paragraph]) -> None:
    """Sets `listed` on the lines that fit the entries best, keeping both in order."""
    texts = [gist(candidate.text) for candidate in candidates]
    chains: list[tuple[float, int, int, int]] = []  # score so far, candidate, entry, the chain before
    for entry, (title, _) in enumerate(contents):
        wanted, links = gist(title), []
        for text, score, at in process.extract(wanted, texts, scorer=fuzz.token_set_ratio, score_cutoff=75, limit=30):
            if (likeness := fuzz.ratio(wanted, text)) > 45:
                links.append(((score + likeness) / 2 - 50, at))
        found = []
        for worth, at in sorted(links, key=lambda link: (-link[0], link[1]))[:5]:
            best, before = max(((chain[0], -i) for i, chain in enumerate(chains) if chain[1] < at), default=(0, 1))
            found.append((best + worth, at, entry, -before))
        chains += found
    last = max(range(len(chains)), key=lambda i: chains[i][0], default=-1)
    matched = {}
    while last >= 0:
        _, at, entry, last = chains[last]
        matched[entry] = candidates[at]
    vacant = False  # a chapter that the text does not print gives its place to its first part
    for entry, (_, level) in enumerate(contents):
        if entry in matched:
            matched[entry].listed, vacant = 1 if vacant else level, False
        elif level == 1:
            vacant = True
