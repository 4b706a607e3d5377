"""A compiled plan: its inputs, steps and rules, ready to price."""

from dataclasses import dataclass, field
from functools import cached_property
from sys import intern

from calculator.engine.formatting import Shows
from calculator.engine.formulas import Formula
from calculator.engine.inputs import Inputs
from calculator.engine.lookups import Evaluate, Scope
from calculator.engine.shared_parts import WrittenOut
from calculator.engine.spec import PlanSpec, Problem, RuleSpec, StepSpec


@dataclass(slots=True, eq=False)
class Repeat:
    """What a step or a rule runs once for each of."""

    items: Evaluate  # a list or a count
    alongside: list[str]  # earlier steps with the same repeat
    size: int  # of the formula that runs each round


@dataclass(slots=True, eq=False)
class Step:
    spec: StepSpec
    formula: Formula
    when: Evaluate | None
    otherwise: Evaluate | None
    chosen_when: Evaluate | None
    repeat: Repeat | None
    shows: Shows
    format: str
    field_of: str  # the list input whose items take its values as a field
    reads_vehicles: bool
    may_be_unrounded: bool  # as a line, since the plan rounds its total
    # Copied from the spec and the formula, since they are read for every risk.
    name: str = field(init=False)
    line: str = field(init=False)
    value_name: str = field(init=False)
    hidden: bool = field(init=False)
    evaluate: Evaluate = field(init=False)

    def __post_init__(self) -> None:
        self.name, self.line, self.value_name = intern(self.spec.name), self.spec.line, self.spec.value
        self.hidden, self.evaluate = self.spec.hidden, self.formula.evaluate


@dataclass(slots=True, eq=False)
class Rule:
    spec: RuleSpec
    when: Evaluate
    repeat: Repeat | None
    shows: Shows


@dataclass(eq=False)
class Stage:
    """The steps and rules for one vehicle, or for the policy."""

    steps: list[Step] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    left_out: Scope = field(default_factory=dict)  # the values of the steps that a shortcut does not run

    @cached_property
    def legs(self) -> list[list[Step]]:
        """The steps, cut before each that reads the other vehicles. Every vehicle ends a leg before the next starts."""
        legs: list[list[Step]] = [[]]
        for step in self.steps:
            if step.reads_vehicles:
                legs.append([])
            legs[-1].append(step)
        return legs


@dataclass(eq=False)
class CompiledPlan:
    spec: PlanSpec  # written out in full, with its shared parts and its runs for each cover
    written: WrittenOut  # where each of those rows is stored
    inputs: Inputs
    vehicle: Stage
    policy: Stage
    shows: Shows
    tables: set[str]
    has_lines: bool
    policy_names: frozenset[str]  # which of `vehicles` and `vehicle_number` a vehicle's formulas are given
    warnings: list[Problem]  # mistakes that a stored plan may hold, so they do not stop it
    shortcuts: dict[tuple[str, ...], Stage] = field(default_factory=dict, repr=False)  # by the names answered

    @cached_property
    def shared(self) -> list[str]:
        """The inputs that a policy's vehicles must agree on. Those that pick the edition always are."""
        picking = (self.spec.date_input, "renewal")
        return [n for n, item in self.inputs.items() if item.spec.shared or n in picking]
