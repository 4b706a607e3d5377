"""What a result takes for granted, because a question has not been answered."""

from collections.abc import Iterable

from calculator.engine import CompiledPlan, Result
from calculator.engine.findings import Assumption


def assumptions_of(plan: CompiledPlan, result: Result) -> list[Assumption]:
    """Empty for a risk that is declined or invalid, which no further answer could make worse."""
    if result.status not in ("ok", "refer"):
        return []
    if any(spec.assumes for spec in plan.spec.inputs):
        return result.assumptions
    return _untouched_groups(plan, result)


def each_sentence_once(assumptions: Iterable[Assumption]) -> list[Assumption]:
    first: dict[str, Assumption] = {}
    for assumption in assumptions:
        first.setdefault(assumption.sentence, assumption)
    return list(first.values())


def _untouched_groups(plan: CompiledPlan, result: Result) -> list[Assumption]:
    """For a plan with no sentences of its own: the questions that can refer or decline, while they are folded away."""
    if result.risk is None:
        return []
    deciding = {rule.input for rule in plan.spec.rules if rule.outcome in ("refer", "decline")}
    items = plan.inputs.values()
    folded = {item.spec.group for item in items if item.spec.folded}
    touched = {item.spec.group for item in items if result.scope.get(item.spec.name) != item.default}
    return [
        Assumption(item.spec.name, f"Nothing to enter under “{item.spec.group or 'More'}”")
        for item in items
        if item.spec.name in deciding and item.spec.group in folded - touched
    ]
