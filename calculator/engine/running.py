"""Runs a plan's steps and rules on one risk, and notes each in its result."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from calculator.engine.arithmetic import NEAREST, ZERO, add, round_to, whole
from calculator.engine.findings import Finding
from calculator.engine.formatting import fill
from calculator.engine.functions import NoRate
from calculator.engine.inputs import MAX_ITEMS, ROW_NUMBER
from calculator.engine.lookups import CELL_READ, Scope
from calculator.engine.operators import spend
from calculator.engine.plan import Repeat, Rule, Step
from calculator.engine.results import Entry, Result
from cells.grid import AmbiguousKeys

CENT = Decimal("0.01")
new_tuple = tuple.__new__  # twice as fast as a named tuple's own constructor
# A KeyError is the use of a value that is missing, whose own finding says why.
FAULTS = (KeyError, NoRate, AmbiguousKeys, ArithmeticError, TypeError, ValueError, AttributeError)


def run_steps(steps: list[Step], result: Result) -> None:
    scope = result.scope
    for step in steps:
        try:
            if step.repeat is not None:
                _repeat_step(step, step.repeat, result)
            elif step.when is None or step.when(scope):
                scope[step.name] = _take(step, scope, result, "")
            else:
                scope[step.name] = step.otherwise(scope) if step.otherwise else None
        except FAULTS as fault:
            _report_step(fault, step, scope, result)


def _repeat_step(step: Step, repeat: Repeat, result: Result) -> None:
    values = []
    for scope in _rounds(repeat, result.scope):
        try:
            if step.when is None or step.when(scope):
                value = _take(step, scope, result, f"_{scope['n']}")
            else:
                value = step.otherwise(scope) if step.otherwise else None
        except FAULTS as fault:
            _report_step(fault, step, scope, result)
            return
        scope[step.name] = value
        values.append(value)
        if step.field_of:
            scope["item"][step.name] = value
    result.scope[step.name] = values


def _take(step: Step, scope: Scope, result: Result, suffix: str) -> Any:
    scope[CELL_READ] = None
    value = step.evaluate(scope)
    if step.line:
        amount, line = value, step.line + suffix
        if type(value) is not Decimal or not value.same_quantum(ZERO):
            amount = _in_cents(value, step.may_be_unrounded)
            if amount == value:
                value = amount
        result.lines[line] = add(result.lines[line], amount) if line in result.lines else amount
    elif type(value) is list and any(type(item) is list for item in value):
        raise ValueError("it puts a list inside a list")
    if step.value_name:
        result.values[step.value_name + suffix] = value
    result.entries.append(new_tuple(Entry, (step, value, scope[CELL_READ], scope, suffix)))
    return value


def _in_cents(value: Any, may_be_unrounded: bool) -> Decimal:
    if may_be_unrounded and isinstance(value, Decimal) and value != value.quantize(CENT, None, NEAREST):
        return round_to(value, CENT)
    if type(value) is not Decimal or value != value.quantize(CENT, None, NEAREST):
        raise ValueError("a line must be an amount rounded to the cent or the dollar")
    return value.quantize(CENT if value.as_tuple().exponent < 0 else ZERO, None, NEAREST)  # type: ignore[operator]


def _report_step(fault: Exception, step: Step, scope: Scope, result: Result) -> None:
    result.withheld = True
    spec = step.spec
    if isinstance(fault, KeyError):
        return
    if not isinstance(fault, NoRate):
        message = f"“{fill(spec.label, scope, step.shows)}” could not be worked out: {_cause(fault)}"
        result.gaps.append(Finding("refer", message, section=spec.section))
    elif fault.generic and not spec.missing:
        result.gaps.append(Finding("refer", fault.message, section=spec.section, table=fault.table))
    else:
        words = spec.missing if fault.generic or not fault.message else fault.message
        if words:
            result.findings.append(Finding("refer", fill(words, scope, step.shows), None, spec.section, fault.table))


def run_rules(rules: list[Rule], result: Result) -> None:
    scope = result.scope
    for rule in rules:
        try:
            if rule.repeat is not None:
                _repeat_rule(rule, rule.repeat, result)
            elif rule.when(scope):
                _apply(rule, scope, result)
        except FAULTS as fault:
            _report_rule(fault, rule, scope, result)


def _repeat_rule(rule: Rule, repeat: Repeat, result: Result) -> None:
    for scope in _rounds(repeat, result.scope):
        try:
            if rule.when(scope):
                _apply(rule, scope, result)
        except FAULTS as fault:
            _report_rule(fault, rule, scope, result)


def _apply(rule: Rule, scope: Scope, result: Result) -> None:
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


def _report_rule(fault: Exception, rule: Rule, scope: Scope, result: Result) -> None:
    if not isinstance(fault, KeyError):
        result.withheld = True
        message = f"The rule “{fill(rule.spec.message, scope, rule.shows)}” could not be checked: {_cause(fault)}"
        result.gaps.append(Finding("refer", message, section=rule.spec.section))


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


def _cause(fault: Exception) -> str:
    if isinstance(fault, ZeroDivisionError):
        return "it divides by zero."
    if isinstance(fault, ArithmeticError):
        return "a figure is out of range."
    if isinstance(fault, TypeError | AttributeError):
        return "it uses a blank, or a value of the wrong kind."
    return f"{str(fault).rstrip('.') or 'the manual prints no rate'}."
