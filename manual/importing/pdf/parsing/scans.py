"""Makes up for what the text layer of a scan lacks: level lines, even sizes and bold type."""

import re
from dataclasses import replace
from itertools import pairwise
from statistics import median

import pypdfium2 as pdfium

from manual.importing.pdf.pages import Page, Word, usual_size

PIXELS_ACROSS = 1300
INK = bytes(value < 150 for value in range(256))
BOLDER = 1.22  # how much thicker than the page's usual stroke a bold one is


def tidy_scan(source: pdfium.PdfPage, page: Page) -> None:
    page.words = [piece for word in page.words for piece in _without_rule_marks(word)]
    runs = _printed_lines(page.words)
    _find_bold(source, page, runs)
    _straighten(page, runs)
    usual = usual_size(page.words)
    for word in page.words:
        if 0.75 < word.size / usual < 1.25:  # the recogniser guesses a size for each line
            word.size = usual
    _narrow_spaces(page, runs, usual)


def _narrow_spaces(page: Page, runs: list[list[Word]], size: float) -> None:
    """Some text layers end each word a letter early, so that every space looks like a gap between cells."""
    pairs = [(last, word) for run in runs for last, word in pairwise(run)]
    spaces = [word.left - last.right for last, word in pairs if last.text.isalpha() and word.text.isalpha()]
    if len(spaces) > 5 and 0.5 * size < median(spaces) < size and not page.words[0].monospaced:
        excess = median(spaces) - 0.2 * size
        for word in page.words:
            word.right += min((word.right - word.left) / max(len(word.text) - 1, 1), excess)


def _without_rule_marks(word: Word) -> list[Word]:
    """A recogniser reads a table's walls as bars. What they part must stay apart."""
    if not word.text.strip("«»~_"):
        return []  # specks
    if "|" not in word.text:
        return [word]
    letter = (word.right - word.left) / len(word.text)
    return [
        replace(word, text=found[0], left=word.left + letter * found.start(), right=word.left + letter * found.end())
        for found in re.finditer(r"[^|\[\]_]+", word.text)
    ]


def _printed_lines(words: list[Word]) -> list[list[Word]]:
    runs: list[list[Word]] = []
    for word in words:
        last = runs[-1][-1] if runs else None
        if (
            last
            and -1 < (word.left - last.right) / last.size < 2
            and abs(word.baseline - last.baseline) < last.size / 2
        ):
            runs[-1].append(word)
        else:
            runs.append([word])
    return runs


def _find_bold(source: pdfium.PdfPage, page: Page, runs: list[list[Word]]) -> None:
    """By the thickness of the strokes in the picture."""
    scale = PIXELS_ACROSS / max(page.width, page.height * 0.7)
    bitmap = source.render(scale=scale, rotation=page.turn, grayscale=True, may_draw_forms=False)
    ink = bytes(bitmap.buffer).translate(INK)

    def stroke(run: list[Word]) -> float:
        pixels = strokes = 0
        for word in run:
            for y in range(
                int((word.baseline - 0.38 * word.size) * scale), int((word.baseline - 0.1 * word.size) * scale)
            ):
                row = ink[y * bitmap.stride + int(word.left * scale) : y * bitmap.stride + int(word.right * scale)]
                pixels, strokes = pixels + row.count(1), strokes + row.count(b"\0\1")
        return pixels / max(strokes, 1)

    measured = [(run, stroke(run)) for run in runs if sum(len(word.text) for word in run) > 5]
    usual = median([thickness for _, thickness in measured] or [0])
    for run, thickness in measured:
        if thickness > BOLDER * usual:
            for word in run:
                word.bold = True


def _straighten(page: Page, runs: list[list[Word]]) -> None:
    slopes = [
        (run[-1].baseline - run[0].baseline) / (run[-1].left - run[0].left)
        for run in runs
        if run[-1].left - run[0].left > 3 * run[0].size
    ]
    if len(slopes) < 3:
        return
    slope = median(slopes)
    for word in page.words:
        shift = slope * (word.baseline - page.height / 2)
        word.baseline -= slope * (word.left - page.width / 2)
        word.left, word.right = word.left + shift, word.right + shift
