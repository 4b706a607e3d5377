"""Prices each risk on two editions and adds up the difference."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from calculator.engine import CompiledPlan, Result, price
from calculator.engine.arithmetic import ZERO
from calculator.engine.formatting import PLACEHOLDER
from calculator.impact.books import Book
from cells.figures import Movement

LISTED = 20
VARYING_CLAUSE = re.compile(r"[,:] [^,:]*\{.*")
KINDS = {
    "status": "Changed status",
    "lost": "Priced on the old edition only",
    "gained": "Priced on the new edition only",
    "unpriced": "Priced on neither edition",
}


class Cover(NamedTuple):
    label: str
    movement: Movement
    lines: list["Cover"]  # what a subtotal is made of


class FlaggedRisk(NamedTuple):
    """A risk whose status changed, or that lacks a total on one edition or both."""

    name: str
    old: Result
    new: Result

    @property
    def results(self) -> tuple[Result, Result]:
        return self.old, self.new

    @property
    def causes(self) -> list[str]:
        """The findings that only one edition has, or else all that stand in the way of a price."""
        old, new = ([f.message for f in result.findings if f.kind != "notice"] for result in self.results)
        only_new = [cause for cause in new if cause not in old]
        only_old = [cause for cause in old if cause not in new]
        return only_new or only_old or new


@dataclass
class Impact:
    """Amounts count only the risks that have a total on both editions."""

    old: CompiledPlan
    new: CompiledPlan
    risks: int = 0
    referred: int = 0  # of those priced
    priced: list[tuple[str, Movement]] = field(default_factory=list)
    lines: dict[str, list[Decimal]] = field(default_factory=dict)  # old and new sums
    counts: Counter[str] = field(default_factory=Counter)  # by KINDS
    flagged: dict[str, list[FlaggedRisk]] = field(default_factory=dict)  # the first few of each

    def add(self, name: str, old: Result, new: Result) -> None:
        self.risks += 1
        if old.status != new.status:
            self._note("status", FlaggedRisk(name, old, new))
        if old.total is None or new.total is None:
            if old.total is not None:
                kind = "lost"
            elif new.total is not None:
                kind = "gained"
            else:
                kind = "unpriced"
            self._note(kind, FlaggedRisk(name, old, new))
            return
        if "refer" in (old.status, new.status):
            self.referred += 1
        self.priced.append((name, Movement(old.total, new.total)))
        for side, result in enumerate((old, new)):
            for entry in result.entries:  # a repeated step's rounds all count under its one line
                if line := entry.step.spec.line:
                    self.lines.setdefault(line, [ZERO, ZERO])[side] += entry.value

    def _note(self, kind: str, risk: FlaggedRisk) -> None:
        self.counts[kind] += 1
        if self.counts[kind] <= LISTED:
            self.flagged.setdefault(kind, []).append(risk)

    @property
    def total(self) -> Movement:
        return _sum(movement for _, movement in self.priced)

    @property
    def moved(self) -> list[tuple[str, Movement]]:
        return [(name, movement) for name, movement in self.priced if movement.change]

    @property
    def movers(self) -> list[tuple[str, Movement]]:
        """The largest changes in dollars, up or down."""
        return sorted(self.moved, key=lambda mover: -abs(mover[1].change))[:LISTED]

    @property
    def apart(self) -> list[tuple[str, str, int, list[FlaggedRisk]]]:
        return [(kind, KINDS[kind], self.counts[kind], self.flagged[kind]) for kind in KINDS if self.counts[kind]]

    @property
    def is_felt(self) -> bool:
        return bool(self.moved or self.counts.keys() - {"unpriced"})

    @property
    def covers(self) -> list[Cover]:
        """In the plan's order. Lines whose steps name the same `cover` stand under its subtotal."""
        steps = [step for plan in (self.new, self.old) for step in plan.spec.steps if step.line in self.lines]
        groups: dict[tuple[str, str], list[Cover]] = {}
        for line in dict.fromkeys(step.line for step in steps):
            cover = next((step.cover for step in steps if step.line == line and step.cover), "")
            own = Cover(line_label(line, self.new, self.old), Movement(*self.lines[line]), [])
            groups.setdefault((cover, "" if cover else line), []).append(own)
        return [
            Cover(cover, _sum(line.movement for line in lines), lines) if cover else lines[0]
            for (cover, _), lines in groups.items()
        ]


def _sum(movements: Iterable[Movement]) -> Movement:
    pairs = list(movements)
    return Movement(sum((pair.old for pair in pairs), ZERO), sum((pair.new for pair in pairs), ZERO))


def line_label(line: str, *plans: CompiledPlan) -> str:
    """Its step's label, without any clause that depends on the risk."""
    for plan in plans:
        labels = {VARYING_CLAUSE.sub("", step.label) for step in plan.spec.steps if step.line == line}
        if len(labels) == 1:
            label = labels.pop()
            if not PLACEHOLDER.search(label):
                return label
    return line.replace("_", " ").capitalize()


def measure(old: CompiledPlan, new: CompiledPlan, book: Book, today: date) -> Impact:
    """Both editions price every risk, whatever its date."""
    impact = Impact(old, new)
    new_inputs = new.inputs.keys() - old.inputs.keys()
    for name, answers, faults in book:
        if faults:
            unread = Result("invalid", findings=[*faults])
            impact.add(name, unread, unread)
        else:
            # A question that only the new edition asks would otherwise make the risk invalid on the old one.
            asked_before = {key: answer for key, answer in answers.items() if key.partition(".")[0] not in new_inputs}
            impact.add(name, price(old, asked_before, today), price(new, answers, today))
    return impact
