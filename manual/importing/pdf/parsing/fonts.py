"""Tells whether a font is bold, italic or monospaced."""

import io
import logging
import re
from ctypes import c_float, c_size_t, c_uint8, create_string_buffer
from typing import Any, NamedTuple

import pypdfium2.raw as raw
from fontTools.ttLib import TTFont

BOLD_NAME = re.compile(r"(?i:bold|black|heavy|demi|-medi(?!um))|CMBX|SFBX|[-,]Bd?I?$")
ITALIC_NAME = re.compile(r"(?i:ital|oblique)|CMTI|[-,]B?It?$")
ITALIC_FLAG, BOLD_FLAG = 1 << 6, 1 << 18
logging.getLogger("fontTools").setLevel(logging.ERROR)  # it remarks on the dates of other people's fonts


class Font(NamedTuple):
    bold: bool
    italic: bool
    monospaced: bool
    is_symbols: bool


def font_of(handle: Any) -> Font:
    buffer = create_string_buffer(256)
    raw.FPDFFont_GetBaseFontName(handle, buffer, len(buffer))
    name, flags = buffer.value.decode("latin-1"), max(raw.FPDFFont_GetFlags(handle), 0)
    return Font(
        bold=bool(BOLD_NAME.search(name) or flags & BOLD_FLAG) or _says_it_is_bold(handle),
        italic=bool(ITALIC_NAME.search(name) or flags & ITALIC_FLAG),
        monospaced=bool(re.search(r"(?i)courier|mono(?!type)|consol|typewriter", name)) or _has_even_widths(handle),
        is_symbols=bool(re.search(r"(?i)wingding|webding|dingbat", name)),
    )


def _says_it_is_bold(handle: Any) -> bool:
    """Print drivers rename fonts to F1 and F2, and the weight that a PDF states is unreliable. So ask the font."""
    length = c_size_t()
    if not raw.FPDFFont_GetIsEmbedded(handle) or not raw.FPDFFont_GetFontData(handle, None, 0, length):
        return False
    data = (c_uint8 * length.value)()
    raw.FPDFFont_GetFontData(handle, data, length.value, length)
    try:
        return bool(TTFont(io.BytesIO(bytes(data)), lazy=True)["head"].macStyle & 1)
    except Exception:  # it is not a TrueType font, or a damaged one
        return False


def _has_even_widths(handle: Any) -> bool:
    widths = set()
    for letter in "ie0.":
        width = c_float()
        raw.FPDFFont_GetGlyphWidth(handle, ord(letter), 1, width)
        widths.add(round(width.value, 2))
    return len(widths) == 1 and 0.52 < widths.pop() < 0.65
