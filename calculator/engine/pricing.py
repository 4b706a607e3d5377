"""Prices risks with a compiled plan. Whatever goes wrong becomes a finding, never a figure."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import reduce
from typing import Any

from calculator.engine.arithmetic import ZERO, add
from calculator.engine.findings import SEVERITY, STATUSES, Finding
from calculator.engine.inputs import MAX_ITEMS
from calculator.engine.lookups import Scope
from calculator.engine.operators import MAX_WORK, WORK_LEFT
from calculator.engine.other_vehicles import RELIANCE, Reliance
from calculator.engine.plan import CompiledPlan
from calculator.engine.resolver import Resolution, needs_resolving, resolve
from calculator.engine.results import PolicyResult, Result
from calculator.engine.running import run_rules, run_steps
from calculator.engine.several_answers import may_have_other_answers, price_highest
from calculator.engine.shared_lists import answers_differ, link_items, with_shared_lists
from calculator.engine.shortcuts import stage_for

NO_RATE = Finding("refer", "The manual prints no rate for this risk. Ask an underwriter.")


def price(plan: CompiledPlan, risk: Mapping[str, Any], today: date | None = None) -> Result:
    """Price one risk as a policy of its own."""
    return _price_alone(plan, _resolved(plan, risk, today), today)


def _resolved(plan: CompiledPlan, risk: Mapping[str, Any], today: date | None) -> Resolution:
    if not needs_resolving(plan.inputs, risk):
        return Resolution(risk)
    return resolve(plan.inputs, risk, lambda exact: _price_alone(plan, Resolution(exact), today))


def _price_alone(plan: CompiledPlan, resolution: Resolution, today: date | None) -> Result:
    if may_have_other_answers(plan.inputs, resolution.risk):
        (result,) = _price_vehicles(plan, [resolution], today)
    else:
        stage, result = stage_for(plan, resolution.risk), _start(plan, resolution, [], today)
        result.scope |= stage.left_out
        run_steps(stage.steps, result)
        run_rules(stage.rules, result)
        _finish(plan, result, ZERO)
        resolution.leave_unsettled(result)
    if plan.policy.steps or plan.policy.rules:
        policy = _price_whole(plan, [result])
        result.status, result.total, result.withheld = policy.status, policy.total, policy.withheld
        for name, amount in policy.lines.items():
            result.lines[name] = add(result.lines.get(name, ZERO), amount)
        if policy.total is None:
            result.lines = {}
        result.values |= policy.values
        result.findings = sorted(result.findings + policy.findings, key=_worst_first)
        result.entries += policy.entries
    return result


def price_policy(plan: CompiledPlan, risks: Sequence[Mapping[str, Any]], today: date | None = None) -> PolicyResult:
    """Price several vehicles together, so that policy rules and minimums count once."""
    if not 0 < len(risks) <= MAX_ITEMS:
        return PolicyResult([], refusal(f"A policy has from 1 to {MAX_ITEMS} {plan.spec.prices_plural}."))
    risks = with_shared_lists(plan.inputs, risks)
    vehicles = _price_vehicles(plan, [_resolved(plan, risk, today) for risk in risks], today)
    return PolicyResult(vehicles, _price_whole(plan, vehicles))


def refusal(message: str, input_name: str | None = None) -> Result:
    return Result("invalid", findings=[Finding("invalid", message, input_name)])


def _price_vehicles(plan: CompiledPlan, resolutions: list[Resolution], today: date | None) -> list[Result]:
    return price_highest(plan.inputs, resolutions, lambda settled: _price_together(plan, settled, today))


def _price_together(plan: CompiledPlan, resolutions: list[Resolution], today: date | None) -> list[Result]:
    scopes: list[Scope] = []
    results = [_start(plan, resolution, scopes, today) for resolution in resolutions]
    for leg in plan.vehicle.legs:
        for result in results:
            run_steps(leg, result)
    for result in results:
        run_rules(plan.vehicle.rules, result)
    if "vehicles" in plan.policy_names:
        _withhold_dependants(plan, results)
    for resolution, result in zip(resolutions, results, strict=True):
        _finish(plan, result, ZERO)
        resolution.leave_unsettled(result)
    return results


def _start(plan: CompiledPlan, resolution: Resolution, scopes: list[Scope], today: date | None) -> Result:
    """Reads a vehicle's answers, and adds it to `scopes`, which are its policy's."""
    inputs, risk, findings = plan.inputs, resolution.risk, resolution.findings
    scope = inputs.read(risk, today, findings)
    if inputs.linked:
        link_items(inputs, scope, findings)
    scopes.append(scope)
    if "vehicle_number" in plan.policy_names:
        scope["vehicle_number"] = Decimal(len(scopes))
    if "vehicles" in plan.policy_names:
        scope["vehicles"], scope[RELIANCE] = scopes, Reliance(len(scopes))
    return Result(
        findings=findings, scope=scope, rows=resolution.rows, filled=resolution.filled, inputs=inputs, risk=risk
    )


def _withhold_dependants(plan: CompiledPlan, results: list[Result]) -> None:
    """A vehicle has no total while it relies on another's wrong answers, or on the steps of one with no price."""
    misanswered, unpriced = set(), set()
    for number, result in enumerate(results, 1):
        if any(finding.kind == "invalid" and not finding.needed for finding in result.findings):
            misanswered.add(number)
        if result.withheld or any(finding.kind in ("decline", "invalid") for finding in result.findings):
            unpriced.add(number)
    waiting = dict(enumerate(results, 1))
    while unpriced:
        newly_unpriced = set()
        for number, result in list(waiting.items()):
            reliance = result.scope[RELIANCE]
            causes = ((reliance.on_prices & unpriced) | (reliance.on_answers & misanswered)) - {number}
            if causes:
                message = f"This depends on {plan.spec.prices} {min(causes)}, which has no price."
                result.findings.append(Finding("refer", message))
                result.withheld = True
                newly_unpriced.add(number)
                del waiting[number]
        unpriced = newly_unpriced


def _price_whole(plan: CompiledPlan, vehicles: list[Result]) -> Result:
    scopes = [vehicle.scope for vehicle in vehicles]
    policy = Result(max((vehicle.status for vehicle in vehicles), key=SEVERITY.__getitem__))
    policy.scope = {**scopes[0], "vehicles": scopes, WORK_LEFT: [MAX_WORK]}
    for name in plan.shared:
        if len(scopes) > 1 and answers_differ(plan.inputs[name], scopes):
            message = f"{plan.inputs[name].spec.label} must be the same for every {plan.spec.prices} on a policy."
            policy.findings.append(Finding("invalid", message, name))
    totals = [vehicle.total for vehicle in vehicles if vehicle.total is not None]
    subtotal = reduce(add, totals, ZERO)
    if len(totals) == len(vehicles):
        policy.scope["subtotal"] = subtotal
    else:
        policy.withheld = plan.has_lines
    run_steps(plan.policy.steps, policy)
    run_rules(plan.policy.rules, policy)
    _finish(plan, policy, subtotal)
    return policy


def _finish(plan: CompiledPlan, result: Result, subtotal: Decimal) -> None:
    if result.findings or result.withheld:
        _settle(result)
    if result.withheld or result.status in ("decline", "invalid"):
        result.lines = {}
    elif plan.has_lines:
        result.total = reduce(add, result.lines.values(), subtotal)


def _settle(result: Result) -> None:
    worst = SEVERITY[result.status]
    for finding in result.findings:
        worst = max(worst, SEVERITY[finding.kind])
    if result.withheld and worst <= SEVERITY["refer"]:
        result.findings += result.gaps or ([] if worst else [NO_RATE])
        worst = SEVERITY["refer"]
    unique = {(finding.message, finding.input): finding for finding in result.findings}
    result.findings = sorted(unique.values(), key=_worst_first)
    result.status = STATUSES[worst]


def _worst_first(finding: Finding) -> int:
    return -SEVERITY[finding.kind]
