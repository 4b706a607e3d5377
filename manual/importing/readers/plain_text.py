"""Reads plain text, as typed or as a PDF converter leaves it."""

import re

from manual.importing.blocks import Block, Document, Paragraph, PrintedTable
from manual.importing.limits import MAX_PARAGRAPH_LENGTH
from manual.importing.markers import BULLET, label_of, parts_in
from manual.importing.readers.inline import cell_of, spans_of
from manual.importing.readers.text_tables import find_tables

UNDERLINE = re.compile(r"={3,}|-{3,}|_{3,}|\*{3,}")
PAGE_BREAK = "\f"


def read_plain_text(document: Document, text: str) -> None:
    document.blocks = read_lines(document, text.split("\n"))


def read_lines(document: Document, lines: list[str], first_line: int = 1) -> list[Block]:
    page_starts = {i for i, line in enumerate(lines) if PAGE_BREAK in line}
    lines = [line.lstrip(PAGE_BREAK).replace(PAGE_BREAK, " ") for line in lines]
    tables, width = find_tables(lines), _wrap_width(lines)
    blocks: list[Block] = []
    i, new_page = 0, False
    while i < len(lines):
        new_page = new_page or i in page_starts
        line, taken, last = lines[i].strip(), 1, blocks[-1] if blocks else None
        tight = bool(i and lines[i - 1].strip()) and not new_page
        if i in tables:
            taken, rows = tables[i]
            table = PrintedTable(rows, first_line + i, new_page=new_page)
            table.rows = [[cell_of(document, cell) for cell in row] for row in rows]
            blocks.append(table)
        elif UNDERLINE.fullmatch(line):
            if tight and isinstance(last, Paragraph) and abs(len(last.text) - len(line)) < 6 and line[0] in "=-":
                last.style = f"underlined {line[0]}"
        elif line:
            length = len(line)
            while i + taken < len(lines) and i + taken not in tables and i + taken not in page_starts:
                length += len(lines[i + taken]) + 1
                if length > MAX_PARAGRAPH_LENGTH or not _runs_on(lines[i + taken - 1], lines[i + taken], width):
                    break
                taken += 1
            beside = lines[max(i - 2, 0) : i] + lines[i + taken : i + taken + 2]
            is_footnote = line[0] == "*" and not any(each.lstrip().startswith(("* ", "- ")) for each in beside)
            paragraph = _paragraph(document, lines[i : i + taken], first_line + i, is_footnote)
            paragraph.tight, paragraph.new_page = tight, new_page
            if paragraph.text:
                blocks.append(paragraph)
        new_page = new_page and not line
        i += taken
    return blocks


def _wrap_width(lines: list[str]) -> int:
    """The margin that the lines were broken at, or 0 if each paragraph is one line."""
    lengths = sorted(len(line.rstrip()) for line in lines if len(line) > 30 and "\t" not in line)
    width = lengths[len(lengths) * 19 // 20] if len(lengths) > 2 else 0
    broken = sum(width * 0.8 < len(line) and line.rstrip()[-1:].isalpha() for line in lines if "\t" not in line)
    return width if 45 < width < 135 and broken * 4 > len(lengths) else 0


def _runs_on(line: str, following: str, width: int) -> bool:
    is_hanging = following.startswith(" ") and bool(BULLET.match(line.lstrip()) or line.startswith(" "))
    line, following = line.rstrip(), following.strip()
    if not following or BULLET.match(following) or UNDERLINE.fullmatch(following):
        return False
    if label_of(following):  # unless a sentence happens to end with it, as in "under rule / 12. The"
        return bool(width and re.search(r"\b(rule|section|class|of|age|to|than|under)$", line[-10:]))
    if line.count("**") % 2 and following.endswith("**"):
        return True
    if width and len(line) + len(following.split()[0]) >= width * 0.9:
        return not (following.isupper() and line[-1] in ".:")
    return (
        (following[0].islower() or (is_hanging and line.rpartition(" ")[2].islower() and len(line) > 45))
        and line[-1] not in ".:;"
        and len(line) > 25
    )


def _paragraph(document: Document, lines: list[str], number: int, is_footnote: bool) -> Paragraph:
    text = re.sub(r"(?<=\w-)\n", "", "\n".join(line.strip() for line in lines)).replace("\n", " ").replace("\t", " ")
    indent = len(lines[0].expandtabs(4)) - len(lines[0].expandtabs(4).lstrip())
    bullet = None if is_footnote else BULLET.match(text)
    paragraph = Paragraph(spans_of(document, text[bullet.end() :] if bullet else text), number)
    label = label_of(paragraph.text)
    if bullet or label:
        paragraph.kind, paragraph.style = "item", "bullet" if bullet else ""
        paragraph.level = 1 + (4 * (parts_in(label) - 1) if parts_in(label) > 1 else indent)
    return paragraph
