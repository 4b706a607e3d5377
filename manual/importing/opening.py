"""Tells what kind of file this is from its bytes, and hands it to its reader."""

import io
import re
import unicodedata
from zipfile import ZipFile

from cells.decoding import DecodingError, decode
from manual.importing import limits
from manual.importing.blocks import Document
from manual.importing.limits import MB, DocumentError, at_most
from manual.importing.readers.markdown import read_markdown
from manual.importing.readers.plain_text import read_plain_text
from manual.importing.readers.text_tables import html_tables_as_tabs
from manual.importing.readers.word import DAMAGED, read_word

SAVE_AS = "Save it as a PDF, Word (.docx), Markdown or plain text, and import that."
OTHER_FILES = {
    rb"\xd0\xcf\x11\xe0": "an old Word file (.doc), or an Office file with a password",
    rb"\{\\rtf": "a rich text file (.rtf)",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*": "a picture",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype html|html[\s>])": "a web page",
}
INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\u00ad\u200b\ufeff\ufffe\uffff]")


def open_document(name: str, data: bytes) -> Document:
    at_most(-(-len(data) // MB), limits.MAX_FILE_BYTES // MB, "MB", "The file")
    document = Document()
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        _check_package(data)
        read_word(document, data)
    else:
        text = document.source = _text(data)
        is_markdown = name.lower().endswith((".md", ".markdown")) or len(re.findall(r"(?m)^#{2,6} \S", text)) > 1
        (read_markdown if is_markdown else read_plain_text)(document, html_tables_as_tabs(document, text))
    if not document.blocks:
        raise DocumentError("The file has no text to import.")
    return document


def _check_package(data: bytes) -> None:
    try:
        members = ZipFile(io.BytesIO(data)).infolist()
    except Exception as error:  # zipfile fails in many ways
        raise DocumentError(DAMAGED) from error
    unpacked = sum(member.file_size for member in members)
    at_most(-(-unpacked // MB), limits.MAX_UNPACKED_BYTES // MB, "MB", "Unpacked, the file")
    folders = {member.filename.partition("/")[0] for member in members}
    if "word" not in folders:
        raise DocumentError(f"This is not a Word document. {SAVE_AS}")


def _text(data: bytes) -> str:
    for start, kind in OTHER_FILES.items():
        if re.match(start, data[:200]):
            raise DocumentError(f"This is {kind}. {SAVE_AS}")
    at_most(-(-len(data) // MB), limits.MAX_TEXT_BYTES // MB, "MB of text", "The file")
    try:
        text = decode(data)
    except DecodingError as error:
        raise DocumentError(str(error)) from None
    text = re.sub("\r{1,2}\n|[\r\x0b\x85\u2028\u2029]", "\n", text)
    at_most(text.count("\n"), limits.MAX_LINES, "lines")
    return unicodedata.normalize("NFC", INVISIBLE.sub("", text))
