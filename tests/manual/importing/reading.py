"""Reads a made-up document, and looks at the result as a reader would."""

import html
import re
from collections import Counter
from textwrap import dedent

from manual.importing.stages import read_document
from manual.importing.word_count import UNPLACED
from manual.text.syntax import markdown


def read(content, name="manual.txt"):
    preview = read_document(name, dedent(content).strip("\n").encode() if isinstance(content, str) else content)
    assert UNPLACED not in preview.document.aside
    return preview


def tree(preview):
    """Titles, with a dash for each level down."""

    def walk(branches, depth):
        for branch in branches:
            yield "-" * depth + branch.section.title
            yield from walk(branch.children, depth + 1)

    return [title for title in walk(preview.tree, 0) if title != "Import notes"]


def page(preview, slug):
    return markdown.render(re.sub(r"(?m)^\{\{table:.*", "", preview.parts.sections[slug].body))


def shown(preview, slug):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", page(preview, slug))).split())


def table(preview, number=0):
    grid = preview.tables[number].grid
    return [[column.heading for column in grid.columns]] + [[row.get(c, "") for c in grid.column] for row in grid.rows]


def types(preview, number=0):
    return [column.type + "*" * column.key for column in preview.tables[number].grid.columns]


def aside(preview):
    return [text for texts in preview.document.aside.values() for text in texts]


def letters_lost(text, preview):
    """Counts characters in the stored parts, so it shares nothing with the importer's own count of words."""
    found = [text for reason, texts in preview.document.aside.items() if reason != UNPLACED for text in texts]
    for slug, section in preview.parts.sections.items():
        if section.title != "Import notes":
            rendered = page(preview, slug)
            numbers = re.findall(r"(?m)^[ ]*(\d+)[.)] ", section.body)
            found += [section.title, shown(preview, slug), *numbers, *re.findall(r'href="([^"]*)"', rendered)]
    for record, rows in preview.parts.tables.values():
        found += [record.title, *(column.label for column in record.columns), *(c for r in rows for c in r.values())]
    lowered = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
    return Counter(filter(str.isalnum, text.translate(lowered))) - Counter("".join(found).translate(lowered))
