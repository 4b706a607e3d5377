"""Learns which answers lead a calculator to which cells, by changing one answer of a priced risk at a time."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice, product
from typing import Any, NamedTuple

from calculator.checks.trials import Trial, try_risk
from calculator.engine import CompiledPlan
from calculator.engine.formatting import as_text
from calculator.engine.inputs import Input, is_blank
from calculator.engine.lookups import Lookup, Reader
from cells.figures import Band
from cells.grid import AmbiguousKeys, Grid

MOST_BASES = 12
LONG_LIST = 30  # choices; after its first round, a longer list is tried once for each way that it leads
MOST_CHOICES = 1500
MOST_CELLS = 50_000  # looked at for one lookup
MOST_HOLES = 40  # priced for one lookup
Answers = dict[str, Any]


class Probe(NamedTuple):
    """A priced risk, and the same risk with some answers changed."""

    base: Trial
    changed: Answers
    trial: Trial


@dataclass
class Route:
    """How one lookup in a formula is steered from a priced risk. Its axes are the table's keys, then the column."""

    base: Trial
    lookup: Lookup
    turns: list[dict[Any, Answers]] = field(default_factory=list)  # for each axis, the answers that give each value

    def __post_init__(self) -> None:
        self.turns = [{value: {}} for value in place_of(self.lookup)]


def input_at(plan: CompiledPlan, name: str) -> Input:
    """By its name in a risk, which for a list's field is like `drivers.1.age`."""
    listed, *within = name.split(".")
    fields = plan.inputs[listed].fields
    return fields[within[-1]] if fields and within else plan.inputs[listed]


def place_of(lookup: Lookup) -> tuple[Any, ...]:
    return *lookup.keys, lookup.column.name if lookup.column else None


def probes_of(plan: CompiledPlan, samples: list[Trial], grids: dict[str, Grid]) -> list[Probe]:
    """Each choice by itself, then the mixes of answers that should lead to a cell which is not there."""
    bases = _bases(samples)
    probes: list[Probe] = []
    for name, item in plan.inputs.items():
        if item.choices:
            probes += _each_choice(plan, name, _bases_for(name, bases, samples), grids)
        for field_name, asked in (item.fields or {}).items():
            first_item = f"{name}.1.{field_name}"
            if asked.choices:
                probes += _each_choice(plan, first_item, _bases_for(first_item, [], samples), grids)
    for route in _routes(plan, bases, probes):
        probes += [_probe(plan, route.base, changed) for changed in islice(_holes(route), MOST_HOLES)]
    return probes


def _probe(plan: CompiledPlan, base: Trial, changed: Answers) -> Probe:
    return Probe(base, changed, try_risk(plan, {**base.risk, **changed}))


def _bases(samples: list[Trial]) -> list[Trial]:
    """A few priced risks that between them make every lookup."""
    left = [(trial, {lookup.call for lookup in trial.lookups if lookup.found}) for trial in samples if trial.is_priced]
    bases: list[Trial] = []
    while left and len(bases) < MOST_BASES:
        base, reached = max(left, key=lambda pair: len(pair[1]))
        bases.append(base)
        left = [(trial, calls - reached) for trial, calls in left if calls - reached]
    return bases


def _bases_for(name: str, bases: list[Trial], samples: list[Trial]) -> list[Trial]:
    """Those that answer it. The plainest such risk comes first, since one answer can overrule another."""
    answering = [trial for trial in samples if trial.is_priced and not is_blank(trial.risk.get(name))]
    if not answering:
        return bases[:2]
    plainest = min(answering, key=lambda trial: len(trial.risk))
    return [plainest, *(base for base in bases if base is not plainest and not is_blank(base.risk.get(name)))]


def _each_choice(plan: CompiledPlan, name: str, bases: list[Trial], grids: dict[str, Grid]) -> Iterator[Probe]:
    item = input_at(plan, name)
    if item.spec.table and grids[item.spec.table].role == "rate_groups":
        return  # a vehicle is listed only for the years in which it was made
    choices = list(item.choices)[-MOST_CHOICES:]  # rows are added at the end
    for base in bases:
        ways: dict[Hashable, Any] = {}
        for choice in choices:
            probe = _probe(plan, base, {name: as_text(choice)})
            way = frozenset((lookup.call, lookup.keys) for lookup in probe.trial.lookups if choice not in lookup.keys)
            ways.setdefault(way, choice)
            yield probe
        if len(choices) > LONG_LIST and len(ways) > 1:
            choices = list(ways.values())


def _routes(plan: CompiledPlan, bases: list[Trial], probes: list[Probe]) -> list[Route]:
    routes: dict[tuple[int, Reader], Route] = {}
    for base in bases:
        for lookup in base.lookups:
            if lookup.found and lookup.grid.role != "rate_groups":
                routes.setdefault((id(base), lookup.call), Route(base, lookup))
    for probe in probes:
        for lookup in probe.trial.lookups:
            route = routes.get((id(probe.base), lookup.call))
            if route and lookup.found:
                for turns, value in zip(route.turns, place_of(lookup), strict=True):
                    turns.setdefault(value, probe.changed)
    best: dict[Reader, Route] = {}
    for route in routes.values():
        _add_typed_figures(plan, route)
        best[route.lookup.call] = max(best.get(route.lookup.call, route), route, key=_reach)
    return list(best.values())


def _reach(route: Route) -> int:
    return sum(map(len, route.turns))


def _add_typed_figures(plan: CompiledPlan, route: Route) -> None:
    """A figure that is typed, such as a rate group, and is itself the key, can be any figure that the table prints."""
    grid, scope = route.lookup.grid, route.base.result.scope
    for turns, key, asked in zip(route.turns, grid.keys, route.lookup.keys, strict=False):
        if not isinstance(asked, Decimal):
            continue
        typed = [name for name, item in plan.inputs.items() if not item.choices and scope.get(name) is asked]
        for name in typed[:1]:
            for value in map(key.value, grid.distinct(key.name)):
                figure = value.low if isinstance(value, Band) else value
                turns.setdefault(figure, {name: as_text(figure)})


def _holes(route: Route) -> Iterator[Answers]:
    for place in islice(product(*route.turns), MOST_CELLS):
        *keys, column = place
        try:
            row = route.lookup.grid.find(keys)
        except AmbiguousKeys:
            continue  # an error of its own
        if row is None or column not in row:
            changes = (turns[value] for turns, value in zip(route.turns, place, strict=True))
            yield {name: answer for change in changes for name, answer in change.items()}
