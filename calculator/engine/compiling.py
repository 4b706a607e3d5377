"""Checks a plan against its edition's tables and turns it into something that can price."""

import ast
import keyword
from collections import ChainMap
from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from calculator.engine.first_format import with_current_settings
from calculator.engine.formatting import PLACEHOLDER, Shows, show
from calculator.engine.formulas import WORDS, Formula, FormulaError, Known, compile_formula
from calculator.engine.inputs import Input, Inputs
from calculator.engine.lookups import Evaluate
from calculator.engine.percentages import FRACTION, POINTS
from calculator.engine.plan import CompiledPlan, Repeat, Rule, Stage, Step
from calculator.engine.rounded_total import with_rounding_step
from calculator.engine.shared_parts import WrittenOut, write_out
from calculator.engine.spec import InputSpec, PlanError, PlanSpec, Problem, RuleSpec, StepSpec
from cells.columns import NUMERIC
from cells.grid import Grid
from cells.matching.matcher import Matcher, matcher_of
from cells.records import did_you_mean
from cells.spellings import SpellingError, read_number

EDITION_INPUTS = [
    InputSpec(name="effective_date", label="Effective date", type="date", default="today", shared=True),
    InputSpec(name="renewal", label="Renewal", type="boolean", shared=True),
]
KINDS = {**dict.fromkeys([*NUMERIC, "weight"], "number"), "text": "text", "code": "text", "vin": "text", "list": "list"}
VIN_FACTS = dict.fromkeys(["description", "make", "model", "fuel"], Known("text"))
VIN_FACTS |= dict.fromkeys(["year", "weight"], Known("number"))
POLICY_NAMES = frozenset({"vehicles", "vehicle_number"})
Names = dict[str, Known]


def compile_plan(
    spec: PlanSpec, grids: Mapping[str, Grid], shared_parts: Mapping[str, PlanSpec] | None = None
) -> CompiledPlan:
    """`grids` and `shared_parts` are by slug. Raises PlanError with every problem found."""
    return _PlanCompiler(write_out(spec, shared_parts or {}), grids).compile()


class _PlanCompiler:
    def __init__(self, written: WrittenOut, grids: Mapping[str, Grid]) -> None:
        spec = with_rounding_step(with_current_settings(written.spec, grids))
        self.written, self.spec, self.grids = written, spec, grids
        self.problems: list[Problem] = []
        self.warnings: list[Problem] = []
        self.inputs = Inputs()
        self.shows: dict[str, Callable[[Any], str]] = {"subtotal": partial(show, kind="money")}
        self.tables: set[str] = set()
        self.place: tuple[str, int, str] = ("", 0, "")
        self.reads_vehicles = False  # whether a formula of the step in hand does
        # A plan's own input or step keeps its name.
        own_inputs = [row.name for row in spec.inputs if not row.parent]
        own_steps = [row.name for row in spec.steps if row.scope == "vehicle"]
        self.policy_names = POLICY_NAMES.difference(own_inputs, own_steps)
        self.reads_policy = False

    def placed(self, field: str, message: str, excerpt: str = "") -> Problem:
        part, index, name = self.place
        if part == "steps" and index == len(self.written.spec.steps):
            return Problem(message, field="round_total")
        return self.written.as_stored(Problem(message, part, index, field, name, excerpt))

    def problem(self, field: str, message: str, excerpt: str = "") -> None:
        self.problems.append(self.placed(field, message, excerpt))

    def compile(self) -> CompiledPlan:
        self.compile_inputs()
        names = _known(self.inputs)
        if "vehicle_number" in self.policy_names:
            names["vehicle_number"] = Known("number")
        vehicle = self.stage("vehicle", names)
        self.compile_shown_when(names)
        shared = [name for name, item in self.inputs.items() if item.spec.shared or name == "effective_date"]
        policy_names = {name: names[name] for name in shared}
        policy_names["subtotal"] = Known("number")
        policy_names["vehicles"] = Known("list", self.vehicle_fields(names), "vehicles")
        policy = self.stage("policy", policy_names)
        self.check_edition_inputs()
        if self.problems:
            raise PlanError(list(dict.fromkeys(self.problems)))
        return CompiledPlan(
            spec=self.spec,
            written=self.written,
            inputs=self.inputs,
            vehicle=vehicle,
            policy=policy,
            shows=self.shows,
            tables=self.tables,
            has_lines=any(step.line for step in self.spec.steps),
            policy_names=self.policy_names if self.reads_policy else frozenset(),
            warnings=self.warnings,
        )

    def check_edition_inputs(self) -> None:
        self.place = ("", 0, "")
        dated = self.inputs.get(self.spec.date_input)
        if dated is None or dated.spec.type != "date":
            self.problem("date_input", f"“{self.spec.date_input}” is not a date input.")
        if self.inputs["renewal"].spec.type != "boolean":
            self.problem("inputs", "“renewal” picks the edition, so it must be a boolean.")

    def formula(self, field: str, text: str, names: Names) -> Formula | None:
        if not text.strip():
            return None
        try:
            formula = compile_formula(text, names, self.grids)
        except FormulaError as error:
            self.problem(field, error.message, error.excerpt)
            return None
        if formula.doubt:
            self.warnings.append(self.placed(field, formula.doubt.message, formula.doubt.excerpt))
        self.tables |= formula.tables
        self.note_policy_names(text)
        self.reads_vehicles |= formula.reads_vehicles
        return formula

    def evaluator(self, field: str, text: str, names: Names) -> Evaluate | None:
        formula = self.formula(field, text, names)
        return formula.evaluate if formula else None

    def note_policy_names(self, text: str) -> None:
        self.reads_policy |= any(name in text for name in self.policy_names)

    def template(self, field: str, text: str, names: Names) -> None:
        self.note_policy_names(text)
        fields = names.get("item", Known()).fields
        for name in PLACEHOLDER.findall(text):
            if not name.startswith("item."):
                if name not in names:
                    self.problem(field, f"{{{name}}} is not an input or an earlier step.{did_you_mean(name, names)}")
            elif name.removeprefix("item.") not in fields:
                hint = did_you_mean(name.removeprefix("item."), fields)
                message = f"{{{name}}} is not a field of a list that this repeats for, so it prints as typed.{hint}"
                self.warnings.append(self.placed(field, message))

    def claim(self, name: str, taken: Mapping[str, Any]) -> None:
        if name in taken:
            self.problem("name", f"The name “{name}” is already in use.")
        elif keyword.iskeyword(name) or name in WORDS or name == "edition":
            self.problem("name", f"“{name}” is a reserved word.")

    def compile_inputs(self) -> None:
        inputs, placed = self.inputs, []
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
        for place, item, siblings in placed:
            self.place, names = place, _known(siblings)
            if item.spec.required != "false":
                item.required = self.evaluator("required", item.spec.required, names)
            if siblings is not inputs:
                item.shown_when = self.evaluator("shown_when", item.spec.shown_when, names)
                if item.spec.assumes:
                    self.problem("assumes", "A list's field assumes nothing. Say it on the list itself.")
            self.check_also_answers(item)
            for name in item.spec.replaces:
                if name not in inputs:
                    self.problem("replaces", f"“{name}” is not an input.{did_you_mean(name, inputs)}")
            self.check_words_of(item.spec, siblings)
            self.check_choices_from(item.spec)
            self.compile_filling(item, siblings)
        self.shows.update({name: item.show for name, item in inputs.items()})

    def check_also_answers(self, item: Input) -> None:
        name = item.spec.also_answers
        if not name:
            return
        question = self.inputs.get(name)
        if not item.spec.parent or self.inputs.other_answers is not item:
            self.problem("also_answers", "Only a list's field holds other answers, and only one in a plan.")
        elif question is None:
            self.problem("also_answers", f"“{name}” is not an input.{did_you_mean(name, self.inputs)}")
        elif question.spec.shared or (question.spec.type, question.choices) != (item.spec.type, item.choices):
            self.problem("also_answers", f"“{name}” must have the same type and choices, and not be asked once.")

    def check_words_of(self, spec: InputSpec, siblings: Inputs) -> None:
        if not spec.in_words_of:
            return
        source = siblings.get(spec.in_words_of)
        if source is None or source.matcher is None:
            self.problem("in_words_of", f"“{spec.in_words_of}” is not a text input with a table of choices.")
        if spec.type not in ("integer", "vin"):
            self.problem("in_words_of", "Only a VIN or a year, as a whole number, is taken from another input's words.")

    def compile_filling(self, item: Input, siblings: Inputs) -> None:
        others = {name: known for name, known in _known(siblings).items() if known.kind != "list"}
        others.pop(item.spec.name, None)
        formula = self.formula("worked_out", item.spec.worked_out, others)
        if formula:
            read = {node.id for node in ast.walk(formula.tree) if isinstance(node, ast.Name)}
            item.worked_out, item.worked_out_from = formula.evaluate, tuple(name for name in others if name in read)
        item.from_vin = self.evaluator("from_vin", item.spec.from_vin, VIN_FACTS)
        if item.from_vin and not any(other.spec.type == "vin" for other in siblings.values()):
            self.problem("from_vin", "There is no input of the type vin to take it from.")

    def check_choices_from(self, spec: InputSpec) -> None:
        if not spec.choices_from:
            return
        source = self.inputs.get(spec.choices_from)
        fields = list(source.fields.values()) if source and source.fields else []
        if not fields or fields[0].spec.type != "text":
            self.problem("choices_from", f"“{spec.choices_from}” is not a list whose first field is text.")
        if spec.type != "text" or spec.table or spec.choices:
            self.problem("choices_from", "An input that names a list's item is text, with no choices of its own.")

    def compile_shown_when(self, names: Names) -> None:
        """After the steps, which these conditions may read."""
        for index, spec in enumerate(self.spec.inputs):
            if not spec.parent:
                self.place = ("inputs", index, spec.name)
                self.inputs[spec.name].shown_when = self.evaluator("shown_when", spec.shown_when, names)

    def input(self, spec: InputSpec) -> Input:
        item = Input(spec, fields=Inputs() if spec.type == "list" else None)
        blanks: dict[str, Any] = {"boolean": False, "list": []}
        item.default = blanks.get(spec.type)
        field = "column" if spec.table else "choices"
        try:
            for value, label in self.choices(spec):
                keep = spec.type in ("text", "code")
                item.choices.setdefault(value if keep else item.parse(value), label)
            item.matcher = self.matcher(spec)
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

    def matcher(self, spec: InputSpec) -> Matcher | None:
        """For choices that are words. A bare code is typed exactly."""
        grid, name = self.grids.get(spec.table), spec.label_column or spec.column
        has_words = spec.type == "text" or (spec.type == "code" and spec.label_column and not spec.open)
        if grid is None or name not in grid.column or not has_words:
            return None
        return matcher_of(grid, [grid.column[name]], self.grids)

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

    def stage(self, scope: str, names: Names) -> Stage:
        stage = Stage()
        for index, step_spec in enumerate(self.spec.steps):
            if step_spec.scope == scope:
                self.place = ("steps", index, step_spec.name)
                self.offer_vehicles(scope, names)
                step = self.step(step_spec, names, stage)
                if step:
                    stage.steps.append(step)
        self.offer_vehicles(scope, names)
        for index, rule_spec in enumerate(self.spec.rules):
            if rule_spec.scope == scope:
                self.place = ("rules", index, "")
                rule = self.rule(rule_spec, names, stage)
                if rule:
                    stage.rules.append(rule)
        return stage

    def offer_vehicles(self, scope: str, names: Names) -> None:
        """A vehicle sees the inputs of every vehicle on its policy, and their steps so far."""
        if scope == "vehicle" and "vehicles" in self.policy_names:
            fields = self.vehicle_fields(names)
            names["vehicles"] = Known("list", fields, "vehicles", fields.difference(self.inputs, self.policy_names))

    def vehicle_fields(self, names: Names) -> frozenset[str]:
        if "vehicles" in self.policy_names:
            return frozenset(names.keys() - {"vehicles"})
        return frozenset(names)

    def step(self, spec: StepSpec, names: Names, stage: Stage) -> Step | None:
        self.claim(spec.name, names)
        self.reads_vehicles = False
        items = self.formula("repeat", spec.repeat, names)
        seen = _in_a_round(names, items) if spec.repeat else names
        formula = self.formula("formula", spec.formula.strip() or "?", seen)
        when = self.evaluator("when", spec.when, seen)
        otherwise = self.evaluator("otherwise", spec.otherwise, seen)
        self.template("missing", spec.missing, seen)
        names[spec.name] = seen[spec.name] = _known_of_step(spec, formula)
        for field in ("label", "limit", "deductible"):
            self.template(field, getattr(spec, field), seen)
        chosen_when = self.evaluator("chosen_when", spec.chosen_when, seen)
        kind = "money" if spec.line else spec.format or self.cell_format(formula)
        self.shows[spec.name] = partial(show, kind=kind)
        if kind == "percent" and names[spec.name].scale == FRACTION:
            self.problem("format", "5% is 0.05, which would show as 0.05%. Write 5, or show it plain.")
        elif kind == "percent":
            names[spec.name] = replace(names[spec.name], scale=POINTS)
        field_of = self.add_field(spec, names)
        if formula is None:
            return None
        return Step(
            spec=spec,
            formula=formula,
            when=when,
            otherwise=otherwise,
            chosen_when=chosen_when,
            repeat=self.repeat(spec.repeat, items, formula, stage),
            shows=self.shows_with_item(items),
            format=kind,
            field_of=field_of,
            reads_vehicles=self.reads_vehicles,
            may_be_unrounded=bool(self.spec.round_total) and spec.scope == "vehicle",
        )

    def add_field(self, spec: StepSpec, names: Names) -> str:
        """A step that repeats for a list input becomes a field of its items. Returns that list's name."""
        listed = spec.repeat.strip()
        if spec.scope != "vehicle" or listed not in self.inputs or self.inputs[listed].fields is None:
            return ""
        if spec.name in names[listed].fields:
            return ""
        names[listed] = replace(names[listed], fields=names[listed].fields | {spec.name})
        return listed

    def rule(self, spec: RuleSpec, names: Names, stage: Stage) -> Rule | None:
        items = self.formula("repeat", spec.repeat, names)
        seen = _in_a_round(names, items) if spec.repeat else names
        self.template("message", spec.message, seen)
        self.template("client_message", spec.client_message, seen)
        self.check_rule_input(spec)
        if spec.no_total and spec.outcome == "notice":
            self.problem("no_total", "A notice cannot withhold the total. Make it a referral.")
        if spec.needed and spec.outcome not in ("invalid", "refer"):
            self.problem("needed", "A question still to answer makes the risk invalid, or refers it.")
        when = self.formula("when", spec.when.strip() or "?", seen)
        if when is None:
            return None
        return Rule(spec, when.evaluate, self.repeat(spec.repeat, items, when, stage), self.shows_with_item(items))

    def check_rule_input(self, spec: RuleSpec) -> None:
        repeated = self.inputs.get(spec.repeat.strip())
        fields = [f"item.{name}" for name in repeated.fields or ()] if repeated else []
        if spec.input and spec.input not in self.inputs and spec.input not in fields:
            self.problem("input", f"“{spec.input}” is not an input.{did_you_mean(spec.input, [*self.inputs, *fields])}")
        if spec.needed and not spec.input:
            self.problem("input", "Choose the input that is still to be answered.")

    def repeat(self, text: str, items: Formula | None, each_round: Formula, stage: Stage) -> Repeat | None:
        if items is None:
            return None
        alongside = [step.spec.name for step in stage.steps if step.spec.repeat == text]
        return Repeat(items.evaluate, alongside, each_round.size)

    def shows_with_item(self, items: Formula | None) -> Shows:
        """How to show each `{name}`, and each `{item.field}` of the list that a row repeats for."""
        if items is None or not items.gives.fields:
            return self.shows
        listed = self.inputs.get(items.gives.origin)
        fields = dict(self.shows)
        if listed is not None and listed.fields is not None:
            fields |= {name: field.show for name, field in listed.fields.items()}
        return ChainMap({f"item.{name}": fields.get(name, show) for name in items.gives.fields}, self.shows)

    def cell_format(self, formula: Formula | None) -> str:
        """A step that only reads a cell shows it as the table does."""
        match formula and formula.tree:
            case ast.Call(
                ast.Name("lookup" | "lookup_or_blank" | "interpolate"),
                [ast.Constant(str(slug)), ast.Constant(str(name)), *_],
            ):
                kind = self.grids[slug].column[name].type
                return kind if kind in ("money", "percent") else ""
        return ""


def _known(inputs: Inputs) -> Names:
    names = {name: known_of_type(item.spec.type, frozenset(item.fields or ()), name) for name, item in inputs.items()}
    for name, item in inputs.items():
        if item.fields:
            percents = frozenset(field for field, asked in item.fields.items() if asked.spec.type == "percent")
            names[name] = replace(names[name], percent_fields=percents)
    return names


@lru_cache(1000)
def known_of_type(kind: str, fields: frozenset[str] = frozenset(), origin: str = "") -> Known:
    return Known(KINDS.get(kind, ""), fields, origin, scale=POINTS if kind == "percent" else "")


def _known_of_step(spec: StepSpec, formula: Formula | None) -> Known:
    if spec.repeat:
        return Known("list", scale=formula.gives.scale if formula else "")
    if formula is None or spec.otherwise.strip() not in ("", "[]"):
        return Known(scale=formula.gives.scale if formula else "")
    return formula.gives


def _in_a_round(names: Names, items: Formula | None) -> Names:
    listed = items.gives if items else Known()
    return {**names, "n": Known("number"), "item": replace(listed, kind="item")}
