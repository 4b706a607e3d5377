"""The import, stage by stage. Reading stores nothing, so a dry run is the import without saving."""

import hashlib
import re
from collections.abc import Callable
from pathlib import PurePath

from cells.sheets.workbooks.opening import is_workbook
from manual.folders.format import Parts
from manual.importing.blocks import Document
from manual.importing.contents import set_aside_contents
from manual.importing.drafting import add_import_notes, make_parts
from manual.importing.headings import find_headings
from manual.importing.limits import MAX_PDF_BYTES, MB, DocumentError, at_most
from manual.importing.opening import open_document
from manual.importing.outline import build_outline
from manual.importing.pdf.child import in_child
from manual.importing.preview import Preview
from manual.importing.running_headers import (
    rejoin_sentences,
    restore_table_titles,
    set_aside_page_numbers,
    set_aside_running_headers,
)
from manual.importing.tables.continuations import join_continued_tables
from manual.importing.tables.records import with_origin
from manual.importing.tables.tidying import clear_table_rules, square_tables
from manual.importing.word_count import account_for_words
from manual.importing.workbook.drafting import read_workbook
from manual.jobs import JobFailed, Progress
from manual.models import UploadedDocument

STAGES: list[Callable[[Document], None]] = [
    clear_table_rules,
    set_aside_page_numbers,
    set_aside_contents,
    set_aside_running_headers,
    join_continued_tables,
    restore_table_titles,
    square_tables,
    rejoin_sentences,
    find_headings,
    build_outline,
]


def is_pdf(data: bytes) -> bool:
    return bool(re.match(rb"(?s)(\xef\xbb\xbf)?\s{0,1000}%PDF-", data[:1024]))


def read_document(name: str, data: bytes, progress: Progress = lambda share, doing: None) -> Preview:
    """Raises DocumentError."""
    if is_workbook(data):
        document = Document()
        return Preview(name, PurePath(name).stem, read_workbook(document, data), document)
    if is_pdf(data):
        at_most(-(-len(data) // MB), MAX_PDF_BYTES // MB, "MB", "The PDF")
        document = in_child("document", data, progress=progress)
    else:
        document = open_document(name, data)
        for stage in STAGES:
            stage(document)
    parts = make_parts(document)
    if not parts.sections:
        raise DocumentError("The file has no text to import.")
    if is_pdf(data):
        _name_the_pdf(parts, hashlib.sha256(data).hexdigest())
    account_for_words(document, parts)
    add_import_notes(document, parts)
    return Preview(name, document.title or PurePath(name).stem, parts, document)


def _name_the_pdf(parts: Parts, digest: str) -> None:
    for slug, (record, rows) in parts.tables.items():
        parts.tables[slug] = with_origin(record, digest), rows
    for slug, section in parts.sections.items():
        if section.source:
            source = section.source.model_copy(update={"document": digest, "title": section.title})
            parts.sections[slug] = section.model_copy(update={"source": source})


def read_upload(progress: Progress, key: str) -> bytes:
    """The job that reads an uploaded PDF or long workbook. Its result is the preview."""
    upload = UploadedDocument.objects.filter(pk=key).first()
    if upload is None:
        raise JobFailed("The upload has expired. Choose the file again.")
    try:
        return read_document(upload.name, bytes(upload.data), progress).as_json()
    except DocumentError as error:
        raise JobFailed(str(error)) from None
