"""What is wrong with a plan, and which of it an edit caused."""

from collections import Counter
from typing import Any

from django.utils.html import format_html

from calculator.engine import PlanError, Problem, compile_plan
from calculator.engine.spec import read_spec
from calculator.plans.warnings import split_numbers
from manual.content import Content
from manual.text.syntax import BrokenReference, check_link


def problems_of(fields: dict[str, Any], content: Content) -> list[Problem]:
    problems = list(split_numbers(fields))
    places = {(problem.part, problem.index, problem.field) for problem in problems}
    try:
        compile_plan(read_spec(fields), content.grids)
    except PlanError as error:
        problems += [
            problem for problem in error.problems if (problem.part, problem.index, problem.field) not in places
        ]
    for part, rows in (("", [fields]), ("steps", fields["steps"]), ("rules", fields["rules"])):
        for index, row in enumerate(rows):
            try:
                if row.get("section"):
                    check_link(content, "section", row["section"])
            except BrokenReference as error:
                problems.append(Problem(str(error), part, index, "section", row.get("name", "")))
    return problems


def caused(before: list[Problem], after: list[Problem]) -> list[Problem]:
    """A draft may already be broken by a change to its tables. That must not stop it being mended a row at a time."""
    known, new = Counter(map(_gist, before)), []
    for problem in after:
        known[_gist(problem)] -= 1
        if known[_gist(problem)] < 0:
            new.append(problem)
    return new


def _gist(problem: Problem) -> tuple[str, ...]:
    return problem.part, problem.name, problem.field, problem.message.partition(" Did you mean")[0]


def marked(problem: Problem) -> str:
    """The message, and the formula with the mistake highlighted."""
    before, _, rest = problem.excerpt.partition("⟦")
    mistake, _, after = rest.partition("⟧")
    if not problem.excerpt:
        return format_html("{}", problem.message)
    return format_html('{} <code class="excerpt">{}<mark>{}</mark>{}</code>', problem.message, before, mistake, after)
