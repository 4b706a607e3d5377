"""Leaves out the steps and rules that cannot apply to a risk, given which questions it does not answer.

Each condition is tried on the defaults alone. One that is false without reading anything else is false for every risk
that answers the same questions, as a fleet's rows do.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from calculator.engine.lookups import Scope, is_recording
from calculator.engine.operators import MAX_WORK, WORK_LEFT
from calculator.engine.plan import CompiledPlan, Rule, Stage, Step
from calculator.engine.running import FAULTS

KEPT_SHORTCUTS = 200


def stage_for(plan: CompiledPlan, risk: Mapping[str, Any]) -> Stage:
    """What must run for this risk, when it is priced alone."""
    if is_recording():
        return plan.vehicle
    answered = tuple(risk)
    stage = plan.shortcuts.get(answered)
    if stage is None:
        if len(plan.shortcuts) >= KEPT_SHORTCUTS or not risk.keys() <= plan.inputs.keys():
            return plan.vehicle
        stage = plan.shortcuts[answered] = _shortened(plan.vehicle, plan.inputs.certain_defaults(answered))
    return stage


def _shortened(whole: Stage, known: Scope) -> Stage:
    known[WORK_LEFT] = [MAX_WORK]
    stage = Stage()
    for step in whole.steps:
        with suppress(*FAULTS):
            if not _applies(step, known):
                known[step.name] = stage.left_out[step.name] = _value_when_left_out(step, known)
                continue
            if step.repeat is None and not step.line:
                known[step.name] = step.evaluate(known)
        stage.steps.append(step)
    for rule in whole.rules:
        with suppress(*FAULTS):
            if not _applies(rule, known):
                continue
        stage.rules.append(rule)
    return stage


def _applies(row: Step | Rule, known: Scope) -> bool:
    """Raises KeyError if that depends on an answer."""
    if row.repeat is not None:
        return row.repeat.items(known) != []
    return row.when is None or bool(row.when(known))


def _value_when_left_out(step: Step, known: Scope) -> Any:
    if step.repeat is not None:
        return []
    return step.otherwise(known) if step.otherwise else None
