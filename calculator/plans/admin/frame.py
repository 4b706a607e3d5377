"""What every page of a plan shows: its tabs, its problems and its failing examples."""

from typing import Any

from django.utils.html import format_html

from calculator.engine import Problem
from calculator.engine.examples import Difference, run_example
from calculator.models import Plan
from calculator.plans.admin.problems import marked, problems_of
from calculator.plans.admin.wording import PARTS, label_of, row_name
from calculator.plans.compiled import calculators_using, compile_fields
from manual.admin.navigation import admin_url
from manual.content import content_of
from manual.links import Links


def rows_url(plan: Plan, part: str, action: str = "", *number: int) -> str:
    return admin_url(Plan, f"{part}_{action}" if action else part, plan.pk, *number)


def stored_problems(plan: Plan) -> list[Problem]:
    content = content_of(plan.edition)
    return content.keep(
        ("problems", plan.slug, plan.version), lambda: problems_of(plan.slug, {plan.slug: plan.fields()}, content)
    )


def plan_context(plan: Plan) -> dict[str, Any]:
    content, problems = content_of(plan.edition), stored_problems(plan)
    tabs = [("Edit and test", rows_url(plan, "editor"))]
    tabs += [(f"{part.capitalize()} ({len(getattr(plan, part))})", rows_url(plan, part)) for part in PARTS]
    tabs += [("Settings", admin_url(Plan, "change", plan.pk)), ("History", admin_url(Plan, "history", plan.pk))]
    calculators = calculators_using(plan.slug, content.plans_and_parts)
    tried = calculators[0] if plan.shared_part and calculators else plan.slug
    return {
        "plan": plan,
        "part_tabs": "admin/plans/_tabs.html",
        "plan_tabs": tabs,
        "try_url": Links(plan.edition, pinned=True).plan(tried) if calculators else "",
        "problems": problems,
        "problem_links": [problem_link(plan, plan.fields(), problem) for problem in problems],
        "failing": {} if problems or plan.shared_part else _failing(plan),
    }


def _failing(plan: Plan) -> dict[int, list[Difference]]:
    content = content_of(plan.edition)

    def run_all() -> dict[int, list[Difference]]:
        compiled = compile_fields(plan.fields(), content)
        runs = enumerate(run_example(compiled, example)[1] for example in compiled.spec.examples)
        return {index: differences for index, differences in runs if differences}

    return content.keep(("failing", plan.slug, plan.version), run_all)


def problem_link(plan: Plan | None, fields: dict[str, Any], problem: Problem) -> str:
    """Names the row and field. It links there when `fields` are those of the stored `plan`."""
    if not problem.part and not problem.field:
        return marked(problem)
    place = "Settings"
    if problem.part:
        row = fields[problem.part][problem.index]
        place = f"{row_name(problem.part, row)}, {label_of(problem.part, problem.field)}"
    if plan:
        if problem.part:
            url = rows_url(plan, problem.part, "edit", problem.index + 1)
        else:
            url = admin_url(Plan, "change", plan.pk)
        place = format_html('<a href="{}">{}</a>', url, place)
    return format_html("{}: {}", place, marked(problem))
