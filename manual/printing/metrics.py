"""How wide text is in the shipped font, so that columns can be sized before anything is laid out."""

from functools import cache
from typing import NamedTuple

from manual.printing.paper import static_folder

TYPE_SIZE = 8.5  # points, in a table
UNKNOWN_LETTER = 1.1 * TYPE_SIZE  # one that another font will supply


class Extent(NamedTuple):
    word: float  # the longest
    whole: float


@cache
def _advances(bold: bool) -> dict[str, float]:
    from fontTools.ttLib import TTFont

    with TTFont(static_folder() / "fonts" / f"SourceSans3-{'SemiBold' if bold else 'Regular'}.ttf") as font:
        scale, advances = TYPE_SIZE / font["head"].unitsPerEm, font["hmtx"]
        return {chr(code): advances[glyph][0] * scale for code, glyph in font.getBestCmap().items()}


def width(text: str, bold: bool = False) -> float:
    advances = _advances(bold)
    return sum(advances.get(letter, UNKNOWN_LETTER) for letter in text)


def extent(text: str, bold: bool = False) -> Extent:
    words = [width(word, bold) for word in text.split()] or [0]
    return Extent(max(words), sum(words) + width(" ", bold) * (len(words) - 1))
