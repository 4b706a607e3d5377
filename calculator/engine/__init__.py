"""The rating engine. It knows no insurer and no Django: it compiles a plan and prices risks with it."""

from calculator.engine.compiling import compile_plan
from calculator.engine.findings import Assumption, Finding
from calculator.engine.plan import CompiledPlan
from calculator.engine.pricing import price, price_policy
from calculator.engine.results import Entry, PolicyResult, Result
from calculator.engine.spec import PlanError, PlanSpec, Problem

__all__ = [
    "Assumption",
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
