"""Finds the figures that are out of line in a run of figures. These are hints, never amounts, so floats will do."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import gcd, inf
from statistics import median
from typing import NamedTuple

REACH = 7  # neighbours on each side that fix a line: enough to outvote three bad cells in a row
LEAST_REACH = 3
SIBLINGS = 3  # parallel runs on each side that show the pattern
SCATTER = 6  # how many times the neighbours' own scatter a figure must be off by
LEAST_SHARE = 0.03  # of a figure: a smaller break with the parallel runs passes
LEAP = 4  # a dropped or doubled digit multiplies a figure by about ten


class Run(NamedTuple):
    """Figures by their place along an ordered key, in order."""

    figures: dict[float, float]
    decimals: int
    unit: float  # the last printed digit; rounding moves a figure by half of it


def out_of_line(runs: Sequence[Run]) -> Iterator[tuple[int, float, float]]:
    """The run, the place and the figure expected there. Runs next to each other should be alike."""
    for index, run in enumerate(runs):
        start = max(min(index - SIBLINGS, len(runs) - 2 * SIBLINGS - 1), 0)
        siblings = [other.figures for other in runs[start : start + 2 * SIBLINGS + 1] if other is not run]
        places, figures = list(run.figures), list(run.figures.values())
        coarseness = gcd(*map(int, figures)) if all(figure.is_integer() for figure in figures) else 0
        if len(siblings) < 2 and _erratic(figures):
            continue
        for i, place in enumerate(places):
            if _steps_gently(figures, i, coarseness):
                continue
            # Parallel runs overrule the straight line, so that a whole class can move without a warning.
            has_pattern = len(siblings) > 1
            expected = _off_pattern(run, places, i, siblings) if has_pattern else _off_line(run, places, i)
            if expected is None:
                expected = _leaps(places, figures, i, run.unit)
            if expected is None and not has_pattern:
                expected = _out_of_order(places, figures, i, run.unit)
            if expected is not None:
                yield index, place, expected


def _steps_gently(figures: list[float], i: int, coarseness: int) -> bool:
    """Whole figures that go one way by the least steps they can, such as $1 or $2, show rounding and nothing more."""
    steps = [b - a for a, b in pairwise(figures[max(i - 1, 0) : i + 2])]
    return all(abs(step) <= 2 * coarseness for step in steps) and min(steps, default=0) * max(steps, default=0) >= 0


def _off_line(run: Run, places: list[float], i: int) -> float | None:
    """The neighbours on both sides lie on one straight line, and this figure does not."""
    reach = min(REACH, i, len(places) - 1 - i)
    if reach < LEAST_REACH:
        return None
    before, after, figure = places[i - reach : i], places[i + 1 : i + 1 + reach], run.figures
    slope = median((figure[b] - figure[a]) / (b - a) for a, b in zip(before, after, strict=True))
    sides = [[figure[place] + slope * (places[i] - place) for place in side] for side in (before, after)]
    expected = median(sides[0] + sides[1])
    scatter = max(median(abs(guess - expected) for guess in side) for side in sides)
    # Rounding alone scatters the neighbours by up to a quarter of a unit or so.
    allowed = 1.3 * run.unit + SCATTER * max(scatter - 0.4 * run.unit, 0)
    return expected if abs(figure[places[i]] - expected) > allowed else None


def _off_pattern(run: Run, places: list[float], i: int, siblings: list[dict[float, float]]) -> float | None:
    """The parallel runs agree on how this place stands to each of its neighbours, and this run differs."""
    here = places[i]
    beside = places[abs(i - 1) % len(places)]  # the one before, or for the first the one after
    figure = run.figures[here]
    for other in siblings:  # nearly every figure is sound, and one good guess shows it
        guess = run.figures[beside] * other.get(here, 0) / (other.get(beside) or inf)
        if abs(figure - guess) <= LEAST_SHARE * abs(guess):
            return None
    start = max(min(i - 2, len(places) - 5), 0)
    guesses = []
    for near in places[start : start + 5]:
        ratios = [other[here] / other[near] for other in siblings if other.get(here) and other.get(near)]
        if near != here and len(ratios) > 1 and run.figures[near]:
            guesses.append([run.figures[near] * ratio for ratio in ratios])
    if len(guesses) < 2:
        return None
    every = [guess for group in guesses for guess in group]
    expected = median(every)
    scatter = median(abs(guess - expected) for guess in every)
    allowed = max(SCATTER * scatter, LEAST_SHARE * abs(expected), 4 * run.unit)
    agreed = sum(abs(figure - guess) > allowed for guess in every) >= 0.9 * len(every)
    return expected if agreed else None


def _nearest(places: list[float], figures: list[float], i: int) -> tuple[float, float, float]:
    """The two nearest figures, and what the straight line through them gives at this place."""
    if i == 0:
        a, b = 1, 2
    elif i == len(places) - 1:
        a, b = i - 1, i - 2
    else:
        a, b = i - 1, i + 1
    slope = (figures[b] - figures[a]) / (places[b] - places[a])
    return figures[a], figures[b], figures[a] + slope * (places[i] - places[a])


def _leaps(places: list[float], figures: list[float], i: int, unit: float) -> float | None:
    """The figure is several times, or a fraction of, both neighbours and what they lead one to expect."""
    if len(places) < 3 or LEAP * figures[i] >= figures[abs(i - 1)] >= figures[i] / LEAP:
        return None
    around = _nearest(places, figures, i)
    low, high, figure = min(around), max(around), figures[i]
    if low > 0 and figure > 0 and high < 2 * low and abs(figure - around[2]) > 10 * unit:
        return around[2] if figure > LEAP * high or figure < low / LEAP else None
    return None


def _erratic(figures: list[float]) -> bool:
    """Figures by territory number, say, follow no order, so none of them can break it."""
    rises = [b > a for a, b in pairwise(figures) if a != b]
    return sum(a != b for a, b in pairwise(rises)) > max(4, len(figures) // 3)  # a slip makes two turns


def _out_of_order(places: list[float], figures: list[float], i: int, unit: float) -> float | None:
    """The figures around this one only rise, or only fall, and it is the one that breaks the order most."""
    if not 0 < i < len(places) - 1 or len(places) < 4:
        return None
    before, after, expected = _nearest(places, figures, i)
    if min(before, after) - unit <= figures[i] <= max(before, after) + unit:
        return None
    others = figures[max(i - 3, 0) : i] + figures[i + 1 : i + 4]
    if len({b > a for a, b in pairwise(others) if a != b}) > 1:
        return None
    rivals = (abs(figures[j] - _nearest(places, figures, j)[2]) for j in (i - 1, i + 1) if 0 < j < len(places) - 1)
    return expected if abs(figures[i] - expected) >= max(rivals) else None
