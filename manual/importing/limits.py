"""What the importer refuses. docs/importing.md states these."""

MB = 1024 * 1024
MAX_FILE_BYTES = 20 * MB
MAX_TEXT_BYTES = 5 * MB
MAX_UNPACKED_BYTES = 200 * MB
MAX_WORD_XML_BYTES = 40 * MB
MAX_PDF_BYTES = 60 * MB
MAX_PDF_MEMORY = 1536 * MB
MAX_PAGES, MAX_OCR_PAGES = 1000, 100
MAX_PAGE_OBJECTS, MAX_PAGE_LETTERS = 100_000, 100_000
MAX_PDF_OBJECTS, MAX_PDF_WORDS = 3_000_000, 1_000_000
MAX_LINES = 100_000
MAX_PARAGRAPH_LENGTH = 50_000
MAX_SECTIONS = 3_000
MAX_HEADINGS = 10_000
MAX_TABLES = 1_000
MAX_TABLE_ROWS = 20_000
MAX_CELLS = 500_000  # in all the tables together


class DocumentError(ValueError):
    """The document cannot be imported. The message says why, for the person who chose it."""


def at_most(count: int, limit: int, things: str, holder: str = "The document") -> None:
    if count > limit:
        raise DocumentError(f"{holder} has more than {limit:,} {things}, which is the most that can be imported.")
