"""The rating engine. It knows no insurer and no Django: it compiles a plan and prices risks with it."""

from calculator.engine.compiling import compile_plan
from calculator.engine.findings import Assumption, Candidate, Finding
from calculator.engine.generated_columns import fill_generated_columns
from calculator.engine.plan import CompiledPlan
from calculator.engine.pricing import price, price_policy
from calculator.engine.results import Entry, PolicyResult, Result
from calculator.engine.spec import PlanError, PlanSpec, Problem, read_spec
from cells.columns import Column
from cells.grid import Grid

__all__ = [
    "Assumption",
    "Candidate",
    "Column",
    "CompiledPlan",
    "Entry",
    "Finding",
    "Grid",
    "PlanError",
    "PlanSpec",
    "PolicyResult",
    "Problem",
    "Result",
    "compile_plan",
    "fill_generated_columns",
    "price",
    "price_policy",
    "read_spec",
]
