"""Prices a spread of risks on a draft and on the edition in force, and reports the large differences."""

from collections.abc import Iterator
from datetime import date

from calculator.engine import CompiledPlan
from calculator.impact.books import Risk
from calculator.impact.measuring import measure
from cells.figures import dollars

FAR = 15  # percent


def moved_risks(old: CompiledPlan, new: CompiledPlan, spread: list[Risk], since: str, today: date) -> Iterator[str]:
    """`since` is the old edition's title."""
    impact = measure(old, new, spread, today)
    lost = impact.counts["lost"]
    tried = f"of {len(impact.priced) + lost} trial risks priced on {since}"
    if lost:
        first = impact.flagged["lost"][0]
        verb = "has" if lost == 1 else "have"
        yield f"{lost} {tried} {verb} no total here. {' '.join(first.causes[:2])} One such risk: {first.name}"
    far = [(name, move) for name, move in impact.moved if move.percent is None or abs(move.percent) > FAR]
    if far:
        name, move = max(far, key=lambda mover: abs(float(mover[1].percent or 0)))
        verb = "moves" if len(far) == 1 else "move"
        figures = f"{dollars(move.old)} to {dollars(move.new)} {move.shown_percent}".strip()
        yield f"{len(far)} {tried} {verb} by more than {FAR}%. The furthest goes from {figures}: {name}"
