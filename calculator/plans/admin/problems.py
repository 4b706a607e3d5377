"""What is wrong with a plan, and which of it an edit caused."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from django.utils.html import format_html

from calculator.engine import CompiledPlan, PlanError, Problem
from calculator.plans.compiled import Fields, calculators_using, compile_fields
from calculator.plans.warnings import split_numbers
from manual.content import Content
from manual.text.syntax import BrokenReference, check_link


def problems_of(slug: str, edited: Mapping[str, Fields], content: Content) -> list[Problem]:
    """Those of one plan, with the `edited` plans in place of the stored ones."""
    return compile_edited(slug, edited, content)[1]


def compile_edited(
    slug: str, edited: Mapping[str, Fields], content: Content
) -> tuple[dict[str, CompiledPlan], list[Problem]]:
    """The calculators that hold the plan's rows and still work, and its problems."""
    compiled = {}
    plans = {**content.plans_and_parts, **edited}
    fields = plans[slug]
    problems = list(split_numbers(fields))
    places = {(problem.part, problem.index, problem.field) for problem in problems}
    for calculator in calculators_using(slug, plans):
        try:
            compiled[calculator] = compile_fields(plans[calculator], content, edited)
        except PlanError as error:
            for problem in error.problems:
                seen = problem if calculator == slug else _seen_from_part(slug, plans[calculator]["title"], problem)
                if (seen.part, seen.index, seen.field) not in places and seen not in problems:
                    problems.append(seen)
    for part, rows in (("", [fields]), ("steps", fields["steps"]), ("rules", fields["rules"])):
        for index, row in enumerate(rows):
            try:
                if row.get("section"):
                    check_link(content, "section", row["section"])
            except BrokenReference as error:
                problems.append(Problem(str(error), part, index, "section", row.get("name", "")))
    return compiled, problems


def _seen_from_part(slug: str, calculator_title: str, problem: Problem) -> Problem:
    """A shared part is checked through each calculator that includes it."""
    inner = problem
    while inner.within:
        part_slug, inner = inner.within
        if part_slug == slug:
            return inner
    return Problem(f"In “{calculator_title}”, {replace(problem, excerpt='')}", excerpt=problem.excerpt)


def caused(before: list[Problem], after: list[Problem]) -> list[Problem]:
    """A draft may already be broken by a change to its tables. That must not stop it being mended a row at a time."""
    known, new = Counter(map(_gist, before)), []
    for problem in after:
        known[_gist(problem)] -= 1
        if known[_gist(problem)] < 0:
            new.append(problem)
    return new


def _gist(problem: Problem) -> tuple[str, ...]:
    message = re.sub(r"\b(Include|Input|Step|Rule) \d+", "", problem.message)  # a row that moves is the same row
    return problem.part, problem.name, problem.field, message.partition(" Did you mean")[0]


def marked(problem: Problem) -> str:
    """The message, and the formula with the mistake highlighted."""
    before, _, rest = problem.excerpt.partition("⟦")
    mistake, _, after = rest.partition("⟧")
    if not problem.excerpt:
        return format_html("{}", problem.message)
    return format_html('{} <code class="excerpt">{}<mark>{}</mark>{}</code>', problem.message, before, mistake, after)
