"""Lays out a plan's inputs as a form. The engine reads the answers, so that every way in agrees."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from django.http import QueryDict

from calculator.engine import CompiledPlan, Result
from calculator.engine.formatting import as_text
from calculator.engine.inputs import ITEM_FIELD, MAX_ITEMS, ROW_NUMBER, Input, Inputs, holds
from calculator.engine.lookups import Scope
from cells.spellings import SpellingError

LONGEST_MENU = 30
LONGEST_NARROW_CHOICE, LONGEST_NARROW_HELP = 22, 60  # characters
KEYBOARDS = {"integer": "numeric", "decimal": "decimal", "money": "decimal", "percent": "decimal"}
UNITS = {"money": "$", "percent": "%"}


def risk_in(query: QueryDict | Mapping[str, str]) -> dict[str, str]:
    """The answers in a request. Names that start with _ belong to the page."""
    answers = ((name, str(typed)) for name, typed in query.items())
    return {name: typed for name, typed in answers if typed.strip() and not is_setting(name)}


def is_setting(name: str) -> bool:
    return name == "edition" or name.startswith("_")


def without_defaults(plan: CompiledPlan, risk: Mapping[str, str]) -> dict[str, str]:
    """A default that was entered to settle an assumption is an answer, and stays."""
    answers = {}
    for name, typed in risk.items():
        item = plan.inputs.get(name)
        if item is None or item.spec.assumes or typed != as_text(item.default):
            answers[name] = typed
    return answers


def is_type_ahead(item: Input) -> bool:
    return bool(item.spec.table) and item.spec.type in ("text", "code") and len(item.choices) > LONGEST_MENU


def input_named(plan: CompiledPlan, name: str) -> Input | None:
    """The input behind a form field such as `use` or `drivers.2.age`."""
    match = ITEM_FIELD.fullmatch(name)
    if match and match[1] in plan.inputs:
        return (plan.inputs[match[1]].fields or Inputs()).get(match[3])
    return plan.inputs.get(name)


def signature(plan: CompiledPlan) -> str:
    """Equal for two editions whose forms look the same."""
    items = list(plan.inputs.values())
    items += [part for item in items for part in (item.fields or {}).values()]
    shape = [(item.spec, None if is_type_ahead(item) else item.choices) for item in items]
    return f"{zlib.crc32(repr(shape).encode()):08x}"


class MenuOption(NamedTuple):
    value: str
    label: str
    selected: bool


class ListItem(NamedTuple):
    number: int
    fields: list["Field"]


@dataclass
class Field:
    item: Input
    name: str
    typed: str = ""
    error: str = ""
    hidden: bool = False
    items: list[ListItem] = field(default_factory=list)  # of a list input
    blank_item: ListItem | None = None  # numbered 0, for the script to copy

    @cached_property
    def value(self) -> object:
        """None when what was typed cannot be read."""
        try:
            return self.item.read(self.typed) if self.typed else self.item.default
        except SpellingError:
            return None

    @cached_property
    def widget(self) -> str:
        item = self.item
        if item.fields is not None:
            return "list"
        if item.spec.type == "boolean":
            # An unticked box sends nothing, so it cannot say no to a default of yes.
            return "checkbox" if not item.default and self.value is not None else "menu"
        if is_type_ahead(item):
            return "type-ahead"
        return "menu" if item.choices else "text"

    @property
    def options(self) -> list[MenuOption]:
        item = self.item
        # A menu that stood at its default would answer a question that nobody has asked.
        starts_blank = item.default is None or bool(item.spec.assumes)
        chosen = None if starts_blank and not self.typed else self.value
        values = [True, False] if item.spec.type == "boolean" else list(item.choices)
        options = [MenuOption(as_text(value) or "", item.show(value), value == chosen) for value in values]
        if self.typed and chosen not in values:
            options.append(MenuOption(self.typed, self.typed if chosen is None else item.show(chosen), True))
        if starts_blank:
            options.insert(0, MenuOption("", "—", not self.typed))
        return options

    @property
    def placeholder(self) -> str:
        spec = self.item.spec
        if spec.type == "date":
            return spec.default.capitalize() or "YYYY-MM-DD"
        return spec.default or UNITS.get(spec.type, "")

    @property
    def keyboard(self) -> str:
        can_be_negative = self.item.minimum is not None and self.item.minimum < 0
        return "text" if can_be_negative else KEYBOARDS.get(self.item.spec.type, "text")

    @property
    def is_wide(self) -> bool:
        if self.widget == "menu":
            return any(len(self.item.show(value)) > LONGEST_NARROW_CHOICE for value in self.item.choices)
        if self.widget == "checkbox":
            return len(self.item.spec.help) > LONGEST_NARROW_HELP
        return self.widget in ("type-ahead", "list")


@dataclass
class Group:
    title: str
    fields: list[Field] = field(default_factory=list)
    folded: bool = False
    open: bool = False


class Form:
    def __init__(self, plan: CompiledPlan, risk: Mapping[str, str], result: Result, adding: str = "") -> None:
        """`adding` names a list that is to show one more item."""
        self.plan, self.risk, self.result, self.adding = plan, risk, result, adding
        self.wanted = {finding.input for finding in result.findings if finding.kind == "invalid"}

    @cached_property
    def errors(self) -> dict[str, str]:
        errors: dict[str, str] = {}
        for finding in self.result.findings:
            if finding.kind == "invalid" and finding.input and not finding.needed:
                item = input_named(self.plan, finding.input)
                message = finding.message.removeprefix(f"{item.spec.label}: ") if item else finding.message
                if finding.candidates:
                    message = message.partition(" Did you mean “")[0]  # they are offered below it
                errors[finding.input] = f"{errors.get(finding.input, '')} {message}".strip()
        return errors

    @cached_property
    def shown(self) -> set[str]:
        """Of the fields that have a condition, those in view. One that holds an answer, or needs one, always is."""
        shown = self._shown(self.plan.inputs, self.result.scope, "")
        for name, item in self.plan.inputs.items():
            if item.fields is not None and any(part.shown_when for part in item.fields.values()):
                blank = {field: part.default for field, part in item.fields.items()}
                shown |= self._shown(item.fields, blank, f"{name}.0.")  # for any item that is still empty
                for scope in self.result.scope.get(name) or []:
                    shown |= self._shown(item.fields, scope, f"{name}.{scope[ROW_NUMBER]}.")
        return shown

    @property
    def groups(self) -> list[Group]:
        groups: dict[str, Group] = {}
        picks_edition = self.plan.spec.date_input == "effective_date"
        for name, item in self.plan.inputs.items():
            if item.declared or picks_edition or self._answered(name):
                title = item.spec.group if item.declared else "Effective date"
                group = groups.setdefault(title, Group(title))
                group.fields.append(self._field(item, name))
                group.folded |= item.spec.folded or not item.declared
                group.open |= self._answered(name) or (name in self.wanted and bool(self.risk))
        return list(groups.values())

    @cached_property
    def _item_numbers(self) -> dict[str, set[int]]:
        """For each list, the items that hold an answer."""
        numbers: dict[str, set[int]] = {}
        for match in filter(None, map(ITEM_FIELD.fullmatch, self.risk)):
            numbers.setdefault(match[1], set()).add(int(match[2]))
        return numbers

    def _shown(self, inputs: Inputs, scope: Scope, prefix: str) -> set[str]:
        return {
            prefix + name
            for name, item in inputs.items()
            if item.shown_when
            and (self._answered(prefix + name) or prefix + name in self.wanted or holds(item.shown_when, scope))
        }

    def _is_shown(self, name: str) -> bool:
        match = ITEM_FIELD.fullmatch(name)
        if match and int(match[2]) not in self._item_numbers.get(match[1], ()):
            name = f"{match[1]}.0.{match[3]}"
        return name in self.shown or self._answered(name)

    def _answered(self, name: str) -> bool:
        return name in self.risk or name in self._item_numbers or name == self.adding

    def _field(self, item: Input, name: str) -> Field:
        hidden = bool(item.shown_when) and not self._is_shown(name)
        made = Field(item, name, self.risk.get(name, ""), self.errors.get(name, ""), hidden)
        if item.fields is not None:
            made.items = [self._item(name, item.fields, number) for number in self._numbers_to_show(name)]
            made.blank_item = self._item(name, item.fields, 0)
        return made

    def _numbers_to_show(self, name: str) -> list[int]:
        """Items past the limit are shown too, so that the broker chooses which to remove."""
        entered = self._item_numbers.get(name, set())
        last = max(entered, default=0)
        if name == self.adding:
            last += 1
        return sorted(entered.union(range(1, min(last, MAX_ITEMS) + 1)))

    def _item(self, name: str, inputs: Inputs, number: int) -> ListItem:
        return ListItem(number, [self._field(item, f"{name}.{number}.{part}") for part, item in inputs.items()])
