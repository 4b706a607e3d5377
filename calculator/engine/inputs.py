"""Reads a risk's typed answers into values, with a finding for each that cannot be read."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from sys import intern
from typing import Any

from calculator.engine.findings import Assumption, Finding
from calculator.engine.formatting import show
from calculator.engine.lookups import Evaluate, Scope
from calculator.engine.operators import MAX_WORK, WORK_LEFT
from calculator.engine.spec import InputSpec
from cells.columns import NUMERIC
from cells.figures import plain
from cells.matching.matcher import Matcher
from cells.records import did_you_mean
from cells.spellings import (
    SpellingError,
    check_unit,
    fold,
    quoted,
    read_boolean,
    read_date,
    read_number,
    read_whole_number,
    tidy,
)
from cells.vehicles.vins import read_vin
from cells.vehicles.weights import read_weight

MAX_TEXT, MAX_ITEMS, MAX_UNKNOWN = 500, 500, 20
LISTED_IN_FULL, REMEMBERED_ANSWERS = 12, 1000
ROW_NUMBER = "#row"  # of a list's item as it was entered, with blank rows counted
UNSETTLED = object()  # in place of an answer that the resolver has asked about
ITEM_FIELD = re.compile(r"([a-z][a-z0-9_]*)\.([0-9]{1,4})\.(.+)")


@dataclass(eq=False)
class Input:
    spec: InputSpec
    choices: dict[Any, str] = field(default_factory=dict)  # value: label
    default: Any = None
    minimum: Decimal | None = None
    maximum: Decimal | None = None
    required: Evaluate | None = None
    shown_when: Evaluate | None = None
    fields: "Inputs | None" = None  # of a list's items
    matcher: Matcher | None = None  # finds its table's rows from other words
    worked_out: Evaluate | None = None
    worked_out_from: tuple[str, ...] = ()  # the inputs that it reads
    from_vin: Evaluate | None = None
    declared: bool = True  # false for the date and renewal inputs that every plan takes
    # A fleet gives the same answers again and again, so what they were read as is kept.
    remembered: dict[str | int, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def always_required(self) -> bool:
        return self.spec.required.lower() == "true" and self.default is None and not self.spec.default

    def read(self, typed: Any) -> Any:
        choice = self.choice(typed) if self.choices else None
        if choice is not None:
            return choice
        value = self.parse(typed)
        if self.choices:
            if value in self.choices:
                return self._spellings[value]
            if not self.spec.open:
                raise SpellingError(f"{quoted(typed)} is not offered.{self._offered(str(typed))}")
        if self.minimum is not None and value < self.minimum:
            raise SpellingError(f"It cannot be less than {self.show(self.minimum)}.")
        if self.maximum is not None and value > self.maximum:
            raise SpellingError(f"It cannot be more than {self.show(self.maximum)}.")
        return value

    def read_and_remember(self, typed: Any) -> Any:
        value = self.read(typed)
        is_short = type(typed) is int or (type(typed) is str and len(typed) <= MAX_TEXT)
        if is_short and len(self.remembered) < REMEMBERED_ANSWERS:
            self.remembered[typed] = value
        return value

    def parse(self, typed: Any) -> Any:
        kind = self.spec.type
        if isinstance(typed, list | dict):
            raise SpellingError("Give one value, not a list.")
        if kind == "boolean":
            return read_boolean(typed)
        if kind == "date":
            return read_date(typed)
        if kind == "vin":
            return read_vin(typed)
        if kind == "weight":
            return read_weight(typed)
        if kind in NUMERIC - {"integer"}:
            check_unit(typed, kind)
        if kind == "integer":
            return read_whole_number(typed)
        if kind == "money":
            return _read_money(typed)
        if kind in NUMERIC:
            return read_number(typed, fractional=True)
        if isinstance(typed, bool):
            raise SpellingError("Give text, not yes or no.")
        text = plain(read_number(typed)).removesuffix(".0") if isinstance(typed, int | float | Decimal) else str(typed)
        if len(text) > MAX_TEXT:
            raise SpellingError(f"It is longer than {MAX_TEXT} characters.")
        return "".join(character for character in tidy(text) if character.isprintable())

    def show(self, value: Any) -> str:
        return (not isinstance(value, list) and self.choices.get(value)) or show(value, self.spec.type)

    def choice(self, typed: Any) -> Any:
        """The choice that this is the value or the label of, if any."""
        if type(typed) is str:
            choice = self._spellings.get(typed)
            return self._spellings.get(fold(typed[:MAX_TEXT])) if choice is None else choice
        return self._spellings.get(typed) if type(typed) in (int, Decimal) and typed == typed else None

    @cached_property
    def _spellings(self) -> dict[Any, Any]:
        """Each way to name a choice. Later entries win, so a value beats another's label."""
        spellings: dict[Any, Any] = {fold(label): value for value, label in self.choices.items() if label}
        for value in self.choices:
            if isinstance(value, str) and re.fullmatch(r"[0-9]{1,12}", value):
                spellings[str(int(value))] = spellings[int(value)] = value  # spreadsheets drop a code's zero
                spellings[f"{int(value)}.0"] = value  # and some exports add a point
        for value in self.choices:
            spellings[fold(value) if isinstance(value, str) else str(value)] = spellings[value] = value
        return spellings

    def _offered(self, typed: str) -> str:
        if len(self.choices) <= LISTED_IN_FULL or self.spec.type in NUMERIC:
            offered = [show(value, self.spec.type) for value in self.choices]
            if len(offered) > 2 * LISTED_IN_FULL:
                offered[LISTED_IN_FULL:-1] = ["…"]
            return f" Choose from {', '.join(offered)}."
        names = [str(value) for value in self.choices]
        starts = (name for name in names if fold(name).startswith(fold(typed)))
        match = next(starts, None)
        return f" Did you mean “{match}”?" if match else did_you_mean(typed, names)


def _read_money(typed: Any) -> Decimal:
    amount = read_number(typed)
    if type(typed) is not int and int(amount.as_tuple().exponent) < -2:
        if isinstance(typed, str) and re.search(r"(?<![0-9.,])[1-9][0-9]{0,2}\.[0-9]{3}(?![0-9])", typed):
            raise SpellingError(f"The point in {quoted(typed)} could mark thousands or decimals. Leave it out.")
        if amount != round(amount, 2):
            raise SpellingError(f"{quoted(typed)} has a fraction of a cent.")
        return round(amount, 2)
    return amount


class Inputs(dict[str, Input]):
    """A plan's inputs, or the fields of a list's items, by name."""

    @cached_property
    def _defaults(self) -> Scope:
        return {intern(name): item.default for name, item in self.items()}

    @cached_property
    def has_lists(self) -> bool:
        return any(item.fields is not None for item in self.values())

    @cached_property
    def _dated_today(self) -> list[str]:
        return [name for name, item in self.items() if item.spec.type == "date" and item.spec.default == "today"]

    @cached_property
    def _required(self) -> list[tuple[str, Evaluate]]:
        return [(name, item.required) for name, item in self.items() if item.required]

    @cached_property
    def resolved(self) -> list[tuple[str, Input]]:
        """The inputs whose answers the resolver looks at, and the lists that have such a field."""
        sources = {name for item in self.values() for name in item.worked_out_from}
        return [
            (name, item)
            for name, item in self.items()
            if item.matcher
            or item.spec.type in ("vin", "weight")
            or name in sources
            or (item.fields and item.fields.resolved)
        ]

    @cached_property
    def linked(self) -> list[Input]:
        """The inputs and the lists' fields that name an item of a list."""
        fields = [field for item in self.values() for field in (item.fields or {}).values()]
        return [item for item in (*self.values(), *fields) if item.spec.choices_from]

    @cached_property
    def other_answers(self) -> Input | None:
        """The list's field that holds more answers to one of these inputs."""
        fields = (field for item in self.values() for field in (item.fields or {}).values())
        return next((field for field in fields if field.spec.also_answers), None)

    def copied_answers(self, risk: Mapping[str, Any]) -> dict[str, Any]:
        """A copy that may be changed, with each list's items gathered."""
        answers = self._gather_items(risk)
        for name, typed in answers.items():
            if isinstance(typed, list) and len(typed) <= MAX_ITEMS:
                answers[name] = [dict(entry) if isinstance(entry, Mapping) else entry for entry in typed]
        return answers

    def read(self, risk: Mapping[str, Any], today: date | None, findings: list[Finding], prefix: str = "") -> Scope:
        """A bad or missing input is left out of the scope, which stops whatever would use it."""
        scope = self._defaults.copy()
        scope[WORK_LEFT] = [MAX_WORK]
        for name in self._dated_today:
            scope[name] = today or datetime.now().date()  # a third of the time of date.today()
        if self.has_lists and not risk.keys() <= self.keys():
            risk = self._gather_items(risk)
        unknown, find = 0, self.get
        for name, typed in risk.items():
            item = find(name)
            if item is None:
                unknown += 1
                if unknown <= MAX_UNKNOWN:
                    message = f"{quoted(name)} is not an input of this calculator.{did_you_mean(str(name), self)}"
                    findings.append(Finding("invalid", message, f"{prefix}{name}"[:100]))
            elif (type(typed) is int or type(typed) is str) and typed in item.remembered:
                scope[name] = item.remembered[typed]
            elif typed is UNSETTLED:
                del scope[name]
            elif not is_blank(typed):
                try:
                    is_list = item.fields is not None
                    scope[name] = _items(item, typed, today, findings) if is_list else item.read_and_remember(typed)
                except SpellingError as error:
                    findings.append(Finding("invalid", f"{item.spec.label}: {error}", prefix + name))
                    del scope[name]
        for name, required in self._required:
            answer = scope.get(name, UNSETTLED)
            if (answer is None or (type(answer) is list and not answer)) and holds(required, scope):
                findings.append(Finding("invalid", f"{self[name].spec.label} is needed.", prefix + name, needed=True))
                del scope[name]
        return scope

    def certain_defaults(self, answered: Collection[str]) -> Scope:
        """What `read` gives for the other inputs, whatever these answers are and whatever the day."""
        varying = {*answered, *self._dated_today, *(name for name, _ in self._required)}
        return {name: default for name, default in self._defaults.items() if name not in varying}

    def assumptions(self, risk: Mapping[str, Any], scope: Scope) -> list[Assumption]:
        """`scope` holds the risk's inputs and steps. A list is answered by an item, or by being sent empty."""
        assumed = []
        for name, item in self.items():
            answered = not is_blank(risk.get(name)) or (item.fields is not None and scope.get(name) != [])
            if item.spec.assumes and not answered and (item.shown_when is None or holds(item.shown_when, scope)):
                assumed.append(Assumption(name, item.spec.assumes))
        return assumed

    def _gather_items(self, risk: Mapping[str, Any]) -> dict[str, Any]:
        """Forms and spreadsheets spell a list's fields as `drivers.1.age`."""
        gathered: dict[str, Any] = {}
        lists: dict[str, dict[int, dict[str, Any]]] = {}
        for name, typed in risk.items():
            match = ITEM_FIELD.fullmatch(str(name))
            if match and match[1] in self and self[match[1]].fields is not None and match[1] not in risk:
                lists.setdefault(match[1], {}).setdefault(int(match[2]), {})[match[3]] = typed
            else:
                gathered[name] = typed
        for name, items in lists.items():
            gathered[name] = [items.get(number, {}) for number in range(min(1, *items), max(items) + 1)]
        return gathered


def _items(item: Input, typed: Any, today: date | None, findings: list[Finding]) -> list[Scope]:
    if not isinstance(typed, list) or not all(isinstance(entry, Mapping) for entry in typed):
        raise SpellingError("Give a list of items, each with its own fields.")
    if len(typed) > MAX_ITEMS:
        raise SpellingError(f"A list has at most {MAX_ITEMS} items.")
    assert item.fields is not None
    items = []
    for number, entry in enumerate(typed, 1):
        if any(value not in (None, "") for value in entry.values()):
            fields = item.fields.read(entry, today, findings, f"{item.spec.name}.{number}.")
            fields[ROW_NUMBER] = number
            items.append(fields)
    return items


def is_blank(typed: Any) -> bool:
    return typed is None or (type(typed) is str and not typed.strip())


def holds(condition: Evaluate, scope: Scope) -> bool:
    """Whether a condition is true. One that cannot be worked out yet is not."""
    try:
        return bool(condition(scope))
    except Exception:
        return False
