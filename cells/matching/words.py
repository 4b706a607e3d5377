"""Cuts text into runs of letters and runs of digits, so that F-150, F 150 and f150 are written alike."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cells.spellings import fold

WORD = re.compile(r"(?:[^\W\d_]+|[0-9]+(?:\.[0-9]+)?|#(?:\.#)?|\+)+")
PIECE = re.compile(r"[^\W\d_]+|[0-9]+(?:\.[0-9]+)?|#(?:\.#)?|\+")
NUMBER = re.compile(r"[0-9]+")
THOUSANDS = re.compile(r"(?<=[0-9]),(?=[0-9]{3}(?![0-9]))")
DECIMAL_COMMA = re.compile(r"(?<![0-9])([0-9]),(?=[0-9](?![0-9]))")
ANY_NUMBER = "#"
SMALL_WORDS = frozenset(["a", "an", "and", "for", "in", "of", "or", "the", "with"])


class Piece(NamedTuple):
    text: str
    word: int  # the number of the written word that it is part of


def pieces(text: str) -> list[Piece]:
    text = re.sub(r"(?<=[^\W\d])'s\b", "s", fold(text)).replace("×", "x")
    text = DECIMAL_COMMA.sub(r"\1.", THOUSANDS.sub("", text))
    return [
        Piece("plus" if piece == "+" else piece, number)
        for number, word in enumerate(WORD.findall(text))
        for piece in PIECE.findall(word)
    ]


def as_term(run: Sequence[Piece]) -> str:
    """The pieces run together, in the singular. The S of Pro S makes no plural."""
    text = "".join(piece.text for piece in run)
    return text if run and run[-1].text == "s" else singular(text)


def term_of(text: str) -> str:
    return as_term(pieces(text))


def singular(word: str) -> str:
    if len(word) < 4 or not word.endswith("s") or not word.isalpha() or word.endswith(("ss", "us")):
        return word
    if word.endswith("ies") and len(word) > 5:
        return f"{word[:-3]}y"
    if word.endswith(("ches", "shes", "sses", "xes")):
        return word[:-2]
    return word[:-1]


def with_any_numbers(term: str) -> str:
    """`3.5l` as an abbreviation may write it for every number: `#.#l`."""
    return NUMBER.sub(ANY_NUMBER, term)


def comma_list(cell: str) -> list[str]:
    return [item.strip() for item in cell.split(",") if item.strip()]
