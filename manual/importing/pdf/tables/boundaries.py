"""Finds the boundaries between columns from the gaps that lines have in common."""

from itertools import accumulate, pairwise
from typing import NamedTuple

from cells.validation import MAX_COLUMNS
from manual.importing.pdf.pages import Line


class _Found(NamedTuple):
    cuts: list[int]
    unparted: int  # how many gaps no cut passes through


def find_boundaries(lines: list[Line]) -> list[float]:
    """The fewest that part the phrases. Each must pass through more gaps than phrases.

    So a heading set left and figures set right share a column, and a heading that spans columns does not join them.
    """
    places = sorted({edge for line in lines for phrase in line.phrases for edge in (phrase.left, phrase.right)})
    index = {place: at for at, place in enumerate(places)}
    crossings = _depths([(index[p.left], index[p.right]) for line in lines for p in line.phrases], len(places))
    gaps = [(index[a.right], index[b.left]) for line in lines for a, b in pairwise(line.phrases) if a.right < b.left]
    fullest = max(lines, key=lambda line: len(line.phrases))
    windows = [range(index[a.right], index[b.left]) for a, b in pairwise(fullest.phrases[: MAX_COLUMNS + 1])]
    anywhere = [range(len(places) - 1)] * (MAX_COLUMNS + 1)
    # Headings set left over figures set right leave a second gap in each column, which can mislead the first search.
    searches = [_search(places, crossings, gaps, each) for each in (anywhere, windows)]
    best = min(searches, key=lambda found: (found.unparted, sum(crossings[at] for at in found.cuts), len(found.cuts)))
    return sorted((places[at] + places[at + 1]) / 2 for at in best.cuts)


def _search(places: list[float], crossings: list[int], gaps: list[tuple[int, int]], windows: list[range]) -> _Found:
    """The best cut in each window in turn."""
    cuts = []
    for window in windows:
        openings = _depths(gaps, len(places))
        usable = [at for at in window if openings[at] > crossings[at]]
        if not usable:
            break
        best = max(usable, key=lambda at: (-crossings[at], openings[at], places[at + 1] - places[at]))
        cuts.append(best)
        gaps = [(start, end) for start, end in gaps if not start <= best < end]
    return _Found(cuts, len(gaps))


def _depths(stretches: list[tuple[int, int]], length: int) -> list[int]:
    """How many of the stretches cover each place."""
    changes = [0] * (length + 1)
    for start, end in stretches:
        changes[start] += 1
        changes[end] -= 1
    return list(accumulate(changes))


def share_parted(lines: list[Line], boundary: float) -> float:
    """The share of the lines that have a phrase on each side of the boundary, and none across it."""
    parted = sum(any(a.right <= boundary <= b.left for a, b in pairwise(line.phrases)) for line in lines)
    return parted / len(lines)
