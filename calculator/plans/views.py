"""The staff page that shows moved examples and accepts their new answers."""

from typing import NamedTuple

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.defaultfilters import pluralize

from calculator.engine import CompiledPlan
from calculator.engine.examples import Difference
from calculator.impact.measuring import line_label
from calculator.plans.compiled import plan_of
from calculator.plans.moved_examples import accept_examples, moved_examples
from cells.figures import Movement, dollars
from cells.spellings import SpellingError, read_number
from manual.actions.base import ActionRefused
from manual.admin.editions.forms import SeenForm
from manual.admin.editions.pages import edition_page
from manual.reading import Reading


class MovedAnswer(NamedTuple):
    label: str
    old: str
    new: str
    percent: str = ""


def examples_page(request: HttpRequest, reading: Reading) -> HttpResponse:
    form = SeenForm(request.POST or None)
    if form.is_valid():
        keys = None if "all" in request.POST else request.POST.getlist("example")
        try:
            count = accept_examples(request.user, reading.edition, form.cleaned_data["seen"], keys)
            messages.success(request, f"Accepted the new answer of {count} example{pluralize(count)}.")
        except ActionRefused as refusal:
            messages.error(request, str(refusal))
        return redirect(request.path)
    routine, doubtful = [], []
    for moved in moved_examples(reading.content):
        plan = plan_of(reading.content, moved.slug)
        row = (moved, plan.spec.title, [_answer(plan, difference) for difference in moved.differences])
        if moved.is_routine:
            routine.append(row)
        else:
            doubtful.append(row)
    can_accept = reading.edition.is_draft and request.user.has_perm("calculator.change_plan")
    context = {"routine": routine, "doubtful": doubtful, "can_accept": can_accept}
    return edition_page(request, reading, "admin/editions/examples.html", "Moved examples", **context)


def _answer(plan: CompiledPlan, difference: Difference) -> MovedAnswer:
    part, name, old, new = difference
    if part == "total":
        label = plan.spec.total_label
    elif part == "lines":
        label = line_label(name, plan)
    else:
        return MovedAnswer(name.replace("_", " ").capitalize(), old, new)
    try:
        movement = Movement(read_number(old), read_number(new))
    except SpellingError:
        return MovedAnswer(label, old, new)
    return MovedAnswer(label, dollars(movement.old), dollars(movement.new), movement.shown_percent)
