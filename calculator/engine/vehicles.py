"""Lets a vehicle's formulas read the policy's other vehicles, and keeps track of what they rely on."""

from dataclasses import dataclass, field
from typing import Any

from calculator.engine.lookups import Evaluate, Scope

RELIANCE = "#reliance"  # no formula can name it


@dataclass(slots=True, eq=False)
class Reliance:
    """One vehicle's place on its policy, and the places of the vehicles that its formulas have read."""

    number: int
    on_answers: set[int] = field(default_factory=set)
    on_prices: set[int] = field(default_factory=set)


def vehicle_field(vehicle: Evaluate, name: str, *, is_step: bool) -> Evaluate:
    def read(scope: Scope) -> Any:
        other = vehicle(scope)
        if is_step or name not in other:
            scope[RELIANCE].on_prices.add(other[RELIANCE].number)
        else:
            scope[RELIANCE].on_answers.add(other[RELIANCE].number)
        return other[name]

    return read
