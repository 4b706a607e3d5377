"""Reads a Word document from mammoth's model of it."""

import io
from typing import Any
from zipfile import ZipFile

from manual.importing.blocks import Block, Document, Paragraph, PrintedTable, Span, text_of
from manual.importing.limits import DocumentError
from manual.importing.markers import BULLET, label_of, parts_in, without_start
from manual.importing.readers.inline import tidy_cell
from manual.importing.readers.links import IMAGES, outside_link
from manual.importing.readers.merged_cells import MergedCell, spread
from manual.importing.readers.text_tables import find_tables
from manual.importing.readers.word_package import ROLE, prepare

DAMAGED = "The Word file is damaged. Open it in Word and save it again as .docx."


def read_word(document: Document, data: bytes) -> None:
    from mammoth import docx

    try:
        with ZipFile(io.BytesIO(data)) as package:
            model = docx.read(prepare(document, package)).value
    except DocumentError:
        raise
    except Exception as error:  # zipfile, the XML parser and mammoth each fail in many ways
        raise DocumentError(DAMAGED) from error
    document.blocks = _with_tabbed_tables(_Reader(document, model.notes).blocks(model.children))


def _kind(element: Any) -> str:
    return type(element).__name__


class _Reader:
    def __init__(self, document: Document, notes: Any) -> None:
        self.document, self.notes = document, notes
        self.note_numbers: dict[tuple[str, str], int] = {}
        self.footnotes: list[Block] = []

    def blocks(self, elements: list[Any], *, nested: bool = False) -> list[Block]:
        blocks: list[Block] = []
        for element in elements:
            if _kind(element) == "Table":
                blocks += self._table(element)
            elif _kind(element) == "Paragraph":
                blocks += self._paragraph(element)
            else:
                loose = Paragraph(self._spans([element], Span("")))
                if loose.text:
                    blocks.append(loose)
            if not nested:
                blocks += self.footnotes
                self.footnotes = []
        return blocks

    def _paragraph(self, element: Any) -> list[Block]:
        role, level = element.style_id.removeprefix(ROLE).split() if element.style_id else ("text", "0")
        paragraph = Paragraph(self._spans(element.children, Span("", bold=role == "bold")), level=int(level))
        label, bullet = label_of(paragraph.text), BULLET.match(text_of(paragraph.spans))
        if role == "toc":
            self.document.set_aside("The printed contents list; the section tree replaces it", paragraph.text)
            return []
        if role in ("heading", "title"):
            paragraph.kind = "heading"
            paragraph.style = "document title" if role == "title" else ""
        elif role in ("item", "bullet"):
            paragraph.kind, paragraph.style = "item", "bullet" if role == "bullet" else "automatic"
        elif bullet:
            paragraph = Paragraph(without_start(paragraph.spans, bullet.end()), 0, "item", 1, style="bullet")
        elif label:
            paragraph.kind, paragraph.level = "item", parts_in(label)
        return [paragraph] if paragraph.text else []

    def _spans(self, elements: list[Any], look: Span) -> list[Span]:
        spans = []
        for element in elements:
            kind = _kind(element)
            if kind == "Run":
                run = look._replace(bold=look.bold or element.is_bold, italic=element.is_italic)
                spans += self._spans(element.children, run)
            elif kind == "Hyperlink":
                spans += self._spans(
                    element.children, look._replace(href=outside_link(self.document, element.href or ""))
                )
            elif kind == "Image":
                self.document.set_aside(IMAGES, element.alt_text or "(an image with no description)")
            elif kind == "NoteReference":
                spans.append(Span(self._note(element)))
            elif kind == "Checkbox":
                spans.append(Span("☒" if element.checked else "☐"))
            elif kind == "Text":
                spans.append(look._replace(text=element.value))
            elif kind in ("Tab", "Break"):
                spans.append(look._replace(text="\t" if kind == "Tab" else "\n"))
            else:
                spans += self._spans(getattr(element, "children", []), look)
        return spans

    def _note(self, reference: Any) -> str:
        key = (reference.note_type, reference.note_id)
        if key not in self.note_numbers:
            number = self.note_numbers[key] = len(self.note_numbers) + 1
            try:
                body = self.notes.resolve(reference).body
            except KeyError:
                raise DocumentError(DAMAGED) from None
            self.footnotes.append(Paragraph([Span(f"[{number}] {self._flat(body)}")], kind="footnote"))
        return f" [{self.note_numbers[key]}]"

    def _flat(self, elements: list[Any]) -> str:
        pieces = []
        for block in self.blocks(elements, nested=True):
            if isinstance(block, PrintedTable):
                pieces.append("; ".join(" | ".join(row) for row in block.rows))
            else:
                links = (f" ({href})" for href in dict.fromkeys(span.href for span in block.spans) if href)
                bullet = "• " if block.style == "bullet" else ""
                pieces.append(bullet + block.text + "".join(links))
        return tidy_cell(" ".join(pieces))

    def _table(self, table: Any) -> list[Block]:
        marked = [row for row in table.children if _kind(row) == "TableRow"]
        rows = [[cell for cell in row.children if _kind(cell) == "TableCell"] for row in marked]
        if all(len(row) < 2 for row in rows):  # a box drawn around text
            return self.blocks([each for row in rows for cell in row for each in cell.children], nested=True)
        cells = [[MergedCell(self._flat(cell.children), cell.colspan, cell.rowspan) for cell in row] for row in rows]
        heads = next((i for i, row in enumerate(marked) if not row.is_header), 1)
        if not heads and len(cells[0]) > 1 and any(cell.across > 1 for cell in cells[0]):
            heads = max(cell.down for cell in cells[0])
        printed = PrintedTable(spread(cells), marked_heads=heads)
        if any(_kind(each) == "Table" for row in rows for cell in row for each in cell.children):
            printed.flags.append("A cell held a table of its own, which is now a line of text.")
        return [printed]


def _with_tabbed_tables(blocks: list[Block]) -> list[Block]:
    """People also line up columns with the tab key, pressing it as often as it takes."""
    lines = [
        "\t".join(filter(None, text_of(block.spans).split("\t")))
        if isinstance(block, Paragraph) and block.kind == "text"
        else ""
        for block in blocks
    ]
    tables = find_tables([line if "\t" in line else "" for line in lines])
    out: list[Block] = []
    i = 0
    while i < len(blocks):
        taken, rows = tables.get(i, (1, []))
        out.append(PrintedTable([[tidy_cell(cell) for cell in row] for row in rows]) if taken > 1 else blocks[i])
        i += taken
    return out
