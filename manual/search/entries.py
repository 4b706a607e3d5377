"""What an edition puts in its indexes: sections, headings, tables, rows and calculators."""

import re
from collections import Counter
from collections.abc import Iterator

from markdown_it.token import Token

from cells.columns import UNSHOWN_PURPOSES
from cells.grid import Grid
from manual.content import Content
from manual.models import Manual
from manual.search.index import Entry, Fields, Index
from manual.search.words import stem, words
from manual.text import syntax

Found = Iterator[tuple[Entry, Fields]]
LARGE_TABLE = 1000  # rows; such a table is indexed once, for its own page and for the main search
RUN = re.compile(r"\b([^\W\d]+) ((?:[0-9]{1,4}(?:, | and | to ))+[0-9]{1,4})\b")
LONGEST_RUN = 12
UNSEARCHED = (*UNSHOWN_PURPOSES, "section", "detail")  # purposes of columns that stay out of a row's body


def table_index(content: Content, grid: Grid) -> Index:
    """Its entries are the table's rows, in order."""
    return content.keep(("index", grid.slug), lambda: Index(_rows(grid), f"{grid.title} {grid.role}"))


def manual_index(content: Content, manual: Manual) -> Index:
    """The manual itself, so that a query can name its insurer or its province."""
    about = " · ".join(filter(None, [manual.insurer, manual.line, manual.jurisdiction]))
    found = Entry("manual", manual.slug, manual.title, text=about), Fields("", context=f"{manual.title} {about}")
    return content.keep(("index", manual.version), lambda: Index([found]))


def edition_indexes(content: Content) -> list[Index]:
    abbreviations = {column.abbreviations for grid in content.grids.values() for column in grid.columns}
    named = [grid for grid in content.grids.values() if grid.role or _has_names(grid)]
    named = [grid for grid in named if grid.slug not in abbreviations]
    apart = [grid for grid in named if grid.role or len(grid.rows) > LARGE_TABLE]

    def the_rest() -> Found:
        yield from _sections(content)
        for plan in content.calculators:
            entry = Entry("calculator", plan.slug, plan.title, text=plan.description)
            yield entry, Fields(f"{plan.title} calculator", context="quote price", body=plan.description)
        for slug, table in content.tables.items():
            headings = " ".join(column.heading for column in content.grids[slug].columns)
            context = "table rate page" if table.rate_page else "table"
            entry = Entry("table", slug, table.title, text=table.description)
            yield entry, Fields(table.title, context=context, body=f"{table.description} {headings}")
        for grid in named:
            if grid not in apart:
                yield from ((e, f._replace(context=f"{f.context} {grid.title}")) for e, f in _rows(grid))

    return [content.keep("index", lambda: Index(the_rest())), *(table_index(content, grid) for grid in apart)]


def _has_names(grid: Grid) -> bool:
    """A table of bare figures is found by its title, not row by row."""
    return not grid.across and bool(grid.having("title") or any(key.type == "text" for key in grid.keys))


def _rows(grid: Grid) -> Found:
    titles = grid.having("title") or [key for key in grid.keys if key.type == "text"] or grid.keys
    names = [*(key for key in grid.keys if key.type == "code" and key not in titles), *titles]
    keywords = [column.name for column in grid.having("keywords")]
    # A code is asked for with its heading, as in "class 35".
    labelled = [c for c in grid.columns if c.purpose in ("answer", "status") or c.type == "code"]
    rest = [c for c in grid.columns if c not in names + labelled and c.purpose not in UNSEARCHED]
    rest = [c for c in rest if not (grid.role and c in grid.numbered.values())]
    labels = {c.name: f"{c.heading} " if c.type == "code" else "" for c in grid.columns}
    for row in grid.rows:
        title = " ".join([row[c.name] for c in titles if c.name in row])
        fields = Fields(
            " ".join([_label(c.heading, c.type, row[c.name]) for c in names if c.name in row]),
            " ".join([*(row[name] for name in keywords if name in row), *_implied(title)]),
            " ".join([labels[c.name] + c.show(row[c.name]) for c in labelled if c.name in row]),
            body=" ".join([row[c.name] for c in rest if c.name in row]),
        )
        yield Entry("row", grid.slug, title, row), fields


def _label(heading: str, kind: str, cell: str) -> str:
    return f"{heading} {cell}" if kind == "code" and len(cell) <= 3 else cell


def _implied(title: str) -> Iterator[str]:
    """Each member of a list or a short run: "Rules 311, 312" has rule 312, and "aged 16 to 20" has aged 19."""
    for label, numbers in RUN.findall(title) if "," in title or " to " in title or " and " in title else []:
        ends = [int(number) for number in re.findall("[0-9]+", numbers)]
        members = range(ends[0], ends[-1] + 1) if " to " in numbers and ends[-1] - ends[0] <= LONGEST_RUN else ends
        yield from (f"{label} {member}" for member in members)


def _sections(content: Content) -> Found:
    for slug, node in content.nodes.items():
        section = node.section
        above = node.parent.section.title if node.parent else ""
        passages = _passages(content, section.body)
        whole = "\n".join(filter(None, (text for _, _, text in passages)))
        headings = " ".join(heading for _, heading, _ in passages)
        keywords = " ".join([section.keywords, section.defines, *_implied(section.title)])
        fields = Fields(section.title, keywords, f"{above} {headings}", _repeated(whole), whole)
        yield Entry("section", slug, section.title, text=whole), fields
        for anchor, heading, text in passages[1:]:
            fields = Fields(heading, "", section.title, _repeated(text), text)
            yield Entry("section", slug, heading, anchor=anchor, text=text), fields


def _passages(content: Content, body: str) -> list[tuple[str, str, str]]:
    """The anchor, heading and plain text of the opening, then of each heading. A paragraph is a line."""
    passages: list[tuple[str, str, list[str]]] = [("", "", [])]
    tokens = syntax.parse(body)
    for before, token in zip([Token("", "", 0), *tokens], tokens, strict=False):
        lines = passages[-1][2]
        if before.type == "heading_open":
            passages.append((before.meta["anchor"], before.meta["title"], []))
        elif token.type in ("fence", "code_block"):
            lines.append(token.content)
        elif token.type == "tr_open":
            lines.append("")
        elif token.type == "inline":
            text = "".join(_plain(content, child) for child in token.children or [])
            if before.type in ("td_open", "th_open"):
                text = " · ".join(filter(None, [lines.pop(), text]))
            lines.append(text)
    return [(anchor, heading, "\n".join(lines)) for anchor, heading, lines in passages]


def _plain(content: Content, token: Token) -> str:
    if token.type != "cell":
        return " " if token.type.endswith("break") else token.content
    try:
        grid, row, column = syntax.resolve_cell(content, token.content)
    except syntax.BrokenReference:
        return ""
    return grid.show(row, column)


def _repeated(text: str) -> str:
    """The words that a text keeps coming back to."""
    plain = words(text)
    counts, spelled = Counter(map(stem, plain)), {stem(word): word for word in plain}
    least = 2 + len(plain) // 150
    return " x ".join(spelled[term] for term, count in counts.items() if count >= least and term.isalpha())
