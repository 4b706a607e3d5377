"""Breaks simple HTML into lines: letters of the shipped font, in regular, bold or italic."""

import re
from functools import lru_cache
from html import unescape
from typing import NamedTuple

from manual.printing.fonts import Face
from manual.printing.metrics import face, named_face

STYLED = re.compile(r'(<strong>[^<]*</strong>|<em>[^<]*</em>|<span class="badge [^"]*">[^<]*</span>)')
SPACES = re.compile(r"[ \t\r\n]+")
BREAK = re.compile(r"(?<= )|(?<=\w[-/])(?=[^\W\d])|(?<=[^\W\d][–—])(?=\w)")  # never inside a figure


class Run(NamedTuple):
    face: Face
    text: str


@lru_cache(maxsize=2000)  # a column repeats its figures
def wrap(html: str, room: float, *, bold: bool = False) -> list[list[Run]] | None:
    """`room` is in ems. None if the HTML is not simple, or if a word is too long for a line."""
    lines: list[list[Run]] = []
    for passage in html.split("<br>") if html else []:
        runs = _runs(passage, bold)
        filled = None if runs is None else _fill(runs, room)
        if filled is None:
            return None
        lines += filled
    return lines


def length(runs: list[Run]) -> float:
    """In ems."""
    return sum(run.face.width(run.text) for run in runs)


def _runs(html: str, bold: bool) -> list[Run] | None:
    runs: list[Run] = []
    for position, part in enumerate(STYLED.split(html)):
        font = face(bold)
        if position % 2:
            if bold and part.startswith("<em>"):  # no bold italic is shipped
                return None
            font = named_face("Italic") if part.startswith("<em>") else face(bold=True)
            part = part[part.index(">") + 1 : part.rindex("<")]
        text = SPACES.sub(" ", unescape(part))
        if "<" in part or not font.simple_letters.issuperset(text):
            return None
        if not runs or runs[-1].text.endswith(" "):
            text = text.lstrip(" ")
        if text:
            runs.append(Run(font, text))
    return _trimmed(runs)


def _fill(runs: list[Run], room: float) -> list[list[Run]] | None:
    if length(runs) <= room:
        return [runs]
    lines: list[list[Run]] = [[]]
    used = 0.0
    for word in _words(runs):
        needed = length(_trimmed(word))
        if needed > room:
            return None
        if used + needed > room:
            lines.append([])
            used = 0
        lines[-1] += word
        used += length(word)
    return [_trimmed(line) for line in lines]


def _words(runs: list[Run]) -> list[list[Run]]:
    """Each has the space that follows it, and may change face midway."""
    words: list[list[Run]] = [[]]
    for run in runs:
        first, *rest = BREAK.split(run.text)
        words[-1].append(Run(run.face, first))
        words += [[Run(run.face, text)] for text in rest]
    return words


def _trimmed(runs: list[Run]) -> list[Run]:
    return [*runs[:-1], Run(runs[-1].face, runs[-1].text.rstrip(" "))] if runs else []
