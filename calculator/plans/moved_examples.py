"""The worked examples whose answers have moved, and accepting their new answers."""

from collections.abc import Collection
from typing import Any, NamedTuple
from uuid import UUID

from django.db import transaction
from django.template.defaultfilters import pluralize

from calculator.engine import Result
from calculator.engine.examples import NONE, Difference, run_example
from calculator.engine.spec import ExampleSpec
from calculator.models import Plan
from calculator.plans.compiled import working_plans
from manual.actions.base import ActionRefused, Staff, lock_edition, require, sign_history
from manual.content import Content, content_of
from manual.models import Edition


class MovedExample(NamedTuple):
    slug: str  # the plan's
    place: int
    example: ExampleSpec
    result: Result
    differences: list[Difference]

    @property
    def key(self) -> str:
        return f"{self.slug}.{self.place}"

    @property
    def causes(self) -> list[str]:
        return [finding.message for finding in self.result.findings if finding.kind != "notice"]

    @property
    def is_routine(self) -> bool:
        """Only its figures moved. A new status or a lost total is more often a mistake than a rate change."""
        unpriced = self.result.withheld or self.result.status in ("decline", "invalid")
        expects_no_total = self.example.total.lower() in (NONE, "null")
        expected_unpriced = expects_no_total or self.example.status in ("decline", "invalid")
        has_lost_figure = any(difference.got == NONE for difference in self.differences)
        has_new_status = any(difference.part == "status" for difference in self.differences)
        return unpriced == expected_unpriced and not has_lost_figure and not has_new_status


def moved_examples(content: Content) -> list[MovedExample]:
    def run_all() -> list[MovedExample]:
        runs = (
            MovedExample(slug, place, example, *run_example(plan, example))
            for slug, plan in working_plans(content).items()
            for place, example in enumerate(plan.spec.examples)
        )
        return [run for run in runs if run.differences]

    return content.keep("moved examples", run_all)


@transaction.atomic
def accept_examples(user: Staff, draft: Edition, seen: UUID, keys: Collection[str] | None = None) -> int:
    """Store the answers that were shown for the contents stamped `seen`. Without `keys`, every routine one."""
    require(user, "calculator.change_plan", "change a calculator's examples")
    edition = lock_edition(draft)
    if edition.stamp != seen:
        raise ActionRefused(
            "The draft has changed since you looked, so nothing was accepted. These are the figures now."
        )
    every = moved_examples(content_of(edition))
    if keys is None:
        chosen = [moved for moved in every if moved.is_routine]
    else:
        chosen = [moved for moved in every if moved.key in keys]
    for plan in Plan.objects.filter(edition=edition, slug__in={moved.slug for moved in chosen}):
        own = [moved for moved in chosen if moved.slug == plan.slug]
        for moved in own:
            _take_answer(plan.examples[moved.place], moved.differences)
        sign_history(plan, user, f"Accepted the new answer of {len(own)} example{pluralize(len(own))}")
        plan.save()
    return len(chosen)


def _take_answer(example: dict[str, Any], differences: list[Difference]) -> None:
    for difference in differences:
        answers = example if difference.part in ("status", "total") else example[difference.part]
        answers[difference.name] = difference.got
