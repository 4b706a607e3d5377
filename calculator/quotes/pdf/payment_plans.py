"""The ways to pay a quote's premium, worked out by the manual's own payment calculator."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from calculator.engine import CompiledPlan, Entry, Result, price
from calculator.plans.compiled import working_plans
from calculator.quotes.follow_ups.filling import TOTAL, answers_in_full, filled, sources_of
from calculator.quotes.policies import Policy
from cells.figures import dollars


class PaymentPlan(NamedTuple):
    title: str
    payments: str  # such as "$130.00, then 11 payments of $105.40"
    total: str = ""
    assumed: tuple[str, ...] = ()


def payment_plans(policy: Policy) -> list[PaymentPlan]:
    """Only those that this premium qualifies for, with no referral."""
    whole = policy.whole
    if whole.result.total is None:
        return []
    plans = [PaymentPlan(entry.label, entry.shown) for entry in _payments(whole.result)]
    answers = {name: typed for name, typed in (policy.vehicles[0].result.risk or {}).items() if isinstance(typed, str)}
    facts = {whole.plan.spec.date_input: str(whole.today)} | answers_in_full(whole.plan, answers)
    facts[TOTAL] = str(whole.result.total)
    for slug, calculator in working_plans(whole.content).items():
        has_payments = any(step.on_quote == "payment" for step in calculator.spec.steps)
        if slug == whole.slug or not has_payments or TOTAL not in sources_of(calculator):
            continue
        for title, choice in _ways_to_pay(calculator):
            result = price(calculator, filled(calculator, facts) | choice, whole.today)
            if result.status == "ok" and result.total is not None and _payments(result):
                assumed = tuple(assumption.sentence for assumption in result.assumptions)
                plans.append(PaymentPlan(title, _in_words(_payments(result)), dollars(result.total), assumed))
    return plans


def _ways_to_pay(calculator: CompiledPlan) -> Iterator[tuple[str, dict[str, object]]]:
    """Each choice of the input that the calculator compares, or else the one plan that it knows."""
    compared = next((item for item in calculator.inputs.values() if item.spec.compare and item.choices), None)
    if compared is None:
        yield calculator.spec.title, {}
        return
    for choice in compared.choices:
        yield compared.show(choice), {compared.spec.name: choice}


def _payments(result: Result) -> list[Entry]:
    return [entry for entry in result.entries if entry.step.spec.on_quote == "payment" and entry.value]


def _in_words(payments: list[Entry]) -> str:
    runs = []
    for amount, equal in groupby(payment.shown for payment in payments):
        count = len(list(equal))
        runs.append(amount if count == 1 else f"{count} payments of {amount}")
    return ", then ".join(runs)
