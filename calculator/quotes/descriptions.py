"""The words that tell one vehicle from another on a schedule and on the client's quote."""

import re

from calculator.engine import CompiledPlan
from calculator.engine.inputs import Input
from calculator.quotes.quoter import Quote
from calculator.quotes.summary import Summary

TEXTS_NAMED, VALUES_NAMED = 3, 2


def naming_inputs(quote: Quote) -> list[Input]:
    """The model year, then the make and model."""
    tables_of_models = {slug for slug, grid in quote.content.grids.items() if grid.having("model")}
    items = quote.plan.inputs.values()
    years = [item for item in items if item.spec.in_lookup == "column" or item.spec.from_vin == "year"]
    texts = [item for item in items if item.spec.type == "text"]
    return years + [item for item in texts if item.spec.from_vin or item.spec.table in tables_of_models]


def make_and_model(quote: Quote) -> str:
    """Such as "2022 FORD F150 XL". Empty when only a year is known."""
    scope = quote.result.scope
    answered = [item for item in naming_inputs(quote) if scope.get(item.spec.name) is not None]
    if not any(item.spec.type == "text" for item in answered):
        return ""
    return " ".join(item.show(scope[item.spec.name]) for item in answered)


def vin_input(plan: CompiledPlan) -> str:
    return next((name for name, item in plan.inputs.items() if item.spec.type == "vin"), "")


def description(quote: Quote) -> str:
    plan, summary = quote.plan, Summary(quote)
    specs = [item.spec for item in plan.inputs.values()]
    text_labels = {spec.label for spec in specs if spec.type == "text" or spec.in_lookup == "column"}
    kind_labels = {spec.label for spec in specs if spec.type == "code" and spec.name in _read_by_the_policy(plan)}
    kinds = [figure.shown for figure in summary.entered if figure.label in kind_labels]
    texts = [figure.shown for figure in summary.entered if figure.label in text_labels]
    values = [f"{figure.label} {figure.shown}" for figure in summary.values]
    return " · ".join(kinds + texts[:TEXTS_NAMED] + values[:VALUES_NAMED])


def _read_by_the_policy(plan: CompiledPlan) -> set[str]:
    """The vehicles' fields that the policy's own rules tell apart, such as the kind of trailer."""
    formulas = [step.spec.formula for step in plan.policy.steps] + [rule.spec.when for rule in plan.policy.rules]
    return set(re.findall(r"\.(\w+)", " ".join(formulas)))
