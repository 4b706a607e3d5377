"""Opens a PDF or refuses it, and reads or draws its pages."""

import io
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from manual.importing import limits
from manual.importing.limits import DocumentError, at_most
from manual.importing.pdf.lines import TYPED_RULE, typed_rules_as_drawn
from manual.importing.pdf.pages import Bookmark, Page
from manual.importing.pdf.parsing.drawings import read_drawings
from manual.importing.pdf.parsing.ocr import can_recognise, recognise
from manual.importing.pdf.parsing.orientation import upright_of
from manual.importing.pdf.parsing.scans import tidy_scan
from manual.importing.pdf.parsing.words import UNREADABLE, read_words
from manual.jobs import Progress

DAMAGED = "The PDF is damaged, or was cut short. Get a fresh copy, or open it and save it again."
LOCKED = "The PDF needs a password. Open it with the password, save a copy without one, and import that."
GARBLED = "Text in a font that cannot be read"
FEW_WORDS = 25  # a stamp or a header on a page that is otherwise a picture
PICTURE_PIXELS = 1800  # along the longer side


@contextmanager
def opened(data: bytes) -> Iterator[pdfium.PdfDocument]:
    """Raises DocumentError."""
    try:
        with pdfium.PdfDocument(data) as source:
            at_most(len(source), limits.MAX_PAGES, "pages", "The PDF")
            yield source
    except pdfium.PdfiumError as error:
        is_locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        raise DocumentError(LOCKED if is_locked else DAMAGED) from error


def read_pages(source: pdfium.PdfDocument, numbers: Sequence[int], progress: Progress) -> list[Page]:
    pages = []
    objects = words = recognised = 0
    for done, number in enumerate(numbers):
        progress(done / len(numbers), f"Reading page {number} of {len(source)}")
        page, count = _read_page(source, number - 1, number)
        if (
            lacks_text(page)
            and (page.pictures or page.left_out)
            and can_recognise()
            and recognised < limits.MAX_OCR_PAGES
        ):
            progress(done / len(numbers), f"Recognising the text of page {number} of {len(source)}")
            page, recognised = _recognised(source, page), recognised + 1
        objects, words = objects + count, words + len(page.words)
        at_most(objects, limits.MAX_PDF_OBJECTS, "objects", "The PDF")
        at_most(words, limits.MAX_PDF_WORDS, "words", "The PDF")
        pages.append(page)
    return pages


def lacks_text(page: Page) -> bool:
    if page.scanned or len(page.words) > FEW_WORDS:
        return False
    return not page.words or (len(page.words) < FEW_WORDS and picture_share(page) > 0.6)


def picture_share(page: Page) -> float:
    return sum(box.width * box.height for box in page.pictures) / max(page.width * page.height, 1)


def _read_page(source: pdfium.PdfDocument, index: int, number: int) -> tuple[Page, int]:
    """The page, and how many objects it has."""
    with closing(source[index]) as printed:
        at_most(raw.FPDFPage_CountObjects(printed), limits.MAX_PAGE_OBJECTS, "objects", f"Page {number}")
        with closing(printed.get_textpage()) as text:
            at_most(text.count_chars(), limits.MAX_PAGE_LETTERS, "characters", f"Page {number}")
            upright = upright_of(printed, text)
            page = Page(number, upright.width, upright.height, (upright.angle - printed.get_rotation()) % 360)
            count = read_drawings(printed, upright, page)
            read_words(text, upright, page)
        if any(TYPED_RULE.fullmatch(word.text) for word in page.words):
            typed_rules_as_drawn(page)
        if sum(UNREADABLE in word.text for word in page.words) * 2 > len(page.words):
            page.left_out.append((GARBLED, f"Page {number}"))
            page.words = []
        if page.words and picture_share(page) > 0.9 and not page.has_drawing and len(page.words) > FEW_WORDS:
            page.scanned = True  # its text lies under the picture
        if page.scanned and page.words:
            tidy_scan(printed, page)
    return page, count


def _recognised(source: pdfium.PdfDocument, page: Page) -> Page:
    data = recognise(source, page.number)
    if data is None:
        return page
    with opened(data) as single:
        read, _ = _read_page(single, 0, page.number)
    return read if len(read.words) > len(page.words) else page


def read_bookmarks(source: pdfium.PdfDocument) -> list[Bookmark]:
    bookmarks = []
    for mark in source.get_toc():
        target = mark.get_dest()
        index = target.get_index() if target else None
        if index is not None:
            bookmarks.append(Bookmark(mark.get_title(), mark.level + 1, index + 1))
        if len(bookmarks) == limits.MAX_HEADINGS:
            break
    return bookmarks


def page_size(data: bytes, number: int) -> tuple[float, float]:
    """In points, with its text upright."""
    with opened(data) as source:
        printed = source[number - 1]
        upright = upright_of(printed, printed.get_textpage())
    return round(upright.width, 1), round(upright.height, 1)


def draw_page(data: bytes, number: int) -> bytes:
    """The page as a PNG picture, turned so that its text is upright."""
    with opened(data) as source:
        printed = source[number - 1]
        upright = upright_of(printed, printed.get_textpage())
        scale = PICTURE_PIXELS / max(upright.width, upright.height, 1)
        picture = io.BytesIO()
        bitmap = printed.render(scale=scale, rotation=(upright.angle - printed.get_rotation()) % 360)
        bitmap.to_pil().save(picture, "PNG")
    return picture.getvalue()
