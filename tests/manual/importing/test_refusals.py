import pytest

from manual.importing import limits
from manual.importing.limits import DocumentError
from manual.importing.stages import read_document
from tests.manual.importing.word_files import cell, docx, grid, p, package

REFUSED = {
    "no text to import": [lambda: b"", lambda: b" \n\n", lambda: b"Page 1 of 1", docx],
    "PDF is damaged": [lambda: b"%PDF-1.7 ..."],
    "old Word file": [lambda: b"\xd0\xcf\x11\xe0\xa1\xb1"],
    "rich text": [lambda: b"{\\rtf1 a}"],
    "web page": [lambda: b"<!DOCTYPE html><p>a"],
    "not (a )?text": [lambda: bytes(range(256)), lambda: bytes(range(32))],
    "workbook is damaged": [lambda: package({"xl/workbook.xml": "<a/>"})],
    "not a Word document": [lambda: package({"content.xml": "<a/>"})],
    "damaged": [
        lambda: docx(p("a"))[:200],
        lambda: docx("<w:p>"),
        lambda: package({"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}),
    ],
    "more than 20 MB": [lambda: bytes(limits.MAX_FILE_BYTES + 1)],
    "more than 5 MB of text": [lambda: b"a" * (limits.MAX_TEXT_BYTES + 1)],
    "more than 40 MB of unpacked text": [lambda: package({"word/document.xml": bytes(limits.MAX_WORD_XML_BYTES + 1)})],
    "100,000 lines": [lambda: b"a\n" * (limits.MAX_LINES + 1)],
    "line 3 has more than 50,000 characters": [lambda: b"a\n\n" + b"a" * (limits.MAX_PARAGRAPH_LENGTH + 1)],
    "3,000 sections": [lambda: b"".join(b"## Rule %d\na\n" % n for n in range(limits.MAX_SECTIONS + 1))],
    "1,000 tables": [lambda: b"".join(b"a\tb\nc\t1\n\nn%d.\n\n" % n for n in range(limits.MAX_TABLES + 1))],
    "20,000 rows": [lambda: b"a\tb\n" * (limits.MAX_TABLE_ROWS + 1)],
    "200 columns": [lambda: b"a\t" * 201, lambda: docx(grid(["a", cell("b", across=10**9)]))],
    "500,000 cells": [lambda: (b"a\t" * 100 + b"\n") * 5000],
    "10,000 characters in one cell": [lambda: b"a\tb\nc\t" + b"d" * 10_001],
}


@pytest.mark.parametrize(("message", "make"), [(message, make) for message, all_ in REFUSED.items() for make in all_])
def test_a_file_that_cannot_be_imported_gets_the_reason(message, make):
    with pytest.raises(DocumentError, match=message):
        read_document("manual.txt", make())


def test_a_word_file_is_measured_before_it_is_unpacked(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MB)
    with pytest.raises(DocumentError, match="Unpacked, the file has more than 1 MB"):
        read_document("manual.docx", package({"word/media/map.png": bytes(limits.MB + 1)}))
