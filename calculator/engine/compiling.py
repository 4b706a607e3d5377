"""Checks a plan against its edition's tables and turns it into something that can price."""

import ast
import keyword
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property, partial
from typing import Any

from calculator.engine.formatting import PLACEHOLDER, Shows, show
from calculator.engine.formulas import WORDS, Formula, FormulaError, Known, compile_formula
from calculator.engine.inputs import Input, Inputs
from calculator.engine.lookups import Evaluate
from calculator.engine.spec import InputSpec, PlanError, PlanSpec, Problem, RuleSpec, StepSpec
from cells.columns import NUMERIC
from cells.grid import Grid
from cells.records import did_you_mean
from cells.spellings import SpellingError, read_number

EDITION_INPUTS = [
    InputSpec(name="effective_date", label="Effective date", type="date", default="today", shared=True),
    InputSpec(name="renewal", label="Renewal", type="boolean", shared=True),
]
KINDS = {**dict.fromkeys(NUMERIC, "number"), "text": "text", "code": "text", "list": "list"}


@dataclass(slots=True, eq=False)
class Step:
    spec: StepSpec
    formula: Formula
    when: Evaluate | None
    otherwise: Evaluate | None
    chosen_when: Evaluate | None
    repeat: Evaluate | None
    alongside: list[str]  # earlier steps with the same repeat
    shows: Shows
    format: str


@dataclass(slots=True, eq=False)
class Rule:
    spec: RuleSpec
    when: Evaluate


@dataclass(eq=False)
class Stage:
    """The steps and rules for one vehicle, or for the policy."""

    steps: list[Step] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)


@dataclass(eq=False)
class CompiledPlan:
    spec: PlanSpec
    inputs: Inputs
    vehicle: Stage
    policy: Stage
    shows: Shows
    tables: set[str]
    has_lines: bool

    @cached_property
    def shared(self) -> list[str]:
        """The inputs that a policy's vehicles must agree on. Those that pick the edition always are."""
        picking = (self.spec.date_input, "renewal")
        return [n for n, item in self.inputs.items() if item.fields is None and (item.spec.shared or n in picking)]


def compile_plan(spec: PlanSpec, grids: Mapping[str, Grid]) -> CompiledPlan:
    """Raises PlanError with every problem found."""
    return _PlanCompiler(spec, grids).compile()


class _PlanCompiler:
    def __init__(self, spec: PlanSpec, grids: Mapping[str, Grid]) -> None:
        self.spec, self.grids = spec, grids
        self.problems: list[Problem] = []
        self.shows: dict[str, Callable[[Any], str]] = {"subtotal": partial(show, kind="money")}
        self.tables: set[str] = set()
        self.place: tuple[str, int, str] = ("", 0, "")

    def problem(self, field: str, message: str, excerpt: str = "") -> None:
        part, index, name = self.place
        self.problems.append(Problem(message, part, index, field, name, excerpt))

    def compile(self) -> CompiledPlan:
        inputs = self.inputs()
        names = _known(inputs)
        vehicle = self.stage("vehicle", names, inputs)
        shared = {name: names[name] for name, item in inputs.items() if item.spec.shared or name == "effective_date"}
        whole = {"subtotal": Known("number"), "vehicles": Known("list", frozenset(names))}
        policy = self.stage("policy", shared | whole, inputs)
        self.place = ("", 0, "")
        dated = inputs.get(self.spec.date_input)
        if dated is None or dated.spec.type != "date":
            self.problem("date_input", f"“{self.spec.date_input}” is not a date input.")
        if inputs["renewal"].spec.type != "boolean":
            self.problem("inputs", "“renewal” picks the edition, so it must be a boolean.")
        if self.problems:
            raise PlanError(self.problems)
        has_lines = any(step.line for step in self.spec.steps)
        return CompiledPlan(self.spec, inputs, vehicle, policy, self.shows, self.tables, has_lines)

    def formula(self, field: str, text: str, names: Mapping[str, Known]) -> Formula | None:
        if not text.strip():
            return None
        try:
            formula = compile_formula(text, names, self.grids)
        except FormulaError as error:
            self.problem(field, error.message, error.excerpt)
            return None
        self.tables |= formula.tables
        return formula

    def evaluator(self, field: str, text: str, names: Mapping[str, Known]) -> Evaluate | None:
        formula = self.formula(field, text, names)
        return formula.evaluate if formula else None

    def template(self, field: str, text: str, names: Mapping[str, Known]) -> None:
        for name in PLACEHOLDER.findall(text):
            if name not in names:
                self.problem(field, f"{{{name}}} is not an input or an earlier step.{did_you_mean(name, names)}")

    def claim(self, name: str, taken: Mapping[str, Any]) -> None:
        if name in taken:
            self.problem("name", f"The name “{name}” is already in use.")
        elif keyword.iskeyword(name) or name in WORDS or name == "edition":
            self.problem("name", f"“{name}” is a reserved word.")

    def inputs(self) -> Inputs:
        inputs, placed = Inputs(), []
        for index, spec in enumerate(self.spec.inputs):
            self.place = ("inputs", index, spec.name)
            parent = inputs.get(spec.parent)
            siblings = inputs if parent is None or parent.fields is None else parent.fields
            if spec.parent and (siblings is inputs or spec.type == "list"):
                self.problem("parent", "The parent must be an earlier list input, and lists do not nest.")
            self.claim(spec.name, siblings)
            siblings[spec.name] = self.input(spec)
            placed.append((self.place, siblings[spec.name], siblings))
        for spec in EDITION_INPUTS:
            if spec.name not in inputs:
                inputs[spec.name] = self.input(spec)
                inputs[spec.name].declared = False
        for self.place, item, siblings in placed:
            names = _known(siblings)
            if item.spec.required != "false":
                item.required = self.evaluator("required", item.spec.required, names)
            item.shown_when = self.evaluator("shown_when", item.spec.shown_when, names)
            for name in item.spec.replaces:
                if name not in inputs:
                    self.problem("replaces", f"“{name}” is not an input.{did_you_mean(name, inputs)}")
        self.shows.update({name: item.show for name, item in inputs.items()})
        return inputs

    def input(self, spec: InputSpec) -> Input:
        item = Input(spec, fields=Inputs() if spec.type == "list" else None)
        blanks: dict[str, Any] = {"boolean": False, "list": []}
        item.default = blanks.get(spec.type)
        field = "column" if spec.table else "choices"
        try:
            for value, label in self.choices(spec):
                keep = spec.type in ("text", "code")
                item.choices.setdefault(value if keep else item.parse(value), label)
            if spec.table and spec.type in NUMERIC and not spec.label_column:
                item.choices = dict(sorted(item.choices.items()))
            if spec.type in NUMERIC:
                field = "minimum"
                item.minimum = read_number(spec.minimum) if spec.minimum else Decimal(0)
                field = "maximum"
                item.maximum = read_number(spec.maximum) if spec.maximum else None
            if spec.default and (spec.type, spec.default) != ("date", "today"):
                field = "default"
                item.default = item.read(spec.default)
        except SpellingError as error:
            self.problem(field, str(error))
        return item

    def choices(self, spec: InputSpec) -> list[tuple[str, str]]:
        if not spec.table:
            return spec.choices
        grid = self.grids.get(spec.table)
        if grid is None:
            self.problem("table", f"There is no table “{spec.table}”.{did_you_mean(spec.table, self.grids)}")
            return []
        self.tables.add(spec.table)
        for field_name, name in (("column", spec.column), ("label_column", spec.label_column or spec.column)):
            if name not in grid.column:
                self.problem(field_name, f"The table has no column “{name}”.{did_you_mean(name, grid.column)}")
                return []
        rows = [row for row in grid.rows if spec.column in row]
        return [(row[spec.column], row.get(spec.label_column, "")) for row in rows] + spec.choices

    def stage(self, scope: str, names: dict[str, Known], inputs: Inputs) -> Stage:
        stage = Stage()
        for index, spec in enumerate(self.spec.steps):
            if spec.scope == scope:
                self.place = ("steps", index, spec.name)
                if step := self.step(spec, names, stage):
                    stage.steps.append(step)
        for index, rule in enumerate(self.spec.rules):
            if rule.scope == scope:
                self.place = ("rules", index, "")
                self.template("message", rule.message, names)
                if rule.input and rule.input not in inputs:
                    self.problem("input", f"“{rule.input}” is not an input.{did_you_mean(rule.input, inputs)}")
                if rule.no_total and rule.outcome == "notice":
                    self.problem("no_total", "A notice cannot withhold the total. Make it a referral.")
                if when := self.evaluator("when", rule.when.strip() or "?", names):
                    stage.rules.append(Rule(rule, when))
        return stage

    def step(self, spec: StepSpec, names: dict[str, Known], stage: Stage) -> Step | None:
        self.claim(spec.name, names)
        repeat = self.evaluator("repeat", spec.repeat, names)
        alongside = [step.spec.name for step in stage.steps if spec.repeat and step.spec.repeat == spec.repeat]
        seen = names
        if spec.repeat:
            item = Known("item", names.get(spec.repeat.strip(), Known()).fields)
            seen = {**names, "n": Known("number"), "item": item}
        formula = self.formula("formula", spec.formula.strip() or "?", seen)
        when, otherwise = self.evaluator("when", spec.when, seen), self.evaluator("otherwise", spec.otherwise, seen)
        self.template("missing", spec.missing, seen)
        names[spec.name] = seen[spec.name] = Known("list" if spec.repeat else "")
        self.template("label", spec.label, seen)
        chosen_when = self.evaluator("chosen_when", spec.chosen_when, seen)
        kind = "money" if spec.line else spec.format or self.cell_format(formula)
        self.shows[spec.name] = partial(show, kind=kind)
        if formula is None:
            return None
        return Step(spec, formula, when, otherwise, chosen_when, repeat, alongside, self.shows, kind)

    def cell_format(self, formula: Formula | None) -> str:
        """A step that only reads a cell shows it as the table does."""
        match formula and formula.tree:
            case ast.Call(
                ast.Name("lookup" | "lookup_or_blank"), [ast.Constant(str(slug)), ast.Constant(str(name)), *_]
            ):
                kind = self.grids[slug].column[name].type
                return kind if kind in ("money", "percent") else ""
        return ""


def _known(inputs: Inputs) -> dict[str, Known]:
    return {name: Known(KINDS.get(item.spec.type, ""), frozenset(item.fields or ())) for name, item in inputs.items()}
