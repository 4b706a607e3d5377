"""How wide text is in the shipped font, so that columns can be sized before anything is laid out."""

from functools import cache
from typing import NamedTuple

from manual.printing.fonts import Face
from manual.printing.paper import static_folder

TYPE_SIZE = 8.5  # points, in a table


class Extent(NamedTuple):
    word: float  # the longest
    whole: float


def face(bold: bool = False) -> Face:
    return named_face("SemiBold" if bold else "Regular")


@cache
def named_face(style: str) -> Face:
    return Face(static_folder() / "fonts" / f"SourceSans3-{style}.ttf")


def width(text: str, bold: bool = False) -> float:
    return TYPE_SIZE * face(bold).width(text)


def extent(text: str, bold: bool = False) -> Extent:
    words = [width(word, bold) for word in text.split()] or [0]
    return Extent(max(words), sum(words) + width(" ", bold) * (len(words) - 1))
