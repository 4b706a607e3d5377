"""Reads tables back from a PDF as a person does: by where the text stands under the shaded headers."""

import re
from itertools import groupby
from typing import NamedTuple

from tests.pdfs import read

POINTS = 0.75  # WeasyPrint draws in CSS pixels
HEADER_FILL, MARK_SIZE, FOOTNOTE_SIZE, MARGIN_SIZE, CAPTION_SIZE = "0.909804", 6, 7.5, 8, 12.5
WATERMARK_SIZE = 50
OPERATOR = re.compile(
    r"^(?:(?P<fill>[\d.]+) \S+ \S+ rg|(?P<box>\S+ \S+ \S+ \S+) re|(?P<paint>f)|1 0 0 -1 (?P<at>\S+ \S+) Tm"
    r"|(?P<font>/\w+ \S+) Tf|\[(?P<show>.*)\] TJ|(?P<save>q)|(?P<restore>Q)|1 0 0 1 (?P<move>\S+ \S+) cm)$",
    re.MULTILINE,
)


class Piece(NamedTuple):
    """A run of text or a header cell, in points from the page's top left."""

    left: float
    right: float
    top: float
    bottom: float
    text: str = ""
    size: float = 0

    def spans(self, piece):
        return self.left < (piece.left + piece.right) / 2 < self.right

    def follows(self, other):
        beside = abs(self.left - other.right) < 1 and abs(self.top - other.top) < 1
        return beside or abs(self.top - other.bottom) < 1


def _glyphs(font):
    letters = re.findall(r"<(\w{4})> <(\w+)>", font["/ToUnicode"].get_data().decode())
    runs = font["/DescendantFonts"][0].get_object()["/W"]
    widths = {first + i: width for first, run in zip(runs[::2], runs[1::2], strict=True) for i, width in enumerate(run)}
    return {glyph: (bytes.fromhex(text).decode("utf-16-be"), widths.get(int(glyph, 16), 0)) for glyph, text in letters}


def _moved(origin, by):
    return tuple(start + float(step) * POINTS for start, step in zip(origin, by.split(), strict=True))


def drawn(page):
    """The text and the header cells of a page, each in the order drawn."""
    fonts = {name: _glyphs(font.get_object()) for name, font in page["/Resources"]["/Font"].items()}
    texts, boxes, last = [], [], {}
    origins = [(0, 0)]
    for operator in OPERATOR.finditer(page.get_contents().get_data().decode("latin-1")):
        last[operator.lastgroup] = operator[operator.lastgroup]
        if operator.lastgroup == "save":
            origins.append(origins[-1])
        elif operator.lastgroup == "restore":
            origins.pop()
        elif operator.lastgroup == "move":
            origins[-1] = _moved(origins[-1], last["move"])
        elif operator.lastgroup == "paint" and last.get("fill") == HEADER_FILL:
            x, y, across, down = (float(part) * POINTS for part in last["box"].split())
            boxes.append(Piece(x, x + across, y, y + down))
        elif operator.lastgroup == "show":
            font, size = last["font"].split()
            glyphs = [fonts[font][g] for run in re.findall(r"<(\w*)>", last["show"]) for g in re.findall("....", run)]
            text, size = "".join(letter for letter, _ in glyphs), round(float(size) * POINTS, 1)
            x, y = _moved(origins[-1], last["at"])
            length = sum(width for _, width in glyphs[: len(text.rstrip())]) * size / 1000
            if text.strip():
                texts.append(Piece(x, x + length, y, y, text, size))
    return texts, boxes


def squeezed(text):
    return "".join(text.split())


def _headers(boxes, texts):
    """Each table's header cells, with their words."""
    headers = []
    for box in boxes:
        words = "".join(piece.text for piece in texts if box.spans(piece) and box.top < piece.top < box.bottom)
        if not headers or not box.follows(headers[-1][-1]):
            headers.append([])
        headers[-1].append(box._replace(text=squeezed(words)))
    return headers


def printed_cells(pdf):
    """For each caption, every cell under it as (text, headings above it, (name, value) of all that places it)."""
    found, caption = {}, ""
    for page in read(pdf).pages:
        texts, boxes = drawn(page)
        headers, placed = _headers(boxes, texts), []
        for piece in texts:
            above = [h for h in headers if h[0].top < piece.top and any(box.spans(piece) for box in h)]
            if piece.size > WATERMARK_SIZE:
                continue
            if piece.size == CAPTION_SIZE:
                caption = squeezed(piece.text)
            elif above and piece.size not in (MARK_SIZE, FOOTNOTE_SIZE, MARGIN_SIZE):
                header = max(above, key=lambda cells: cells[0].top)
                if piece.top > header[-1].bottom:
                    placed.append((caption, header, piece))
        for (title, header), group in groupby(placed, lambda item: item[:2]):
            found.setdefault(title, []).extend(_cells(header, [piece for *_, piece in group]))
    return found


def _cells(header, pieces):
    names = {box.top: box.text for box in reversed(header)}  # a header line starts with the name of its key
    rows = []
    for over, run in groupby(pieces, lambda piece: tuple(box for box in header if box.spans(piece))):
        run = list(run)
        if not rows or max(box.left for box in over) < rows[-1][-1][2]:
            rows.append([])
        rows[-1].append((squeezed("".join(piece.text for piece in run)), over, max(box.left for box in over)))
    for row in rows:
        beside = {(over[-1].text, text) for text, over, _ in row}
        for text, over, _ in row:
            yield text, {box.text for box in over}, beside | {(names[box.top], box.text) for box in over}


def missing_cells(grid, cells):
    """The stored cells that do not stand under their own heading and beside or under their own keys."""
    by_text, missing = {}, []
    for text, headings, places in cells:
        by_text.setdefault(text, []).append((headings, places))
    for row in grid.rows:
        keys = {(squeezed(key.heading), squeezed(grid.show(row, key.name))) for key in grid.keys}
        for column in grid.columns:
            if column.name in row and not column.key and column.purpose not in ("keywords", "section"):
                spots = by_text.get(squeezed(grid.show(row, column.name)), [])
                if not any(squeezed(column.heading) in headings and keys <= places for headings, places in spots):
                    missing.append(f"{grid.slug}: {grid.describe_keys(row)}, {column.heading}")
    return missing
