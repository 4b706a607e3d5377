"""Lays out a plan's inputs as a form. The engine reads the answers, so that every way in agrees."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field

from django.http import QueryDict

from calculator.engine import CompiledPlan, Result
from calculator.engine.formatting import as_text
from calculator.engine.inputs import ITEM_FIELD, MAX_ITEMS, Input, Inputs, holds
from cells.spellings import SpellingError

LONGEST_MENU = 30
KEYBOARDS = {"integer": "numeric", "decimal": "decimal", "money": "decimal", "percent": "decimal"}


def risk_in(query: QueryDict | Mapping[str, str]) -> dict[str, str]:
    """The answers in a URL. Names that start with _ belong to the page."""
    answers = ((name, str(typed)) for name, typed in query.items())
    return {name: typed for name, typed in answers if typed.strip() and name != "edition" and not name.startswith("_")}


def without_defaults(plan: CompiledPlan, risk: Mapping[str, str]) -> dict[str, str]:
    return {
        name: typed
        for name, typed in risk.items()
        if name not in plan.inputs or typed != as_text(plan.inputs[name].default)
    }


def is_type_ahead(item: Input) -> bool:
    return bool(item.spec.table) and item.spec.type in ("text", "code") and len(item.choices) > LONGEST_MENU


def signature(plan: CompiledPlan) -> str:
    """Equal for two editions whose forms look the same."""
    shape = [(item.spec, None if is_type_ahead(item) else item.choices) for item in plan.inputs.values()]
    return f"{zlib.crc32(repr(shape).encode()):08x}"


@dataclass
class Field:
    item: Input
    name: str
    typed: str = ""
    error: str = ""
    hidden: bool = False
    items: list[list["Field"]] = field(default_factory=list)  # of a list input

    @property
    def value(self) -> object:
        """None when what was typed cannot be read."""
        try:
            return self.item.read(self.typed) if self.typed else self.item.default
        except SpellingError:
            return None

    @property
    def widget(self) -> str:
        item = self.item
        if item.fields is not None:
            return "list"
        if item.spec.type == "boolean":
            # An unticked box sends nothing, so it cannot say no to a default of yes.
            return "checkbox" if not item.default and self.value is not None else "menu"
        return "type-ahead" if is_type_ahead(item) else "menu" if item.choices else "text"

    @property
    def options(self) -> list[tuple[str, str, bool]]:
        item, chosen = self.item, self.value
        values = [True, False] if item.spec.type == "boolean" else list(item.choices)
        options = [(as_text(value) or "", item.show(value), value == chosen) for value in values]
        if self.typed and chosen not in values:
            options.append((self.typed, self.typed if chosen is None else item.show(chosen), True))
        return options if item.default is not None else [("", "—", not self.typed), *options]

    @property
    def placeholder(self) -> str:
        spec = self.item.spec
        if spec.type == "date" and not spec.default:
            return "YYYY-MM-DD"
        return (
            spec.default.capitalize()
            if spec.type == "date"
            else spec.default or {"money": "$", "percent": "%"}.get(spec.type, "")
        )

    @property
    def keyboard(self) -> str:
        can_be_negative = self.item.minimum is not None and self.item.minimum < 0
        return "text" if can_be_negative else KEYBOARDS.get(self.item.spec.type, "text")

    @property
    def is_wide(self) -> bool:
        words = [self.item.show(value) for value in self.item.choices] if self.widget == "menu" else []
        long_help = self.widget == "checkbox" and len(self.item.spec.help) > 60
        return self.widget in ("type-ahead", "list") or long_help or any(len(word) > 22 for word in words)


@dataclass
class Group:
    title: str
    fields: list[Field] = field(default_factory=list)
    folded: bool = False
    open: bool = False


class Form:
    def __init__(self, plan: CompiledPlan, risk: Mapping[str, str], result: Result) -> None:
        self.plan, self.risk, self.result = plan, risk, result
        self.errors: dict[str, str] = {}
        for finding in result.findings:
            if finding.kind == "invalid" and finding.input and not finding.needed:
                item = plan.inputs.get(finding.input)
                message = finding.message.removeprefix(f"{item.spec.label}: ") if item else finding.message
                self.errors[finding.input] = f"{self.errors.get(finding.input, '')} {message}".strip()
        self.wanted = {finding.input for finding in result.findings if finding.kind == "invalid"}

    @property
    def hidden(self) -> list[str]:
        """An input that holds an answer, or needs one, is never out of sight."""
        return [
            name
            for name, item in self.plan.inputs.items()
            if item.shown_when
            and not self._answered(name)
            and name not in self.wanted
            and not holds(item.shown_when, self.result.scope)
        ]

    @property
    def groups(self) -> list[Group]:
        groups: dict[str, Group] = {}
        hidden, blank = self.hidden, not self.risk
        for name, item in self.plan.inputs.items():
            picks_edition = self.plan.spec.date_input == "effective_date"
            if item.declared or picks_edition or self._answered(name):
                title = item.spec.group if item.declared else "Effective date"
                group = groups.setdefault(title, Group(title))
                group.fields.append(self._field(item, name, name in hidden))
                group.folded |= item.spec.folded or not item.declared
                group.open |= self._answered(name) or (name in self.wanted and not blank)
        return list(groups.values())

    def _answered(self, name: str) -> bool:
        return name in self.risk or any(key.startswith(f"{name}.") for key in self.risk)

    def _field(self, item: Input, name: str, hidden: bool = False) -> Field:
        made = Field(item, name, self.risk.get(name, ""), self.errors.get(name, ""), hidden)
        if item.fields is not None:
            made.items = self._items(name, item.fields)
        return made

    def _items(self, name: str, fields: Inputs) -> list[list[Field]]:
        """Those entered, and an empty one to fill."""
        numbers = [int(match[2]) for key in self.risk if (match := ITEM_FIELD.fullmatch(key)) and match[1] == name]
        return [
            [self._field(item, f"{name}.{number}.{part}") for part, item in fields.items()]
            for number in range(1, min(max(numbers, default=0) + 1, MAX_ITEMS) + 1)
        ]
