"""Prices risks with a compiled plan. Whatever goes wrong becomes a finding, never a figure."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import reduce
from typing import Any

from calculator.engine.arithmetic import NEAREST, ZERO, add, round_to, whole
from calculator.engine.findings import SEVERITY, STATUSES, Finding
from calculator.engine.formatting import fill
from calculator.engine.functions import NoRate
from calculator.engine.inputs import MAX_ITEMS, ROW_NUMBER
from calculator.engine.lookups import CELL_READ, Scope
from calculator.engine.operators import MAX_WORK, WORK_LEFT, spend
from calculator.engine.plan import CompiledPlan, Repeat, Rule, Step
from calculator.engine.resolver import Resolution, resolve
from calculator.engine.results import Entry, PolicyResult, Result
from calculator.engine.several_answers import price_highest
from calculator.engine.shared_lists import answers_differ, link_items, with_shared_lists
from calculator.engine.vehicles import RELIANCE, Reliance
from cells.grid import AmbiguousKeys

CENT = Decimal("0.01")
FAULTS = (NoRate, AmbiguousKeys, ArithmeticError, TypeError, ValueError, AttributeError)
NO_RATE = Finding("refer", "The manual prints no rate for this risk. Ask an underwriter.")


def price(plan: CompiledPlan, risk: Mapping[str, Any], today: date | None = None) -> Result:
    """Price one risk as a policy of its own."""
    return _price_alone(plan, _resolved(plan, risk, today), today)


def _resolved(plan: CompiledPlan, risk: Mapping[str, Any], today: date | None) -> Resolution:
    return resolve(plan.inputs, risk, lambda exact: _price_alone(plan, Resolution(exact), today))


def _price_alone(plan: CompiledPlan, resolution: Resolution, today: date | None) -> Result:
    (result,) = _price_vehicles(plan, [resolution], today)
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
    results = [
        Result(findings=one.findings, rows=one.rows, filled=one.filled, inputs=plan.inputs, risk=one.risk)
        for one in resolutions
    ]
    scopes: list[Scope] = []
    for number, (resolution, result) in enumerate(zip(resolutions, results, strict=True), 1):
        result.scope = plan.inputs.read(resolution.risk, today, result.findings)
        link_items(plan.inputs, result.scope, result.findings)
        result.scope[RELIANCE] = Reliance(number)
        if "vehicle_number" in plan.policy_names:
            result.scope["vehicle_number"] = Decimal(number)
        if "vehicles" in plan.policy_names:
            result.scope["vehicles"] = scopes
        scopes.append(result.scope)
    gaps: list[list[Finding]] = [[] for _ in results]  # rates that are missing, in the engine's own words
    for leg in plan.vehicle.legs:
        for result, its_gaps in zip(results, gaps, strict=True):
            _run_steps(leg, result, its_gaps)
    for result, its_gaps in zip(results, gaps, strict=True):
        _run_rules(plan.vehicle.rules, result, its_gaps)
    if len(results) > 1:
        _withhold_dependants(plan, results)
    for resolution, result, its_gaps in zip(resolutions, results, gaps, strict=True):
        _finish(plan, result, its_gaps, ZERO)
        resolution.leave_unsettled(result)
    return results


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
        if answers_differ(plan.inputs[name], scopes):
            message = f"{plan.inputs[name].spec.label} must be the same for every {plan.spec.prices} on a policy."
            policy.findings.append(Finding("invalid", message, name))
    totals = [vehicle.total for vehicle in vehicles if vehicle.total is not None]
    subtotal = reduce(add, totals, ZERO)
    if len(totals) == len(vehicles):
        policy.scope["subtotal"] = subtotal
    else:
        policy.withheld = plan.has_lines
    gaps: list[Finding] = []
    _run_steps(plan.policy.steps, policy, gaps)
    _run_rules(plan.policy.rules, policy, gaps)
    _finish(plan, policy, gaps, subtotal)
    return policy


def _run_steps(steps: list[Step], result: Result, gaps: list[Finding]) -> None:
    for step in steps:
        scope = result.scope  # or the round in hand, which a fault's words may name
        try:
            if step.repeat is None:
                result.scope[step.spec.name] = _take(step, scope, result, "")
                continue
            values = []
            for scope in _rounds(step.repeat, result.scope):
                scope[step.spec.name] = _take(step, scope, result, f"_{scope['n']}")
                values.append(scope[step.spec.name])
                if step.field_of:
                    scope["item"][step.spec.name] = values[-1]
            result.scope[step.spec.name] = values
        except KeyError:  # it uses a value that is missing, whose own finding says why
            result.withheld = True
        except FAULTS as fault:
            result.withheld = True
            _report(fault, step, scope, result, gaps)


def _run_rules(rules: list[Rule], result: Result, gaps: list[Finding]) -> None:
    for rule in rules:
        if rule.repeat is None:
            _check(rule, result.scope, result, gaps)
            continue
        try:
            for scope in _rounds(rule.repeat, result.scope):
                _check(rule, scope, result, gaps)
        except KeyError:
            pass
        except FAULTS as fault:
            _report_unchecked(fault, rule, result.scope, result, gaps)


def _check(rule: Rule, scope: Scope, result: Result, gaps: list[Finding]) -> None:
    try:
        if not rule.when(scope):
            return
    except KeyError:  # it uses a value that is missing, whose own finding says why
        return
    except FAULTS as fault:
        _report_unchecked(fault, rule, scope, result, gaps)
        return
    spec, beside = rule.spec, rule.spec.input
    if beside.startswith("item."):
        beside = f"{spec.repeat.strip()}.{scope['item'][ROW_NUMBER]}.{beside.removeprefix('item.')}"
    finding = Finding(
        kind=spec.outcome,
        message=fill(spec.message, scope, rule.shows),
        input=beside or None,
        section=spec.section,
        needed=spec.needed,
        client_message=fill(spec.client_message, scope, rule.shows),
    )
    result.findings.append(finding)
    result.withheld |= spec.no_total


def _report_unchecked(fault: Exception, rule: Rule, scope: Scope, result: Result, gaps: list[Finding]) -> None:
    result.withheld = True
    message = f"The rule “{fill(rule.spec.message, scope, rule.shows)}” could not be checked: {_cause(fault)}"
    gaps.append(Finding("refer", message, section=rule.spec.section))


def _finish(plan: CompiledPlan, result: Result, gaps: list[Finding], subtotal: Decimal) -> None:
    if result.findings or result.withheld:
        _settle(result, gaps)
    if result.withheld or result.status in ("decline", "invalid"):
        result.lines = {}
    elif plan.has_lines:
        result.total = reduce(add, result.lines.values(), subtotal)


def _settle(result: Result, gaps: list[Finding]) -> None:
    worst = max([SEVERITY[result.status], *(SEVERITY[finding.kind] for finding in result.findings)])
    if result.withheld and worst <= SEVERITY["refer"]:
        result.findings += gaps or ([] if worst else [NO_RATE])
        worst = SEVERITY["refer"]
    unique = {(finding.message, finding.input): finding for finding in result.findings}
    result.findings = sorted(unique.values(), key=_worst_first)
    result.status = STATUSES[worst]


def _worst_first(finding: Finding) -> int:
    return -SEVERITY[finding.kind]


def _take(step: Step, scope: Scope, result: Result, suffix: str) -> Any:
    if step.when is not None and not step.when(scope):
        return step.otherwise(scope) if step.otherwise else None
    scope[CELL_READ] = None
    value, spec = step.formula.evaluate(scope), step.spec
    if spec.line:
        amount = _in_cents(value, step.may_be_unrounded)
        value, line = value if amount != value else amount, spec.line + suffix
        result.lines[line] = add(result.lines[line], amount) if line in result.lines else amount
    elif type(value) is list and any(type(item) is list for item in value):
        raise ValueError("it puts a list inside a list")
    if spec.value:
        result.values[spec.value + suffix] = value
    result.entries.append(Entry(step, value, scope[CELL_READ], scope, suffix))
    return value


def _in_cents(value: Any, may_be_unrounded: bool) -> Decimal:
    if may_be_unrounded and isinstance(value, Decimal) and value != value.quantize(CENT, None, NEAREST):
        return round_to(value, CENT)
    if type(value) is not Decimal or value != value.quantize(CENT, None, NEAREST):
        raise ValueError("a line must be an amount rounded to the cent or the dollar")
    if value.same_quantum(ZERO):
        return value
    return value.quantize(CENT if value.as_tuple().exponent < 0 else ZERO, None, NEAREST)  # type: ignore[operator]


def _rounds(repeat: Repeat, scope: Scope) -> Iterator[Scope]:
    items = repeat.items(scope)
    count = len(items) if type(items) is list else whole(items)
    if not 0 <= count <= MAX_ITEMS:
        raise ValueError(f"a step repeats at most {MAX_ITEMS} times")
    spend(scope, count * (repeat.size + len(repeat.alongside) + 50))
    for index in range(count):
        this_round = {**scope, **{name: scope[name][index] for name in repeat.alongside if name in scope}}
        this_round["n"] = Decimal(index + 1)
        this_round["item"] = items[index] if type(items) is list else None
        yield this_round


def _report(fault: Exception, step: Step, scope: Scope, result: Result, gaps: list[Finding]) -> None:
    spec = step.spec
    if not isinstance(fault, NoRate):
        label = fill(spec.label, scope, step.shows)
        gaps.append(Finding("refer", f"“{label}” could not be worked out: {_cause(fault)}", section=spec.section))
    elif fault.generic and not spec.missing:
        gaps.append(Finding("refer", fault.message, section=spec.section, table=fault.table))
    elif words := spec.missing if fault.generic or not fault.message else fault.message:
        result.findings.append(Finding("refer", fill(words, scope, step.shows), None, spec.section, fault.table))


def _cause(fault: Exception) -> str:
    if isinstance(fault, ZeroDivisionError):
        return "it divides by zero."
    if isinstance(fault, ArithmeticError):
        return "a figure is out of range."
    if isinstance(fault, TypeError | AttributeError):
        return "it uses a blank, or a value of the wrong kind."
    return f"{str(fault).rstrip('.') or 'the manual prints no rate'}."
