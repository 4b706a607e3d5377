"""One row of a plan, open in its form: checking what was typed, and fitting it into the plan."""

from copy import deepcopy
from typing import Any

from django import forms
from django.http import Http404

from calculator.engine import CompiledPlan, Problem
from calculator.engine.spec import MOST_ROWS
from calculator.models import Plan
from calculator.plans.admin.frame import problem_link, stored_problems
from calculator.plans.admin.problems import caused, compile_edited, marked
from calculator.plans.admin.renaming import follow_in_edition
from calculator.plans.admin.wording import FORMS, Row, locate, row_title
from manual.admin.forms import REFUSAL, is_stale, seen_version
from manual.content import content_of

FIRST = -1


class RowEdit:
    def __init__(self, plan: Plan, part: str, number: int | None, data: Any, start: Row | None = None) -> None:
        """`number` counts from 1, and is None for a new row, which may `start` with some fields."""
        self.plan, self.part, self.data = plan, part, data
        self.content = content_of(plan.edition)
        # A row's number means something only in the version that the form was opened on.
        earlier = seen_version(data, plan, "opened") if data else None
        self.opened = earlier or plan
        self.rows: list[Row] = getattr(self.opened, part)
        if number is not None and not 0 < number <= len(self.rows):
            raise Http404
        self.row = self.rows[number - 1] if number else {}
        self.index = number - 1 if number else len(self.rows)
        self.form = FORMS[part](data, self.row or start or {}, plan.fields(), self.content)
        others = {i: f"After {i + 1}. {row_title(row)[:70]}" for i, row in enumerate(self.rows) if i != self.index}
        self.place = forms.Form(data, initial={"after": self.index - 1})
        self.place.fields["after"] = forms.TypedChoiceField(
            label="Place", coerce=int, choices={FIRST: "First"} | others
        )
        self.elsewhere: list[str] = []  # what the edit would break in other rows
        self.others: dict[str, Row] = {}  # by slug, the other plans that a new name is carried into
        self.compiled: dict[str, CompiledPlan] = {}  # the calculators, with the edit made

    @property
    def has_changes(self) -> bool:
        return self.form.is_bound and (self.form.has_changed() or self.place.has_changed())

    def edited(self) -> dict[str, Any] | None:
        """The plan's fields with the edit made. None when the form says why it cannot be."""
        form = self.form
        valid = form.is_valid() and self.place.is_valid()
        if is_stale(self.data, self.plan):
            return self._refuse(REFUSAL)
        if not valid:
            return None
        fields = deepcopy(self.plan.fields())
        rows = fields[self.part]
        at = self._now(self.index) if self.row else None
        if self.row and at is None:
            return self._refuse(f"Someone has removed or renamed this {self.part[:-1]}. Copy what you typed.")
        most = MOST_ROWS[self.part]
        if at is None and len(rows) >= most:
            return self._refuse(f"A plan has at most {most:,} {self.part}.")
        old = {} if at is None else rows[at]
        row = form.onto(old)
        if row is None:
            return None
        self.index = self._destination(at)
        if at is not None:
            del rows[at]
        rows.insert(self.index, row)
        if old:
            self.others = follow_in_edition(self.plan.slug, fields, self.content.plans_and_parts, self.part, old, row)
        return fields if self._passes(fields) else None

    def _refuse(self, message: str) -> dict[str, Any] | None:
        self.form.add_error(None, message)
        return None

    def _now(self, index: int) -> int | None:
        return locate(self.rows[index], self.rows, getattr(self.plan, self.part))

    def _destination(self, at: int | None) -> int:
        after, last = self.place.cleaned_data["after"], len(getattr(self.plan, self.part)) - 1
        if at is not None and after == self.index - 1:
            return at
        above = FIRST if after == FIRST else self._now(after)
        if above is None:
            above = last
        if at is not None and above >= at:
            return above  # the row's own removal moves the rest up
        return above + 1

    def _passes(self, fields: dict[str, Any]) -> bool:
        slug = self.plan.slug
        before = stored_problems(self.plan)
        self.compiled, after = compile_edited(slug, {slug: fields} | self.others, self.content)
        new = caused(before, after)
        own = [problem for problem in after if self._is_own(problem, fields, problem in new)]
        for problem in own:
            self.form.add_error(problem.field if problem.field in self.form.fields else None, marked(problem))
        if not own and "_break_others" not in self.data:
            self.elsewhere = [problem_link(None, fields, problem) for problem in new]
        return not own and not self.elsewhere

    def _is_own(self, problem: Problem, fields: dict[str, Any], is_new: bool) -> bool:
        """Two rows with one name are reported on the later, but it is this row that took the name."""
        took_name = is_new and problem.field == "name" and problem.name == fields[self.part][self.index].get("name")
        return took_name or (problem.part, problem.index) == (self.part, self.index)
