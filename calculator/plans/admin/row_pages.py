"""The pages that list, edit, move and remove a plan's rows. Each form holds one row, so a plan's size is no bar."""

from copy import deepcopy
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.html import format_html

from calculator.form.fields import risk_in
from calculator.models import Plan
from calculator.plans.admin.example_form import answered, flat_risk
from calculator.plans.admin.frame import plan_context, problem_link, rows_url
from calculator.plans.admin.names import NameGroup, names_for
from calculator.plans.admin.problems import caused, marked, problems_of
from calculator.plans.admin.renaming import follow_in_edition
from calculator.plans.admin.row_editing import RowEdit
from calculator.plans.admin.wording import Row, row_name, row_title, summary_of, value_words
from calculator.plans.compiled import working_plans
from manual.actions.base import sign_history
from manual.admin.base import PartAdmin
from manual.admin.forms import REFUSAL, UNCHANGED, saw_latest, version_inputs
from manual.admin.navigation import admin_url
from manual.admin.versioned import save_if_changed
from manual.content import content_of
from manual.links import Links
from manual.models import Edition

STEPS = {"up": -1, "down": 1}
# For each part's list: the heading of its main column, and what it says about its rows.
LISTS = {
    "inputs": ("Takes", "What the broker is asked, in the order of the form."),
    "steps": ("Formula", "They run in order. A formula can use the inputs and any earlier step."),
    "rules": ("Condition", "They run after the steps, and add a notice, refer, decline or refuse a risk."),
    "includes": ("Place", "Shared parts, whose inputs, steps and rules are written once for several plans."),
    "examples": (
        "Expects",
        "Risks with known answers. All must pass before publishing. "
        "To add one quickly, try the calculator and keep the risk.",
    ),
}


class RowPages:
    def __init__(self, admin: PartAdmin, part: str) -> None:
        self.admin, self.part, self.kind = admin, part, part[:-1]

    def page(self, request: HttpRequest, template: str, plan: Plan, title: str, **context: Any) -> HttpResponse:
        listing = (self.part.capitalize(), rows_url(plan, self.part))
        above = [] if title == listing[0] else [listing]
        frame: dict[str, Any] = {"part": self.part, "kind": self.kind, "rows_url": listing[1]}
        frame["can_change"] = self.admin.has_change_permission(request, plan)
        return self.admin.page(request, f"admin/plans/{template}.html", plan, title, *above, **frame | context)

    def listing(self, request: HttpRequest, plan: Plan) -> HttpResponse:
        state = plan_context(plan)
        rows = [
            {
                "row": row,
                "title": row_title(row),
                "summary": summary_of(self.part, row),
                "outcome": value_words(self.part, "outcome", row.get("outcome")),
                "faults": [marked(p) for p in state["problems"] if (p.part, p.index) == (self.part, index)],
                "differences": state["failing"].get(index) if self.part == "examples" else None,
            }
            for index, row in enumerate(getattr(plan, self.part))
        ]
        moved, _, way = request.GET.get("at", "").partition(".")
        heading, hint = LISTS[self.part]
        context = {"rows": rows, "moved": moved, "moved_way": way, "heading": heading, "hint": hint}
        return self.page(request, "rows", plan, self.part.capitalize(), **context)

    def edit(
        self, request: HttpRequest, plan: Plan, number: int | None = None, start: Row | None = None
    ) -> HttpResponse:
        can_change = self.admin.has_change_permission(request, plan)
        if number is None and not can_change:
            raise PermissionDenied
        edit = RowEdit(plan, self.part, number, request.POST if request.method == "POST" else None, start)
        fields = edit.edited() if edit.form.is_bound else None
        if fields:
            name = row_name(self.part, fields[self.part][edit.index])
            save_plan(request, plan, fields, f"{name} {'changed' if number else 'added'}", edit.others)
            if "_addanother" in request.POST:
                return redirect(f"{rows_url(plan, self.part, 'add')}?after={edit.index + 1}")
            if "_continue" in request.POST:
                return redirect(rows_url(plan, self.part, "edit", edit.index + 1))
            return redirect(f"{rows_url(plan, self.part)}?at={edit.index + 1}")
        after = request.GET.get("after", "")
        if number is None and not edit.form.is_bound and after in map(str, range(len(edit.rows) + 1)):
            edit.index, edit.place.initial["after"] = int(after), int(after) - 1
        for field in edit.form.fields.values():
            field.disabled = not can_change
        context = {"edit": edit, "form": edit.form, "number": number}
        context["version_inputs"] = version_inputs(request.POST, plan, "Save my changes on top of theirs")
        if self.part in ("inputs", "steps", "rules"):
            context["names"] = names_beside(edit)
        elif self.part == "examples" and edit.row:
            calculator = Links(plan.edition, pinned=True).plan(plan.slug)
            context["risk_url"] = f"{calculator}&{urlencode(flat_risk(edit.row.get('risk', {})))}"
        title = row_name(self.part, edit.row) if number else f"Add {self.kind}"
        return self.page(request, "row", plan, title, **context)

    def keep(self, request: HttpRequest, edition: Edition, slug: str) -> HttpResponse:
        """A new example's form, filled from the risk that was tried in the calculator."""
        plan = get_object_or_404(Plan, edition=edition, slug=slug)
        compiled = working_plans(content_of(edition)).get(slug)
        if request.method != "GET" or compiled is None:
            return redirect(rows_url(plan, self.part))
        return self.edit(request, plan, start=answered(compiled, risk_in(request.GET)))

    def step(self, request: HttpRequest, plan: Plan) -> HttpResponse:
        """One place up or down."""
        if refusal := self._if_stale(request, plan):
            return refusal
        fields = deepcopy(plan.fields())
        number, _, way = request.POST.get("step", "").partition(".")
        rows = fields[self.part]
        numbers = [str(n) for n in range(1, len(rows) + 1)]
        if number not in numbers or way not in STEPS:
            return redirect(rows_url(plan, self.part))
        to = int(number) + STEPS[way]
        if not 1 <= to <= len(rows):
            return redirect(rows_url(plan, self.part))
        row = rows.pop(int(number) - 1)
        rows.insert(to - 1, row)
        if broken := broken_by(plan, fields, {}):
            messages.error(request, format_html("It cannot move {}. {}", way, broken[0]))
            return redirect(rows_url(plan, self.part))
        save_plan(request, plan, fields, f"{row_name(self.part, row)} moved {way}", {})
        return redirect(f"{rows_url(plan, self.part)}?at={to}.{way}")

    def remove(self, request: HttpRequest, plan: Plan, number: int) -> HttpResponse:
        if not self.admin.has_change_permission(request, plan):
            raise PermissionDenied
        refusal = self._if_stale(request, plan) if request.method == "POST" else None
        if refusal:
            return refusal
        rows = getattr(plan, self.part)
        if not 0 < number <= len(rows):
            raise Http404
        row, (fields, others) = rows[number - 1], without_row(plan, self.part, number - 1)
        broken, name = broken_by(plan, fields, others), row_name(self.part, row)
        if request.method == "POST" and not broken:
            save_plan(request, plan, fields, f"{name} removed", others)
            return redirect(rows_url(plan, self.part))
        in_examples = self.part != "examples" and fields["examples"] != plan.examples
        return self.page(request, "remove", plan, "Remove", name=name, broken=broken, in_examples=in_examples)

    def _if_stale(self, request: HttpRequest, plan: Plan) -> HttpResponse | None:
        """Nothing was typed, and the row may have moved, so there is no offer to go ahead."""
        if saw_latest(request.POST, plan):
            return None
        history = admin_url(Plan, "history", plan.pk)
        messages.error(request, format_html('{} <a href="{}">See what changed</a>.', REFUSAL, history))
        return redirect(rows_url(plan, self.part))


def broken_by(plan: Plan, fields: Row, others: dict[str, Row]) -> list[str]:
    content = content_of(plan.edition)
    before = problems_of(plan.slug, {plan.slug: plan.fields()}, content)
    problems = caused(before, problems_of(plan.slug, {plan.slug: fields} | others, content))
    return [problem_link(None, fields, problem) for problem in problems]


@transaction.atomic
def save_plan(request: HttpRequest, plan: Plan, fields: Row, done: str, others: dict[str, Row]) -> None:
    """`others` are the plans, by slug, that the edit was carried into."""
    for other in Plan.objects.filter(edition=plan.edition, slug__in=others):
        vars(other).update(others[other.slug])
        sign_history(other, request.user, f"Followed a change to “{plan}”")
        other.save()
    vars(plan).update(fields)
    sign_history(plan, request.user, done)
    if save_if_changed(plan):
        messages.success(request, f"{done}.")
    else:
        messages.info(request, UNCHANGED)


def without_row(plan: Plan, part: str, index: int) -> tuple[Row, dict[str, Row]]:
    """The plan's fields, and the other plans that must change with it."""
    fields = deepcopy(plan.fields())
    row = fields[part].pop(index)
    return fields, follow_in_edition(plan.slug, fields, content_of(plan.edition).plans_and_parts, part, row, {})


def names_beside(edit: RowEdit) -> list[NameGroup]:
    """A step is offered those that come before it, once the plan is written out in full."""
    full = edit.form.full
    later = {row["name"] for row in edit.plan.steps[edit.index :]}
    index = next((place for place, row in enumerate(full["steps"]) if row["name"] in later), len(full["steps"]))
    return names_for(full, edit.content, edit.part, index, edit.row.get("parent", ""))
