"""Finds the boundaries between columns from the gaps that lines have in common."""

from itertools import accumulate, pairwise

from cells.validation import MAX_COLUMNS
from manual.importing.pdf.pages import Line


def find_boundaries(lines: list[Line]) -> list[float]:
    """The fewest that part the phrases. Each must pass through more gaps than phrases.

    So a heading set left and figures set right share a column, and a heading that spans columns does not join them.
    """
    places = sorted({edge for line in lines for phrase in line.phrases for edge in (phrase.left, phrase.right)})
    index = {place: at for at, place in enumerate(places)}
    crossings = _depths([(index[p.left], index[p.right]) for line in lines for p in line.phrases], len(places))
    gaps = [(index[a.right], index[b.left]) for line in lines for a, b in pairwise(line.phrases) if a.right < b.left]
    boundaries: list[float] = []
    while gaps and len(boundaries) <= MAX_COLUMNS:
        openings = _depths(gaps, len(places))
        usable = [at for at in range(len(places) - 1) if openings[at] > crossings[at]]
        if not usable:
            break
        best = max(usable, key=lambda at: (-crossings[at], openings[at], places[at + 1] - places[at]))
        boundaries.append((places[best] + places[best + 1]) / 2)
        gaps = [(start, end) for start, end in gaps if not start <= best < end]
    return sorted(boundaries)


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
