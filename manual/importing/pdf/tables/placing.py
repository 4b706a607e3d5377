"""Puts each phrase of a table's lines in its column, or in the columns that it spans."""

from bisect import bisect
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from manual.importing.pdf.pages import Line, Phrase
from manual.importing.pdf.tables.values import is_value, stands_for_value


@dataclass(eq=False)
class Piece:
    """What one line holds of a cell."""

    phrase: Phrase
    first: int  # column
    last: int

    @property
    def text(self) -> str:
        return self.phrase.text


@dataclass(eq=False)
class PlacedLine:
    line: Line
    pieces: dict[int, Piece]  # by first column


def place_lines(lines: list[Line], boundaries: list[float]) -> list[PlacedLine]:
    cuts = _boundaries_inside_phrases(lines, boundaries)
    starts = Counter(round(phrase.left) for line in lines for phrase in line.phrases[1:])
    margins = {place for place, count in starts.items() if count > max(2, len(lines) / 2)}
    placed = []
    for line in lines:
        pieces: dict[int, Piece] = {}
        for whole in line.phrases:
            for phrase in _cut(whole, boundaries, cuts, margins):
                _add(pieces, phrase, boundaries)
        placed.append(PlacedLine(line, pieces))
    return placed


def _boundaries_inside_phrases(lines: list[Line], boundaries: list[float]) -> set[int]:
    """One that runs down the spaces of most lines was put there to cut them, as by a person."""
    cut: Counter[int] = Counter()
    for line in lines:
        for phrase in line.phrases:
            for word, following in pairwise(phrase.words):
                cut.update(range(bisect(boundaries, word.centre), bisect(boundaries, following.centre)))
    return {boundary for boundary, count in cut.items() if count > max(1, len(lines) / 2)}


def _cut(phrase: Phrase, boundaries: list[float], cuts: set[int], margins: set[int]) -> list[Phrase]:
    """A long cell may come within a space of the next one."""
    runs = [[phrase.words[0]]]
    for word, following in pairwise(phrase.words):
        column = bisect(boundaries, word.centre)
        is_across = bisect(boundaries, following.centre) > column and word.text != "$"
        is_own_cell = is_across and (
            column in cuts
            or following.apart
            or (is_value(word.text) and is_value(following.text))
            or (is_value(following.text) and following is phrase.words[-1] and not following.spaced)
            or (round(following.left) in margins and not following.spaced)
            or following.left - word.right > 0.45 * word.size
        )
        if is_own_cell:
            runs.append([following])
        else:
            runs[-1].append(following)
    return [phrase] if len(runs) == 1 else [Phrase(run) for run in runs]


def _add(pieces: dict[int, Piece], phrase: Phrase, boundaries: list[float]) -> None:
    overhang = min(0.8 * phrase.words[0].size, (phrase.right - phrase.left) / 4)
    first, last = bisect(boundaries, phrase.left + overhang), bisect(boundaries, phrase.right - overhang)
    if phrase.words[0].text == "$" and len(phrase.words) == 2:
        first = last
    before = next(reversed(pieces.values()), None)
    if before and before.first < first <= before.last:
        before.last = first - 1
    if before and before.first == first < last:
        first += 1
    if first in pieces:
        phrase = Phrase(pieces[first].phrase.words + phrase.words)
    pieces[first] = Piece(phrase, first, last)


def value_columns(lines: list[PlacedLine]) -> set[int]:
    """The columns of figures or codes. Tall headings may outnumber a short table's figures, so they do not count."""
    texts: dict[int, list[str]] = {}
    for placed in lines:
        for column, piece in placed.pieces.items():
            if piece.last == column and (column in texts or is_value(piece.text)):
                texts.setdefault(column, []).append(piece.text)
    with_values = [at for at, placed in enumerate(lines) if any(is_value(p.text) for p in placed.pieces.values())]
    body = lines[with_values[0] :] if with_values else []
    filled = Counter(column for placed in body for column in placed.pieces)
    return {
        column
        for column, cells in texts.items()
        if sum(map(stands_for_value, cells)) > 0.6 * len(cells) and len(cells) > 0.3 * filled[column]
    }
