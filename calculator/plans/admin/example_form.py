"""The form of one worked example."""

import re
from collections.abc import Mapping
from typing import Any

from django.utils import timezone

from calculator.engine import CompiledPlan, PlanError, price
from calculator.engine.examples import NONE
from calculator.engine.formatting import as_text
from calculator.engine.inputs import ITEM_FIELD, MAX_ITEMS
from calculator.engine.spec import ExampleSpec
from calculator.plans.admin.row_fields import MenuField, Pairs, tick, tidy_pairs, words
from calculator.plans.admin.row_forms import Row, RowForm, input_labels
from calculator.plans.compiled import compile_fields
from cells.spellings import SpellingError, read_number

STATUSES = {"": "Any but invalid", "ok": "Priced", "refer": "Referred", "decline": "Declined", "invalid": "Invalid"}
MAPPINGS = ("risk", "lines", "values")
MOST_ROUNDS_OFFERED = 12


def flat_risk(risk: Mapping[str, Any]) -> dict[str, str]:
    """With a list's fields spelled as a form does, `drivers.1.age`."""
    flat: dict[str, str] = {}
    for name, value in risk.items():
        if isinstance(value, list) and all(isinstance(item, dict) for item in value):
            for number, item in enumerate(value, 1):
                flat |= {f"{name}.{number}.{field}": text for field, text in flat_risk(item).items()}
        else:
            flat[name] = as_text(value) or ""
    return flat


def with_fixed_dates(plan: CompiledPlan, risk: Mapping[str, str]) -> dict[str, str]:
    """Otherwise an example's answer would drift from day to day."""
    dated = [name for name, item in plan.inputs.items() if (item.spec.type, item.spec.default) == ("date", "today")]
    return {**risk, **{name: risk.get(name) or timezone.localdate().isoformat() for name in dated}}


def answered(plan: CompiledPlan, risk: Mapping[str, str]) -> Row:
    """A risk with the answer that it gets."""
    risk = with_fixed_dates(plan, risk)
    result = price(plan, risk, timezone.localdate())
    no_total = NONE if plan.has_lines else ""
    values = {name: as_text(value) for name, value in result.values.items()}
    return {
        "risk": risk,
        "status": result.status,
        "total": as_text(result.total) or no_total,
        "lines": {name: as_text(amount) for name, amount in result.lines.items()},
        "values": {name: text for name, text in values.items() if text},
    }


class ExampleForm(RowForm):
    spec = ExampleSpec

    name = words("Name", "A sentence that says what it shows.", required=True)
    risk = Pairs("Risk", ("Input", "Answer"), "An input that is not listed takes its default.")
    status = MenuField("Expected status", choices=STATUSES)
    total = words("Expected total", "Write none for no total. Empty is not compared.")
    lines = Pairs("Expected lines", ("Line", "Amount"))
    values = Pairs("Expected values", ("Value", "Expected"))
    take_answer = tick("Expect whatever the calculator answers now, in place of the above")

    def fill_menus(self) -> None:
        self.fields["risk"].widget.keys = self._inputs()
        for name, field in (("lines", "line"), ("values", "value")):
            keys = self.fields[name].widget.keys = {}
            for step in (step for step in self.full["steps"] if step.get(field)):
                rounds = [f"_{n}" for n in range(1, MOST_ROUNDS_OFFERED + 1)] if step.get("repeat") else [""]
                for key in (step[field] + suffix for suffix in rounds):
                    keys.setdefault(key, key if "{" in step["label"] else f"{step['label']} ({key})")

    def _inputs(self) -> dict[str, str]:
        """Every input, and each list's fields for the items so far and one more."""
        labels, items = input_labels(self.full), [ITEM_FIELD.fullmatch(key) for key, _ in self["risk"].value()]
        for owner in (row for row in self.full["inputs"] if row.get("type") == "list"):
            name, fields = owner["name"], [row for row in self.full["inputs"] if row.get("parent") == owner["name"]]
            count = max((int(match[2]) for match in items if match and match[1] == name), default=1)
            labels.pop(name, None)
            for number in range(1, min(count + 1, MAX_ITEMS) + 1):
                labels |= {f"{name}.{number}.{f['name']}": f"{owner['label']} {number}: {f['label']}" for f in fields}
        return labels

    def shown(self, row: Row) -> Row:
        order = {name: place for place, name in enumerate(input_labels(self.full))}
        pairs = {name: tidy_pairs(flat_risk(row[name]).items()) for name in MAPPINGS}
        pairs["risk"].sort(key=lambda pair: order.get(pair[0].partition(".")[0], 0))
        return row | pairs

    def stored(self, typed: Row) -> Row:
        return typed | {name: dict(typed[name]) for name in MAPPINGS}

    def clean(self) -> Row:
        typed = super().clean()
        if self.errors:
            return typed
        if typed["take_answer"]:
            self._take_answer(typed)
        elif not any(typed[name] for name in ("status", "total", "lines", "values")) and self.has_changed():
            self.add_error("total", "Say what to expect, or tick the box below to expect the present answer.")
        else:
            self._check(typed)
        return typed

    def _take_answer(self, typed: Row) -> None:
        try:
            plan = compile_fields(self.plan, self.content)
        except PlanError:
            self.add_error("take_answer", "The calculator has no answer until its problems are mended.")
        else:
            typed |= self.shown(answered(plan, dict(typed["risk"])))

    def _check(self, typed: Row) -> None:
        faults = [
            ("total", _not_a_figure(typed["total"])),
            *(("lines", _not_a_figure(text)) for _, text in typed["lines"]),
        ]
        for name, noun in (("risk", "input"), ("lines", "line"), ("values", "value")):
            if name == "risk" and typed["status"] == "invalid":
                continue  # an example may show that an unknown input is refused
            known = self.fields[name].widget.keys
            unknown = (key for key, _ in typed[name] if key not in known and re.sub(r"_\d+$", "_1", key) not in known)
            faults += [(name, f"The plan has no {noun} “{key}”.") for key in unknown]
        for name, fault in faults:
            if fault:
                self.add_error(name, fault)


def _not_a_figure(text: str) -> str:
    try:
        if text.lower() not in ("", NONE, "null"):
            read_number(text)
    except SpellingError as error:
        return str(error)
    return ""
