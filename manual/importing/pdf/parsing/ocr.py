"""Gives a text layer to pages that have none, where the program ocrmypdf is installed."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pypdfium2 as pdfium
from PIL import Image, ImageChops, ImageFilter

SECONDS_A_PAGE = 90
DOTS_AN_INCH, MOST_PIXELS = 300, 5000  # along the longer side
SHORTEST_RULE = 22  # points; longer than any stroke of a letter
THICKEST_RULE = 9  # pixels; white letters may stand on anything thicker


def can_recognise() -> bool:
    return shutil.which("ocrmypdf") is not None


def _without_rules(picture: Image.Image, length: int) -> Image.Image:
    """The recogniser takes a table's rules for letters, and skips the cells that they box in."""
    ink = picture.point(lambda grey: 255 if grey < 190 else 0)
    turn = Image.Transpose.TRANSPOSE
    strokes = ImageChops.lighter(_long_strokes(ink, length), _long_strokes(ink.transpose(turn), length).transpose(turn))
    shrunk = (
        strokes.reduce(THICKEST_RULE // 3)
        .filter(ImageFilter.MinFilter(3))
        .point(lambda grey: 255 if grey == 255 else 0)
    )
    shades = shrunk.filter(ImageFilter.MaxFilter(7)).resize(picture.size)
    return ImageChops.lighter(picture, ImageChops.subtract(strokes.filter(ImageFilter.MaxFilter(3)), shades))


def _long_strokes(ink: Image.Image, length: int) -> Image.Image:
    found = bytearray(ink.width * ink.height)
    for stroke in re.finditer(b"\xff{%d,}" % length, ink.tobytes()):
        found[stroke.start() : stroke.end()] = stroke[0]
    return Image.frombytes("L", ink.size, bytes(found))


def recognise(source: pdfium.PdfDocument, number: int) -> bytes | None:
    """A PDF of that one page with its text recognised, or None if that fails."""
    with tempfile.TemporaryDirectory() as folder:
        scan, recognised = Path(folder, "scan.pdf"), Path(folder, "recognised.pdf")
        page = source[number - 1]
        scale = min(DOTS_AN_INCH / 72, MOST_PIXELS / max(*page.get_size(), 1))
        picture = page.render(scale=scale, grayscale=True).to_pil().convert("L")
        _without_rules(picture, round(SHORTEST_RULE * scale)).save(scan, resolution=72 * scale, quality=95)
        options = ["--force-ocr", "--output-type=pdf", "--optimize=0", "--jobs=1", "--tesseract-pagesegmode=6"]
        try:
            subprocess.run(
                ["ocrmypdf", *options, scan, recognised], check=True, capture_output=True, timeout=SECONDS_A_PAGE
            )
            return recognised.read_bytes()
        except (subprocess.SubprocessError, OSError):
            return None
