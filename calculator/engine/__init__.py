"""The rating engine. It knows no insurer and no Django: it compiles a plan and prices risks with it."""

from calculator.engine.compiling import CompiledPlan, compile_plan
from calculator.engine.pricing import price, price_policy
from calculator.engine.results import Entry, Finding, PolicyResult, Result
from calculator.engine.spec import PlanError, PlanSpec, Problem

__all__ = [
    "CompiledPlan",
    "Entry",
    "Finding",
    "PlanError",
    "PlanSpec",
    "PolicyResult",
    "Problem",
    "Result",
    "compile_plan",
    "price",
    "price_policy",
]
