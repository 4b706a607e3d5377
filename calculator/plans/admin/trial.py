"""The test risk beside a plan that is being edited: its questions, and what each step gives for it."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from calculator.engine import CompiledPlan, Result
from calculator.engine.formatting import as_text
from calculator.engine.inputs import ITEM_FIELD, MAX_ITEMS, Input
from calculator.plans.admin.outline import names_of
from calculator.plans.admin.wording import Row

PREFIX = "risk."
LONGEST_MENU = 60


class Question(NamedTuple):
    name: str
    label: str
    answer: str
    default: str
    options: list[tuple[str, str]]
    is_prominent: bool


def risk_in(sent: Mapping[str, str]) -> dict[str, str]:
    answers = ((name, sent[name].replace("\0", "").strip()) for name in sent if name.startswith(PREFIX))
    return {name.removeprefix(PREFIX): answer for name, answer in answers if answer}


def answers_for(plan: CompiledPlan, risk: Mapping[str, str]) -> dict[str, str]:
    """Without those to an input that has just been renamed or removed."""
    return {name: answer for name, answer in risk.items() if name.partition(".")[0] in plan.inputs}


def questions(plan: CompiledPlan, risk: Mapping[str, str]) -> Iterator[Question]:
    """A list is asked for the items that it has, and one more."""
    items = [match for match in map(ITEM_FIELD.fullmatch, risk) if match]
    is_short = len(plan.inputs) < 15
    for name, item in plan.inputs.items():
        if item.fields is None:
            is_prominent = item.always_required or (is_short and item.declared)
            yield _question(name, item.spec.label, item, risk, is_prominent)
            continue
        count = max((int(match[2]) for match in items if match[1] == name), default=0)
        for number in range(1, min(count + 1, MAX_ITEMS) + 1):
            for field, part in item.fields.items():
                label = f"{item.spec.label} {number}: {part.spec.label}"
                yield _question(f"{name}.{number}.{field}", label, part, risk, is_short)


def _question(name: str, label: str, item: Input, risk: Mapping[str, str], is_prominent: bool) -> Question:
    options = [("yes", ""), ("no", "")] if item.spec.type == "boolean" else []
    if 0 < len(item.choices) <= LONGEST_MENU:
        options = [(as_text(choice) or "", words) for choice, words in item.choices.items()]
    return Question(PREFIX + name, label, risk.get(name, ""), item.spec.default, options, is_prominent or name in risk)


def step_values(steps: list[Row], result: Result) -> list[str]:
    """What each stored step gives. A step that is written out for several covers gives several."""
    shown: dict[str, list[str]] = {}
    for entry in result.entries:
        shown.setdefault(entry.step.spec.name, []).append(entry.shown or "blank")
    return [
        " · ".join(value for name in names_of(step) for value in shown.get(name, []))[:200] or "—" for step in steps
    ]
