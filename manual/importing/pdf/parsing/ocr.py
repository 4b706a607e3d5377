"""Gives a text layer to pages that have none, where the program ocrmypdf is installed."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import pypdfium2 as pdfium

SECONDS_A_PAGE = 90


def can_recognise() -> bool:
    return shutil.which("ocrmypdf") is not None


def recognise(source: pdfium.PdfDocument, number: int) -> bytes | None:
    """A PDF of that one page with its text recognised, or None if that fails."""
    with tempfile.TemporaryDirectory() as folder:
        scan, recognised = Path(folder, "scan.pdf"), Path(folder, "recognised.pdf")
        with pdfium.PdfDocument.new() as single:
            single.import_pages(source, [number - 1])
            single.save(scan)
        options = ["--force-ocr", "--output-type=pdf", "--optimize=0", "--jobs=1", "--tesseract-pagesegmode=6"]
        try:
            subprocess.run(
                ["ocrmypdf", *options, scan, recognised], check=True, capture_output=True, timeout=SECONDS_A_PAGE
            )
            return recognised.read_bytes()
        except (subprocess.SubprocessError, OSError):
            return None
