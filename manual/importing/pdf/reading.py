"""A PDF's import, stage by stage. It runs only in a child process: see child.py."""

from collections.abc import Callable

from cells.spellings import first_few
from manual.importing.blocks import Document, Paragraph, PrintedTable
from manual.importing.limits import MAX_CELLS, MAX_HEADINGS, MAX_SECTIONS, MAX_TABLES, DocumentError, at_most
from manual.importing.pdf.lines import lines_of, without_label
from manual.importing.pdf.pages import Box, Page, Pdf, PrintedParagraph
from manual.importing.pdf.parsing.files import lacks_text, opened, read_bookmarks, read_pages
from manual.importing.pdf.parsing.ocr import can_recognise
from manual.importing.pdf.tables.aligned import find_aligned_tables
from manual.importing.pdf.tables.assembly import assemble
from manual.importing.pdf.tables.boundaries import find_boundaries
from manual.importing.pdf.tables.continuations import join_table_parts
from manual.importing.pdf.tables.doubts import doubts_of_cells
from manual.importing.pdf.tables.regions import read_region
from manual.importing.pdf.tables.ruled import find_ruled_tables
from manual.importing.pdf.text.columns import find_frames
from manual.importing.pdf.text.contents import set_aside_contents
from manual.importing.pdf.text.headings import find_headings
from manual.importing.pdf.text.paragraphs import read_paragraphs
from manual.importing.pdf.text.running_headers import set_aside_running_headers
from manual.importing.tables.heads import is_figure
from manual.jobs import Progress
from manual.sources.figures import figures_in
from manual.sources.records import Region

STAGES: list[Callable[[Pdf], None]] = [
    set_aside_running_headers,
    set_aside_contents,
    find_ruled_tables,
    find_frames,
    find_aligned_tables,
    read_paragraphs,
    find_headings,
    join_table_parts,
]
READING_SHARE = 0.7  # of the time
NO_OCR = "Install ocrmypdf on the server to have such pages read, or add a text layer and import it again."


def read_pdf(progress: Progress, data: bytes) -> Document:
    """Raises DocumentError."""
    with opened(data) as source:
        numbers = range(1, len(source) + 1)
        pages = read_pages(source, numbers, lambda share, doing: progress(share * READING_SHARE, doing))
        pdf = Pdf(pages, read_bookmarks(source))
    if not any(page.words for page in pages):
        raise DocumentError(f"No page of the PDF has any text. {'' if can_recognise() else NO_OCR}".strip())
    for page in pages:
        page.lines = lines_of(page.words, page.verticals)
        pdf.document.figures[page.number] = figures_in(" ".join(word.text for word in page.words))
    for done, stage in enumerate(STAGES):
        progress(READING_SHARE + (1 - READING_SHARE) * done / len(STAGES), "Finding the headings and tables")
        stage(pdf)
    return _finished(pdf)


def _finished(pdf: Pdf) -> Document:
    document = pdf.document
    tables = [block for block in document.blocks if isinstance(block, PrintedTable)]
    at_most(len(tables), MAX_TABLES, "tables")
    at_most(sum(table.width * len(table.rows) for table in tables), MAX_CELLS, "table cells")
    at_most(sum(paragraph.is_section for paragraph in document.paragraphs), MAX_SECTIONS, "sections")
    at_most(sum(paragraph.kind == "heading" for paragraph in document.paragraphs), MAX_HEADINGS, "headings")
    for table in tables:
        table.doubts += doubts_of_cells(table)
    loose = {block.page for block in document.blocks if isinstance(block, PrintedParagraph) and _has_a_row(block)}
    document.blocks = [_plain(block) if isinstance(block, PrintedParagraph) else block for block in document.blocks]
    for page in pdf.pages:
        for reason, text in page.left_out:
            document.set_aside(reason, text)
        document.set_aside("Struck-out text", " ".join(word.text for word in page.struck))
    document.flags += _flags(pdf.pages, loose)
    return document


def _has_a_row(paragraph: PrintedParagraph) -> bool:
    return any(sum(is_figure(phrase.text) for phrase in without_label(line)) > 1 for line in paragraph.lines)


def _plain(printed: PrintedParagraph) -> Paragraph:
    """Without its lines, which need not leave this process."""
    paragraph = Paragraph(printed.spans, kind=printed.kind, level=printed.level, style=printed.style)
    paragraph.page, paragraph.last_page, paragraph.is_section = printed.page, printed.last_page, printed.is_section
    return paragraph


def _flags(pages: list[Page], with_loose_rows: set[int]) -> list[str]:
    advice = "" if can_recognise() else f" {NO_OCR}"
    findings = [
        (
            [p for p in pages if lacks_text(p) and (p.pictures or p.has_drawing or p.left_out)],
            f"No text could be read on {{}}.{advice}",
        ),
        ([p for p in pages if not (p.words or p.pictures or p.has_drawing or p.left_out)], "There is nothing on {}."),
        ([p for p in pages if p.scanned], "The text of {} was read from a scan, so its figures are unconfirmed."),
        (
            [p for p in pages if p.number in with_loose_rows],
            "Figures that are set out as a row on {} were kept as text. They may belong to a table.",
        ),
        (
            [p for p in pages if p.struck],
            "Struck-out text was left out of {}. Check that the rest is the final wording.",
        ),
    ]
    return [
        message.format(f"{'page' if len(found) == 1 else 'pages'} {first_few([page.number for page in found], 40)}")
        for found, message in findings
        if found
    ]


def read_table(progress: Progress, data: bytes, regions: list[Region], is_new: bool) -> PrintedTable:
    """One table, from the boxes and boundaries that staff have set. A new one's heading rows are worked out."""
    with opened(data) as source:
        numbers = sorted({region.page for region in regions})
        pages = dict(zip(numbers, read_pages(source, numbers, progress), strict=True))
    if is_new:
        regions = [_with_boundaries(each, pages[each.page]) for each in regions]
    read = (
        read_region(pages[each.page], Box(*each.box), each.boundaries, None if is_new else each.heading_rows)
        for each in regions
    )
    parts = [part for part in read if part]
    table = assemble(parts, Document()) if parts else None
    if table is None or not table.rows:
        raise DocumentError("That would leave a table with no rows.")
    table.doubts += doubts_of_cells(table)
    return table


def _with_boundaries(region: Region, page: Page) -> Region:
    lines = lines_of([word for word in page.words if Box(*region.box).holds(word)], page.verticals)
    if region.boundaries or not lines:
        return region
    return region.model_copy(update={"boundaries": find_boundaries(lines)})
