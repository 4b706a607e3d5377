"""A plan as staff write it. docs/formulas.md explains each field."""

import re
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, ValidationError

from cells.records import PATTERN_HELP, ROUNDING_STEP, Name, Record, faults

InputType = Literal[
    "text", "code", "integer", "decimal", "money", "percent", "boolean", "date", "list", "vin", "weight"
]
Outcome = Literal["notice", "refer", "decline", "invalid"]
Status = Literal["ok", "refer", "decline", "invalid"]
Scope = Literal["vehicle", "policy"]
Text = Annotated[str, BeforeValidator(lambda value: str(value).lower() if isinstance(value, bool) else value)]

NAME = r"^[a-z][a-z0-9_]*$"
MOST_ROWS = {"includes": 100, "inputs": 300, "steps": 1000, "rules": 500, "unchecked": 500, "examples": 1000}
MAX_UNCHECKED = MOST_ROWS["unchecked"]
# The fields that name an input or a step, or several.
REFERRING_FIELDS = (
    "date_input",
    "parent",
    "input",
    "in_words_of",
    "choices_from",
    "also_answers",
    "replaces",
    "inputs_before",
    "steps_before",
    "overrides",
)
NAME_FIELDS = ("name", "line", "value", "column", "label_column", "from_quote", *REFERRING_FIELDS)
FORMULA_FIELDS = ("formula", "when", "otherwise", "chosen_when", "repeat", "required", "shown_when", "worked_out")
TEMPLATE_FIELDS = ("label", "missing", "limit", "deductible", "message", "client_message")  # of steps and rules


def _pairs(value: Any) -> Any:
    """Stored as pairs, because a database need not keep a mapping's order."""
    if isinstance(value, dict):
        return list(value.items())
    return [item if isinstance(item, list | tuple) else (item, "") for item in value] if type(value) is list else value


def _check_name(name: str) -> str:
    if not re.fullmatch(NAME, re.sub(r"<[a-z][a-z0-9_]*>", "x", name)):
        raise ValueError(PATTERN_HELP[NAME])
    return name


def _joined(value: Any) -> Any:
    return ", ".join(map(str, value)) if type(value) is list else value


RowName = Annotated[str, Field(max_length=80), AfterValidator(_check_name)]  # it may hold a placeholder
ForEach = Annotated[str, Field(max_length=2000), BeforeValidator(_joined)]


class InputSpec(Record):
    name: RowName
    label: str
    type: InputType = "text"
    help: str = ""
    group: str = ""
    folded: bool = False
    default: Text = ""
    required: Text = ""
    minimum: str = ""
    maximum: str = ""
    choices: Annotated[list[tuple[str, str]], BeforeValidator(_pairs)] = []
    table: str = ""
    column: str = ""
    label_column: str = ""
    choices_from: str = ""
    open: bool = False
    shown_when: str = ""
    assumes: str = ""
    replaces: list[str] = []
    headings: list[str] = []
    in_words_of: str = ""
    worked_out: Text = ""
    from_vin: Text = ""
    in_lookup: Literal["", "column", "band", "band only"] = ""
    carries: Literal["", "model_year", "list_price", "heavy"] = ""  # folder format 1; see first_format.py
    compare: bool = False
    broker_only: bool = False
    shared: bool = False
    parent: str = ""
    also_answers: str = ""
    from_quote: str = ""
    for_each: ForEach = ""


class StepSpec(Record):
    name: RowName
    label: str
    formula: Text
    when: Text = ""
    otherwise: Text = ""
    section: str = ""
    line: RowName = ""
    cover: str = ""
    value: RowName = ""
    format: Literal["", "money", "percent"] = ""
    hidden: bool = False
    missing: str = ""
    chosen_when: Text = ""
    repeat: str = ""
    scope: Scope = "vehicle"
    limit: str = ""
    deductible: str = ""
    on_quote: Literal["", "no_charge", "valid_days", "payment"] = ""
    for_each: ForEach = ""


class RuleSpec(Record):
    when: Text
    outcome: Outcome
    message: str
    client_message: str = ""
    input: str = ""
    section: str = ""
    no_total: bool = False
    needed: bool = False
    repeat: str = ""
    scope: Scope = "vehicle"
    for_each: ForEach = ""


class IncludeSpec(Record):
    """Brings in the inputs, steps, rules and unchecked rules of a shared part."""

    part: str = Field(max_length=100)
    inputs_before: str = ""
    steps_before: str = ""
    overrides: list[str] = []
    placeholders: Annotated[list[tuple[str, Text]], BeforeValidator(_pairs)] = []


class UncheckedSpec(Record):
    """A rule of the manual that the calculator leaves to the broker."""

    rule: str
    section: str = ""


class ExampleSpec(Record):
    name: str
    risk: dict[str, Any] = {}
    status: Status | Literal[""] = ""
    total: str = ""
    lines: dict[str, str] = {}
    values: dict[str, Text] = {}


class PlanSpec(Record):
    title: str = Field(max_length=200)
    description: str = ""
    position: int = Field(default=0, ge=0, le=1_000_000)
    section: str = Field(default="", max_length=200)
    total_label: str = Field(default="Premium", max_length=100)
    prices: str = Field(default="vehicle", max_length=40)
    date_input: Name = "effective_date"
    round_total: str = Field(default="", pattern=ROUNDING_STEP)
    shared_part: bool = False
    includes: list[IncludeSpec] = Field(default=[], max_length=MOST_ROWS["includes"])
    inputs: list[InputSpec] = Field(default=[], max_length=MOST_ROWS["inputs"])
    steps: list[StepSpec] = Field(default=[], max_length=MOST_ROWS["steps"])
    rules: list[RuleSpec] = Field(default=[], max_length=MOST_ROWS["rules"])
    unchecked: list[UncheckedSpec] = Field(default=[], max_length=MAX_UNCHECKED)
    examples: list[ExampleSpec] = Field(default=[], max_length=MOST_ROWS["examples"])

    @property
    def prices_plural(self) -> str:
        """Vehicles, dwellings, policies, businesses."""
        if re.search(r"[^aeiou]y$", self.prices):
            return f"{self.prices[:-1]}ies"
        if self.prices.endswith(("s", "x", "ch", "sh")):
            return f"{self.prices}es"
        return f"{self.prices}s"


@dataclass(frozen=True)
class Problem:
    """A fault in a plan, placed closely enough for a form to show it beside the field."""

    message: str
    part: str = ""  # includes, inputs, steps, rules or examples
    index: int = 0
    field: str = ""
    name: str = ""
    excerpt: str = ""  # the formula with the mistake marked
    within: "tuple[str, Problem] | None" = None  # the shared part that it is in, and its place there

    def __str__(self) -> str:
        row = f"{self.part[:-1].capitalize()} {self.index + 1} {f'({self.name})' if self.name else ''}".strip()
        place = ", ".join(filter(None, [row if self.part else "", self.field]))
        return f"{place}: {self.message} {self.excerpt}".strip(": ")


class PlanError(ValueError):
    def __init__(self, problems: list[Problem]) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = problems


def read_spec(fields: Any) -> PlanSpec:
    try:
        return PlanSpec.model_validate(fields)
    except ValidationError as error:
        raise PlanError([_placed(place, message) for place, message in faults(error)]) from None


def _placed(place: tuple[int | str, ...], message: str) -> Problem:
    if len(place) > 1 and isinstance(place[1], int):
        return Problem(message, str(place[0]), place[1], str(place[2]) if len(place) > 2 else "")
    return Problem(message, field=str(place[0]) if place else "")
