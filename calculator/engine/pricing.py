"""Prices risks with a compiled plan. Whatever goes wrong becomes a finding, never a figure."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import reduce
from typing import Any

from calculator.engine.compiling import CompiledPlan, Stage, Step
from calculator.engine.formatting import fill
from calculator.engine.functions import EXACT, ZERO, NoRate, whole
from calculator.engine.inputs import MAX_ITEMS
from calculator.engine.lookups import CELL_READ, Scope
from calculator.engine.operators import MAX_WORK, WORK_LEFT, spend
from calculator.engine.results import SEVERITY, STATUSES, Entry, Finding, PolicyResult, Result
from cells.grid import AmbiguousKeys

CENT = Decimal("0.01")
FAULTS = (NoRate, AmbiguousKeys, ArithmeticError, TypeError, ValueError, AttributeError)
NO_RATE = Finding("refer", "The manual prints no rate for this risk. Ask an underwriter.")


def price(plan: CompiledPlan, risk: Mapping[str, Any], today: date | None = None) -> Result:
    """Price one risk as a policy of its own."""
    result = _price_vehicle(plan, risk, today)
    if plan.policy.steps or plan.policy.rules:
        policy = _price_whole(plan, [result])
        result.status, result.total, result.withheld = policy.status, policy.total, policy.withheld
        for name, amount in policy.lines.items():
            result.lines[name] = EXACT.add(result.lines.get(name, ZERO), amount)
        if policy.total is None:
            result.lines = {}
        result.values |= policy.values
        result.findings = sorted(result.findings + policy.findings, key=_worst_first)
        result.entries += policy.entries
    return result


def price_policy(plan: CompiledPlan, risks: Sequence[Mapping[str, Any]], today: date | None = None) -> PolicyResult:
    """Price several vehicles together, so that policy rules and minimums count once."""
    if not 0 < len(risks) <= MAX_ITEMS:
        return PolicyResult([], refusal(f"A policy has from 1 to {MAX_ITEMS} vehicles."))
    vehicles = [_price_vehicle(plan, risk, today) for risk in risks]
    return PolicyResult(vehicles, _price_whole(plan, vehicles))


def refusal(message: str, input_name: str | None = None) -> Result:
    return Result("invalid", findings=[Finding("invalid", message, input_name)])


def _price_vehicle(plan: CompiledPlan, risk: Mapping[str, Any], today: date | None) -> Result:
    result = Result()
    result.scope = plan.inputs.read(risk, today, result.findings)
    _run(plan, plan.vehicle, result, ZERO)
    return result


def _price_whole(plan: CompiledPlan, vehicles: list[Result]) -> Result:
    scopes = [vehicle.scope for vehicle in vehicles]
    policy = Result(max((vehicle.status for vehicle in vehicles), key=SEVERITY.__getitem__))
    policy.scope = {**scopes[0], "vehicles": scopes}
    for name in plan.shared:
        if len({scope[name] for scope in scopes if name in scope}) > 1:
            message = f"{plan.inputs[name].spec.label} must be the same for every vehicle on a policy."
            policy.findings.append(Finding("invalid", message, name))
    totals = [vehicle.total for vehicle in vehicles if vehicle.total is not None]
    subtotal = reduce(EXACT.add, totals, ZERO)
    if len(totals) == len(vehicles):
        policy.scope["subtotal"] = subtotal
    else:
        policy.withheld = plan.has_lines
    _run(plan, plan.policy, policy, subtotal)
    return policy


def _run(plan: CompiledPlan, stage: Stage, result: Result, subtotal: Decimal) -> None:
    scope, findings = result.scope, result.findings
    scope[WORK_LEFT] = [MAX_WORK]
    gaps: list[Finding] = []  # rates that are missing, in the engine's own words
    for step in stage.steps:
        try:
            scope[step.spec.name] = _rounds(step, result) if step.repeat else _take(step, scope, result, "")
        except KeyError:  # it uses a value that is missing, whose own finding says why
            result.withheld = True
        except FAULTS as fault:
            result.withheld = True
            _report(fault, step, result, gaps)
    for rule in stage.rules:
        spec = rule.spec
        try:
            if rule.when(scope):
                message = fill(spec.message, scope, plan.shows)
                findings.append(Finding(spec.outcome, message, spec.input or None, spec.section))
                result.withheld |= spec.no_total
        except KeyError:
            pass
        except FAULTS as fault:
            result.withheld = True
            message = f"The rule “{fill(spec.message, scope, plan.shows)}” could not be checked: {_cause(fault)}"
            gaps.append(Finding("refer", message, section=spec.section))
    if findings or result.withheld:
        _settle(result, gaps)
    if result.withheld or result.status in ("decline", "invalid"):
        result.lines = {}
    elif plan.has_lines:
        result.total = reduce(EXACT.add, result.lines.values(), subtotal)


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
        if type(value) is not Decimal or value != value.quantize(CENT, None, EXACT):
            raise ValueError("a line must be an amount rounded to the cent or the dollar")
        if not value.same_quantum(ZERO):
            value = value.quantize(CENT if value.as_tuple().exponent < 0 else ZERO, None, EXACT)  # type: ignore[operator]
        line = spec.line + suffix
        result.lines[line] = EXACT.add(result.lines[line], value) if line in result.lines else value
    elif type(value) is list and any(type(item) is list for item in value):
        raise ValueError("it puts a list inside a list")
    if spec.value:
        result.values[spec.value + suffix] = value
    result.entries.append(Entry(step, value, scope[CELL_READ], scope, suffix))
    return value


def _rounds(step: Step, result: Result) -> list[Any]:
    assert step.repeat is not None
    scope, values = result.scope, []
    items = step.repeat(scope)
    count = len(items) if type(items) is list else whole(items)
    if not 0 <= count <= MAX_ITEMS:
        raise ValueError(f"a step repeats at most {MAX_ITEMS} times")
    spend(scope, count * (step.formula.size + len(step.alongside) + 50))
    for index in range(count):
        this_round = {**scope, **{name: scope[name][index] for name in step.alongside if name in scope}}
        this_round |= {"n": Decimal(index + 1), "item": items[index] if type(items) is list else None}
        this_round[step.spec.name] = _take(step, this_round, result, f"_{index + 1}")
        values.append(this_round[step.spec.name])
    return values


def _report(fault: Exception, step: Step, result: Result, gaps: list[Finding]) -> None:
    spec = step.spec
    if not isinstance(fault, NoRate):
        label = fill(spec.label, result.scope, step.shows)
        gaps.append(Finding("refer", f"“{label}” could not be worked out: {_cause(fault)}", section=spec.section))
    elif fault.generic and not spec.missing:
        gaps.append(Finding("refer", fault.message, section=spec.section, table=fault.table))
    elif words := spec.missing if fault.generic or not fault.message else fault.message:
        result.findings.append(Finding("refer", fill(words, result.scope, step.shows), None, spec.section, fault.table))


def _cause(fault: Exception) -> str:
    if isinstance(fault, ZeroDivisionError):
        return "it divides by zero."
    if isinstance(fault, ArithmeticError):
        return "a figure is out of range."
    if isinstance(fault, TypeError | AttributeError):
        return "it uses a blank, or a value of the wrong kind."
    return f"{str(fault).rstrip('.') or 'the manual prints no rate'}."
