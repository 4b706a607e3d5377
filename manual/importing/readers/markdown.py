"""Reads Markdown."""

import re

from markdown_it import MarkdownIt
from markdown_it.token import Token

from manual.importing.blocks import Document, Paragraph, PrintedTable, Span, text_of
from manual.importing.readers.inline import HTML, tidy_cell, without_html
from manual.importing.readers.links import IMAGES, outside_link
from manual.importing.readers.plain_text import read_lines
from manual.importing.readers.text_tables import find_tables, pipe_cells

FRONT_MATTER = re.compile(r"---\n(\w[\w-]*:.*\n(?:.+\n){0,50}?)---\n")
COLUMN_RULES = re.compile(r"^-{2,}( {2,}-{2,})+ *$", re.MULTILINE)
parser = MarkdownIt("commonmark", {"html": False, "inline_definitions": True}).enable("table").disable("text_join")


def read_markdown(document: Document, text: str) -> None:
    if front := FRONT_MATTER.match(text):
        document.set_aside("Front matter", front[1])
        text = "\n" * front[0].count("\n") + text[front.end() :]
    text = COLUMN_RULES.sub(lambda rule: rule[0].replace("-", "="), text)  # or it would part a table from its headings
    lines, env = text.split("\n"), dict[str, object]()
    tokens = parser.parse(text, env)
    numbers: list[int | None] = []  # the next number of each open list
    label, starts_item, quotes, in_table = "", False, 0, False
    for i, token in enumerate(tokens):
        start, end = token.map or (0, 0)
        if token.type in ("table_open", "table_close"):
            if in_table := token.type == "table_open":
                document.blocks.append(_table(document, lines[start:end], start + 1, env))
        elif token.type in ("bullet_list_open", "ordered_list_open"):
            numbers.append(int(token.attrs.get("start", 1)) if token.tag == "ol" else None)
        elif token.type in ("bullet_list_close", "ordered_list_close"):
            numbers.pop()
        elif token.type == "list_item_open":
            label, starts_item = _number(document, numbers, token.info), True
        elif token.type.startswith("blockquote"):
            quotes += token.nesting
        elif token.type == "definition":
            document.set_aside("Link definitions", " ".join(lines[start:end]))
        elif token.type in ("fence", "code_block"):
            document.set_aside("Languages of code blocks", token.info)
            document.blocks.append(Paragraph([Span(token.content)], start + 1, "code"))
        elif token.type == "inline" and not in_table:
            is_heading = tokens[i - 1].type == "heading_open"
            if not (numbers or quotes or is_heading) and end - start > 1 and find_tables(lines[start:end]):
                document.blocks += read_lines(document, lines[start:end], start + 1)
                continue
            paragraph = Paragraph([Span(label), *_spans(document, token)], start + 1, level=len(numbers))
            if is_heading:
                paragraph.kind, paragraph.level = "heading", int(tokens[i - 1].tag[1])
            elif starts_item:
                paragraph.kind, paragraph.style = "item", "" if label else "bullet"
            elif quotes:
                paragraph.kind = "quote"
            if paragraph.text:
                document.blocks.append(paragraph)
            label, starts_item = "", False


def _number(document: Document, numbers: list[int | None], written: str) -> str:
    """The number as written, unless the list leaves its counting to Markdown by repeating one."""
    if numbers[-1] is None:
        return ""
    number = numbers[-1] if int(written) <= 1 else int(written)
    if str(number) != written:
        document.set_aside("List numbers that Markdown counts on from", written)
    numbers[-1] = number + 1
    return f"{number}. "


def _table(document: Document, lines: list[str], number: int, env: dict[str, object]) -> PrintedTable:
    """Cut from the lines themselves, because Markdown drops the cells that a row has too many of."""
    table = PrintedTable([pipe_cells(line.lstrip("> ")) for line in [lines[0], *lines[2:]]], number, marked_heads=1)
    for row in table.rows:
        for i, cell in enumerate(row):
            if re.search(r"[*_`\[<&\\]", cell):
                spans = _spans(document, parser.parseInline(cell, env)[0])
                links = (f" ({href})" for href in dict.fromkeys(span.href for span in spans) if href)
                cell = text_of(spans) + "".join(links)
            row[i] = tidy_cell(cell)
    return table


def _spans(document: Document, inline: Token) -> list[Span]:
    spans, bold, italic, href = [], 0, 0, ""
    for token in inline.children or []:
        text = token.content
        if token.type == "image":
            document.set_aside(IMAGES, f"{text} {token.attrs['src']} {token.attrs.get('title', '')}")
            continue
        if token.type == "text":
            text = without_html(document, text)
        elif token.type == "text_special" and token.info == "entity":
            document.set_aside(HTML, token.markup)
        elif token.type in ("softbreak", "hardbreak"):
            text = " " if token.type == "softbreak" else "\n"
        elif token.tag == "a":
            href = outside_link(document, str(token.attrs.get("href", "")))
            document.set_aside("Titles of links", str(token.attrs.get("title", "")))
        if token.tag == "strong":
            bold += token.nesting
        if token.tag == "em":
            italic += token.nesting
        if text:
            spans.append(Span(text, bold > 0, italic > 0, token.type == "code_inline", href))
    return spans
