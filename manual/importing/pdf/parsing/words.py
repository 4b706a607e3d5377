"""Gathers a page's letters into words. Text that a reader would not take in is kept apart."""

import math
import unicodedata
from bisect import bisect_left
from collections.abc import Iterator
from ctypes import addressof, c_double
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from manual.importing.blocks import raised
from manual.importing.pdf.pages import Page, Rule, Word
from manual.importing.pdf.parsing.drawings import WHITE, fill_colour
from manual.importing.pdf.parsing.fonts import Font, font_of
from manual.importing.pdf.parsing.orientation import Upright

UNREADABLE = "\ufffd"
SLANTED, UNSEEN = "Watermarks and other slanted text", "Text that does not show on the page"
ORDINALS = {"st", "nd", "rd", "th", "er", "re", "e"}
LINE_END_HYPHENS = (0x02, 0xAD, 0xFFFE)  # as PDFium reports them
SYMBOL_FONT_SIGNS = {0xF0B1: "±", 0xF0B3: "≥", 0xF0A3: "≤", 0xF0B4: "×", 0xF0B8: "÷", 0xF0AE: "→"}


class Style(NamedTuple):
    font: Font
    size: float
    angle: int  # to the upright page
    is_white: bool
    is_invisible: bool  # as the text layer of a scan is


class Letter(NamedTuple):
    text: str
    left: float
    top: float
    right: float
    bottom: float
    baseline: float
    style: Style
    space: str  # before it: "typed", "guessed" by PDFium, or none


def read_words(source: pdfium.PdfTextPage, upright: Upright, page: Page) -> None:
    letters = list(_letters(source, upright))
    page.scanned = bool(page.pictures) and sum(letter.style.is_invisible for letter in letters) * 2 > len(letters)
    level: list[Letter] = []
    for (angle, is_seen), group in groupby(letters, lambda letter: (letter.style.angle, _is_seen(letter, page))):
        run = list(group)
        if not is_seen:
            page.left_out.append((UNSEEN, _text(run)))
        elif angle == 0:
            level += run
        elif angle % 90:
            page.left_out.append((SLANTED, _text(run)))
        else:
            page.sideways += _sideways_runs(run)
    struck = _struck_letters(level, page)
    page.struck = _words([letter for letter in level if letter in struck]) if struck else []
    page.words = _words([letter for letter in level if letter not in struck] if struck else level)
    if not page.scanned:
        _mark_cells(page.words)
    for word in page.words:
        word.underlined = any(
            rule.start < word.left + 1 and rule.end > word.right - 0.4 * word.size
            for rule in _rules_between(page, word.baseline, word.baseline + 0.22 * word.size)
        )


def _mark_cells(words: list[Word]) -> None:
    """A spreadsheet sets a figure right and the next cell's words left, with less than a space between them."""
    near = [(a, b) for a, b in pairwise(words) if _is_level(a, b) and 0.1 < (b.left - a.right) / a.size < 0.7]
    in_prose = [word.spaced for last, word in near if last.text[-1].isalpha() and word.text[0].isalpha()]
    if in_prose and sum(in_prose) > 0.8 * len(in_prose):
        for last, word in pairwise(words):
            word.apart = word.text[0].isalpha() and not (word.spaced and _is_level(last, word))


def _letters(source: pdfium.PdfTextPage, upright: Upright) -> Iterator[Letter]:
    handle, box, x, y = source.raw, raw.FS_RECTF(), c_double(), c_double()
    a, b, c, d, e, f = upright.matrix.get()
    styles: dict[int, Style] = {}
    fonts: dict[int, Font] = {}
    space = ""
    for index in range(source.count_chars()):
        code = raw.FPDFText_GetUnicode(handle, index)
        if code in (9, 10, 13, 32, 0xA0, 0xF020, 0x202F) or 0x2000 <= code <= 0x200A:
            space = space or ("guessed" if raw.FPDFText_IsGenerated(handle, index) else "typed")
            continue
        drawn = raw.FPDFText_GetTextObject(handle, index)
        if not drawn:
            continue
        address = addressof(drawn.contents)
        if address not in styles:
            styles[address] = _style(handle, index, drawn, upright, fonts)
        style = styles[address]
        text = chr(code) if 32 < code < 127 and not style.font.is_symbols else _character(code, style.font)
        raw.FPDFText_GetLooseCharBox(handle, index, box)
        raw.FPDFText_GetCharOrigin(handle, index, x, y)
        left, right = sorted((a * box.left + c * box.top + e, a * box.right + c * box.bottom + e))
        top, bottom = sorted((b * box.left + d * box.top + f, b * box.right + d * box.bottom + f))
        if style.angle == 0:  # the box of a leaning letter starts too soon
            left = min(a * x.value + c * y.value + e, right)
        if text and math.isfinite(left + right + top + bottom):
            yield Letter(text, left, top, right, bottom, b * x.value + d * y.value + f, style, space)
            space = ""


def _style(handle: Any, index: int, drawn: Any, upright: Upright, fonts: dict[int, Font]) -> Style:
    font_handle = raw.FPDFTextObj_GetFont(drawn)
    address = addressof(font_handle.contents)
    if address not in fonts:
        fonts[address] = font_of(font_handle)
    font, mode, matrix = fonts[address], raw.FPDFTextObj_GetTextRenderMode(drawn), raw.FS_MATRIX()
    if mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE:
        font = font._replace(bold=True)
    raw.FPDFText_GetMatrix(handle, index, matrix)
    size = abs(raw.FPDFText_GetFontSize(handle, index)) * math.hypot(matrix.c, matrix.d)
    angle = round(math.degrees(math.atan2(matrix.b, matrix.a)) - upright.angle) % 360
    if abs(angle - 90 * round(angle / 90)) < 8:  # a scan lies a little askew
        angle = round(angle / 90) % 4 * 90
    is_white = mode == raw.FPDF_TEXTRENDERMODE_FILL and min(fill_colour(drawn)) > WHITE
    return Style(font, max(round(size, 1), 0.1), angle, is_white, mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE)


def _character(code: int, font: Font) -> str:
    if code in LINE_END_HYPHENS:
        return "-"
    if font.is_symbols and (code < 0x100 or 0xF000 <= code <= 0xF0FF):
        return "✓" if code & 0xFF in (0xFC, 0xFE) else "•"
    if code == 0xF0B7:
        return "•"
    if code in SYMBOL_FONT_SIGNS:
        return SYMBOL_FONT_SIGNS[code]
    if 0xF021 <= code <= 0xF03F:  # the Symbol font's digits and punctuation
        return chr(code - 0xF000)
    if 0xFB00 <= code <= 0xFB06:  # a ligature
        return unicodedata.normalize("NFKC", chr(code))
    category = unicodedata.category(chr(code)) if code <= 0x10FFFF else "Cn"
    if category == "Cf":
        return ""
    return UNREADABLE if category[0] == "C" else chr(code)


def _is_seen(letter: Letter, page: Page) -> bool:
    """A spreadsheet hides a figure by printing it in white."""
    if letter.right < 0 or letter.left > page.width or letter.bottom < 0 or letter.top > page.height:
        return False
    if not (letter.style.is_white or letter.style.is_invisible):
        return True
    x, y = (letter.left + letter.right) / 2, (letter.top + letter.bottom) / 2
    grounds = page.pictures if letter.style.is_invisible else page.pictures + page.shades
    return page.scanned or any(box.left <= x <= box.right and box.top <= y <= box.bottom for box in grounds)


def _text(letters: list[Letter]) -> str:
    return "".join(f" {letter.text}" if letter.space else letter.text for letter in letters).strip()


def _sideways_runs(letters: list[Letter]) -> list[Word]:
    runs: list[list[Letter]] = []
    for letter in letters:
        last = runs[-1][-1] if runs else None
        if last and math.dist((last.left, last.top), (letter.left, letter.top)) < 2 * letter.style.size:
            runs[-1].append(letter)
        else:
            runs.append([letter])
    words = []
    for run in runs:
        left, right = min(letter.left for letter in run), max(letter.right for letter in run)
        foot, style = max(letter.bottom for letter in run), run[0].style
        words.append(Word(_text(run), left, right, foot, style.size, style.font.bold))
    return words


def _rules_between(page: Page, top: float, bottom: float) -> list[Rule]:
    return page.horizontals[bisect_left(page.horizontals, (top,)) : bisect_left(page.horizontals, (bottom,))]


def _struck_letters(letters: list[Letter], page: Page) -> set[Letter]:
    """A marked-up filing prints the old figure struck out beside the new. Its line is no longer than its letters."""
    crossed: dict[Rule, list[Letter]] = {}
    for (baseline, size), run in groupby(letters, lambda letter: (letter.baseline, letter.style.size)):
        rules = _rules_between(page, baseline - 0.45 * size, baseline - 0.15 * size)
        for letter in run if rules else []:
            for rule in rules:
                if rule.covers((letter.left + letter.right) / 2):
                    crossed.setdefault(rule, []).append(letter)
    return {
        letter
        for rule, run in crossed.items()
        if sum(each.right - each.left for each in run) > 0.55 * (rule.end - rule.start)
        for letter in run
    }


def _words(letters: list[Letter]) -> list[Word]:
    words: list[Word] = []
    for run in _unbroken_runs(letters):
        first, text = run[0], "".join(letter.text for letter in run)
        font = run[len(run) // 2].style.font
        word = Word(text, first.left, max(letter.right for letter in run), first.baseline, first.style.size)
        word.bold, word.italic, word.monospaced = font.bold, font.italic, font.monospaced
        word.spaced = first.space == "typed"
        last = words[-1] if words else None
        if last and _is_raised(word, last) and -0.3 < (word.left - last.right) / last.size < 0.6:
            last.text += text if text in ORDINALS and last.text[-1].isdigit() else raised(text)
            last.right = word.right
        elif last and _is_raised(last, word) and -0.3 < (word.left - last.right) / word.size < 1.5:
            last.text, last.baseline, last.size = raised(last.text), word.baseline, word.size  # it starts a footnote
            words.append(word)
        elif last and not first.space and abs(word.left - last.right) < 0.1 * last.size and _is_level(word, last):
            last.text, last.right = last.text + text, word.right  # small capitals, or a subscript
        else:
            words.append(word)
    return words


def _is_level(word: Word, other: Word) -> bool:
    return abs(word.baseline - other.baseline) < 0.35 * other.size


def _is_raised(mark: Word, word: Word) -> bool:
    rise = (word.baseline - mark.baseline) / word.size
    touches = abs(mark.left - word.right) < 0.15 * word.size
    is_small = mark.size < (1.01 if touches and rise > 0.25 else 0.92) * word.size
    return is_small and 0.15 < rise < 0.7 and len(mark.text) <= 5 and mark.text != "$"


def _unbroken_runs(letters: list[Letter]) -> Iterator[list[Letter]]:
    run: list[Letter] = []
    for letter in letters:
        if run and _starts_word(letter, run[-1]):
            yield run
            run = []
        run.append(letter)
    if run:
        yield run


def _starts_word(letter: Letter, last: Letter) -> bool:
    size = last.style.size
    gap = (letter.left - last.right) / size
    return (
        letter.space == "typed"
        or gap > (0.1 if letter.space else 0.25)
        or letter.left < last.left - 0.3 * size
        or abs(letter.baseline - last.baseline) > 0.14 * size
        or abs(letter.style.size - size) > 0.1 * size
    )
