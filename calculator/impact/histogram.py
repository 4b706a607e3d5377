"""Counts risks by the percentage that their premium moves."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from math import ceil
from typing import NamedTuple

from calculator.engine.arithmetic import ZERO
from cells.figures import Movement

STEPS = (1, 2, 5, 10, 20, 50, 100)  # widths of a bar, in percentage points
MOST_BARS = 10  # on each side of no change; the last takes whatever lies beyond


class Bar(NamedTuple):
    label: str
    risks: int
    width: int  # as a percentage of the longest bar


def histogram(movements: Sequence[Movement]) -> list[Bar]:
    """From the greatest fall to the greatest rise. A bar includes its end that is further from zero."""
    percents = [movement.percent or ZERO for movement in movements if movement.old or not movement.new]
    sizes = sorted(abs(percent) for percent in percents if percent)
    # One wild risk must not squeeze the rest into a single bar.
    bulk = sizes[(len(sizes) - 1) * 19 // 20] if sizes else ZERO
    step = next((step for step in STEPS if bulk <= step * MOST_BARS), STEPS[-1])
    counts = Counter(_place(percent, step) for percent in percents)
    places = range(min(counts), max(counts) + 1) if counts else range(0)
    bars = [(_label(place, step), counts[place]) for place in places]
    if from_nothing := len(movements) - len(percents):
        bars.append(("From $0", from_nothing))
    return [Bar(label, risks, ceil(100 * risks / max(risks for _, risks in bars))) for label, risks in bars]


def _place(percent: Decimal, step: int) -> int:
    """Which bar holds it, counted from no change. A fall is negative."""
    distance = min(ceil(abs(percent) / step), MOST_BARS + 1)
    return -distance if percent < 0 else distance


def _label(place: int, step: int) -> str:
    if not place:
        return "No change"
    way = "Up" if place > 0 else "Down"
    start = (abs(place) - 1) * step
    return f"{way} over {start}%" if abs(place) > MOST_BARS else f"{way} {start}% to {start + step}%"
