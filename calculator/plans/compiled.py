"""An edition's plans, compiled once."""

from calculator.engine import CompiledPlan, PlanError, compile_plan
from calculator.engine.spec import read_spec
from cells.records import did_you_mean
from cells.spellings import quoted
from manual.content import Content
from manual.editions import NotFound


def plan_of(content: Content, slug: str) -> CompiledPlan:
    """Raises NotFound, or PlanError for a draft whose plan no longer fits its tables."""
    if slug not in content.plans:
        known = did_you_mean(slug, content.plans) or f" Its calculators are: {', '.join(content.plans) or 'none'}."
        raise NotFound(f"{content.edition} has no calculator {quoted(slug)}.{known}")
    return content.keep(("plan", slug), lambda: compile_plan(read_spec(content.plans[slug]), content.grids))


def working_plans(content: Content) -> dict[str, CompiledPlan]:
    def compile_all() -> dict[str, CompiledPlan]:
        plans = {}
        for slug in content.plans:
            try:
                plans[slug] = plan_of(content, slug)
            except PlanError:
                continue  # the publishing checks report it
        return plans

    return content.keep("working plans", compile_all)
