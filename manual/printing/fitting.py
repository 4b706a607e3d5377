"""Fits columns to letter paper: upright, landscape, or in bands with the keys repeated. Sizes are in points."""

from collections.abc import Hashable, Sequence
from itertools import groupby
from math import ceil, sqrt
from typing import NamedTuple

from manual.printing.metrics import Extent

UPRIGHT, LANDSCAPE = 504, 712  # between the margins in print.css
PADDING = 9  # both sides of a cell, and a little slack
LONGEST_WORD = 140  # a longer word is broken
WIDEST_COLUMN = 330
ROOMY_FIGURE = 48
STUB_SHARE = 0.55
SHORT_TABLE = 12  # lines; it is banded, since turning the page for it would leave two part empty


class Need(NamedTuple):
    """A column's widths."""

    least: float  # no word is broken
    fair: float  # most cells take a line or two
    good: float  # most cells take one line
    ideal: float  # no cell wraps


class Band(NamedTuple):
    start: int
    stop: int
    widths: list[float]  # the stub's, then those of columns start to stop


class Fit(NamedTuple):
    landscape: bool
    scale: float  # of the type; below 1 only when the keys alone would fill the page
    bands: list[Band]


def need_of(cells: Sequence[Extent], heading: Extent, *, wraps: bool) -> Need:
    wholes = sorted(cell.whole for cell in cells) or [0]
    word = max((cell.word for cell in cells), default=0) if wraps else wholes[-1]
    least = min(max(word, heading.word), LONGEST_WORD)
    usual = min(wholes[len(wholes) * 4 // 5], 150)
    longest = min(wholes[-1], sqrt(wholes[-1] * 22))  # keeps the longest cell to a squat block
    fair = min(max(least, usual, longest, heading.whole / 4), WIDEST_COLUMN)
    good = min(max(fair, wholes[len(wholes) * 9 // 10]), WIDEST_COLUMN)
    ideal = min(max(good, wholes[-1], min(heading.whole, 90), ROOMY_FIGURE - PADDING), WIDEST_COLUMN)
    return Need(*(width + PADDING for width in (least, fair, good, ideal)))


def fit(stub: list[Need], columns: list[Need], tops: Sequence[Hashable], lines: int) -> Fit:
    """`tops` has each column's upper heading. The columns under one stay in one band if they can."""
    fair_stub = sum(need.fair for need in stub)
    if fair_stub + sum(need.fair for need in columns) <= UPRIGHT:
        return Fit(False, 1, [Band(0, len(columns), spread(stub + columns, UPRIGHT))])
    widest = max((need.fair for need in columns), default=0)
    landscape = lines > SHORT_TABLE or fair_stub > UPRIGHT * STUB_SHARE or fair_stub + widest > UPRIGHT
    page: float = LANDSCAPE if landscape else UPRIGHT
    allowed = max(page * STUB_SHARE, page - sum(need.fair for need in columns))
    scale = min(1, allowed / (sum(need.least for need in stub) or 1))
    page, allowed = page / scale, allowed / scale
    if fair_stub > allowed:
        stub = [
            Need(min(n.least, width), width, n.good, n.ideal)
            for n, width in zip(stub, spread(stub, allowed), strict=True)
        ]
    room = page - sum(need.fair for need in stub)
    cuts = _cuts([need.fair for need in columns], tops, room)
    bands = [Band(start, stop, spread(stub + columns[start:stop], page)) for start, stop in cuts]
    if columns and len(set(tops)) < len(tops):
        bands = _alike(bands, len(stub))
    return Fit(landscape, scale, bands)


def spread(needs: list[Need], room: float) -> list[float]:
    """The most generous widths that fit the room."""
    below = [0.0] * len(needs)
    for widths in zip(*needs, strict=True):
        if sum(widths) > room:
            share = (room - sum(below)) / (sum(widths) - sum(below))
            return [low + (high - low) * share for low, high in zip(below, widths, strict=True)]
        below = list(widths)
    return below


def _cuts(widths: list[float], tops: Sequence[Hashable], room: float) -> list[tuple[int, int]]:
    runs: list[list[int]] = []
    for _, group in groupby(range(len(widths)), tops.__getitem__):
        run = list(group)
        runs += [run] if sum(widths[i] for i in run) <= room else [[i] for i in run]

    def cut(most_runs: int) -> list[tuple[int, int]]:
        starts, used, count = [0], 0.0, 0
        for run in runs:
            size = sum(widths[i] for i in run)
            if count and (used + size > room + 0.01 or count == most_runs):
                starts.append(run[0])
                used = count = 0
            used, count = used + size, count + 1
        return list(zip(starts, [*starts[1:], len(widths)], strict=True))

    fullest = cut(len(runs))
    even = cut(ceil(len(runs) / len(fullest)))
    straggles = fullest[-1][1] - fullest[-1][0] <= 2 or len(runs) < len(widths)
    return even if straggles and len(even) == len(fullest) else fullest


def _alike(bands: list[Band], stub: int) -> list[Band]:
    """The keys take the same width in every band, so that bands line up down the page."""
    keys = [min(band.widths[i] for band in bands) for i in range(stub)]
    return [band._replace(widths=keys + band.widths[stub:]) for band in bands]
