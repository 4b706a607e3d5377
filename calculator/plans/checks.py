"""The publishing checks on plans."""

from collections.abc import Iterator

from calculator.engine import PlanError, PlanSpec, Problem
from calculator.plans.compiled import calculators_using, plan_of
from calculator.plans.moved_examples import moved_examples
from calculator.plans.warnings import split_numbers, unmatched_choices, unread_statuses
from manual.checks import Fault
from manual.content import Content
from manual.text.syntax import BrokenReference, check_link


def check_plans(content: Content) -> Iterator[Fault]:
    for slug in content.plans:
        try:
            plan = plan_of(content, slug)
        except PlanError as error:
            yield from (Fault("error", "plan", slug, str(problem), page=_page(problem)) for problem in error.problems)
            continue
        yield from (Fault("error", "plan", slug, message) for message in _broken_citations(content, plan.spec))
        fields = plan.spec.stored()
        doubts = map(plan.written.as_stored, (*split_numbers(fields), *unmatched_choices(fields, plan)))
        for problem in dict.fromkeys((*plan.warnings, *doubts)):
            yield Fault("warning", "plan", slug, str(problem), page=_page(problem))
        for message in unread_statuses(fields, content.grids):
            yield Fault("warning", "plan", slug, message, page=("rules",))
        if not plan.spec.examples:
            yield Fault("warning", "plan", slug, "It has no worked example.", page=("examples",))
    for slug in content.plans_and_parts:
        if not calculators_using(slug, content.plans_and_parts):
            yield Fault("warning", "plan", slug, "No calculator includes this shared part, so it prices nothing.")
    for moved in moved_examples(content):
        answers = "; ".join(map(str, moved.differences))
        causes = "" if moved.is_routine else " ".join(moved.causes)
        message = f"The example “{moved.example.name}” fails: {answers}. {causes}"
        yield Fault("error", "plan", moved.slug, message.strip(), moved.place)


def _page(problem: Problem) -> tuple[str | int, ...]:
    return (f"{problem.part}_edit", problem.index + 1) if problem.part else ()


def _broken_citations(content: Content, spec: PlanSpec) -> Iterator[str]:
    cited = [spec.section, *(row.section for rows in (spec.steps, spec.rules, spec.unchecked) for row in rows)]
    for section in filter(None, dict.fromkeys(cited)):
        try:
            check_link(content, "section", section)
        except BrokenReference as error:
            yield f"It cites “{section}”. {error}"
