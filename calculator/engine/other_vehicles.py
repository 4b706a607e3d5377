"""Lets a vehicle's formulas read the policy's other vehicles, and keeps track of what they rely on."""

from dataclasses import dataclass, field
from typing import Any

from calculator.engine.lookups import Scope

RELIANCE = "#reliance"  # no formula can name it


@dataclass(slots=True, eq=False)
class Reliance:
    """One vehicle's place on its policy, and the places of the vehicles that its formulas have read."""

    number: int
    on_answers: set[int] = field(default_factory=set)
    on_prices: set[int] = field(default_factory=set)


def vehicle_step(scope: Scope, other: Scope, name: str) -> Any:
    if other is not scope:
        scope[RELIANCE].on_prices.add(other[RELIANCE].number)
    return other[name]


def vehicle_answer(scope: Scope, other: Scope, name: str) -> Any:
    if name not in other:
        return vehicle_step(scope, other, name)
    if other is not scope:
        scope[RELIANCE].on_answers.add(other[RELIANCE].number)
    return other[name]
