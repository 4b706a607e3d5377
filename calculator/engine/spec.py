"""A plan as staff write it. docs/formulas.md explains each field."""

import re
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, ValidationError

from cells.records import Name, Record, faults

InputType = Literal[
    "text", "code", "integer", "decimal", "money", "percent", "boolean", "date", "list", "vin", "weight"
]
Outcome = Literal["notice", "refer", "decline", "invalid"]
Status = Literal["ok", "refer", "decline", "invalid"]
Scope = Literal["vehicle", "policy"]
Text = Annotated[str, BeforeValidator(lambda value: str(value).lower() if isinstance(value, bool) else value)]

MAX_UNCHECKED = 500
FORMULA_FIELDS = ("formula", "when", "otherwise", "chosen_when", "repeat", "required", "shown_when", "worked_out")
TEMPLATE_FIELDS = ("label", "missing", "limit", "deductible", "message", "client_message")  # of steps and rules


def _choices(value: Any) -> Any:
    """Stored as pairs, because a database need not keep a mapping's order."""
    if isinstance(value, dict):
        return list(value.items())
    return [item if isinstance(item, list | tuple) else (item, "") for item in value] if type(value) is list else value


class InputSpec(Record):
    name: Name
    label: str
    type: InputType = "text"
    help: str = ""
    group: str = ""
    folded: bool = False
    default: Text = ""
    required: Text = ""
    minimum: str = ""
    maximum: str = ""
    choices: Annotated[list[tuple[str, str]], BeforeValidator(_choices)] = []
    table: str = ""
    column: str = ""
    label_column: str = ""
    choices_from: str = ""
    open: bool = False
    shown_when: str = ""
    assumes: str = ""
    replaces: list[str] = []
    in_words_of: str = ""
    worked_out: Text = ""
    from_vin: Text = ""
    carries: Literal["", "model_year", "list_price", "heavy"] = ""
    compare: bool = False
    shared: bool = False
    parent: str = ""
    also_answers: str = ""
    from_quote: str = ""


class StepSpec(Record):
    name: Name
    label: str
    formula: Text
    when: Text = ""
    otherwise: Text = ""
    section: str = ""
    line: Name | Literal[""] = ""
    cover: str = ""
    value: Name | Literal[""] = ""
    format: Literal["", "money", "percent"] = ""
    hidden: bool = False
    missing: str = ""
    chosen_when: Text = ""
    repeat: str = ""
    scope: Scope = "vehicle"
    limit: str = ""
    deductible: str = ""
    on_quote: Literal["", "no_charge", "valid_days", "payment"] = ""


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
    inputs: list[InputSpec] = Field(default=[], max_length=300)
    steps: list[StepSpec] = Field(default=[], max_length=1000)
    rules: list[RuleSpec] = Field(default=[], max_length=500)
    unchecked: list[UncheckedSpec] = Field(default=[], max_length=MAX_UNCHECKED)
    examples: list[ExampleSpec] = Field(default=[], max_length=1000)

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
    part: str = ""  # inputs, steps, rules or examples
    index: int = 0
    field: str = ""
    name: str = ""
    excerpt: str = ""  # the formula with the mistake marked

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
