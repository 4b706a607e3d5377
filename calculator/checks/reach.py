"""Finds the steps and rules that no worked example reaches, so that nothing proves them."""

import re
from collections.abc import Iterator

from calculator.engine import CompiledPlan, Result, price_policy
from calculator.engine.formatting import PLACEHOLDER
from calculator.engine.inputs import holds
from calculator.engine.plan import Rule


def unreached_rows(plan: CompiledPlan) -> Iterator[tuple[str, int, str]]:
    """Each one's part, index and words. A step is reached when its formula runs, and a rule when it applies."""
    priced = [price_policy(plan, [example.risk]) for example in plan.spec.examples]
    vehicles = [vehicle for policy in priced for vehicle in policy.vehicles]
    policies = [policy.policy for policy in priced]
    ran = {id(entry.step.spec) for result in vehicles + policies for entry in result.entries}
    for index, step in enumerate(plan.spec.steps[: len(plan.written.spec.steps)]):
        if id(step) not in ran:
            yield "steps", index, _without_names(step.label)
    applied = {
        id(rule.spec)
        for stage, results in ((plan.vehicle, vehicles), (plan.policy, policies))
        for rule in stage.rules
        if any(_applies(rule, result) for result in results)
    }
    for index, rule_spec in enumerate(plan.spec.rules):
        if id(rule_spec) not in applied:
            yield "rules", index, _without_names(rule_spec.message)


def _applies(rule: Rule, result: Result) -> bool:
    if rule.repeat is None:
        return holds(rule.when, result.scope)
    wording = ".*".join(map(re.escape, PLACEHOLDER.sub("\0", rule.spec.message).split("\0")))
    return any(re.fullmatch(wording, finding.message, re.DOTALL) for finding in result.findings)


def _without_names(words: str) -> str:
    return PLACEHOLDER.sub("…", words)
