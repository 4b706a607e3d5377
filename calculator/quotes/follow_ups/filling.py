"""Finds the calculators that follow a saved quote, and fills in each input that has a `from_quote`."""

from collections.abc import Mapping
from typing import NamedTuple

from django.urls import reverse

from calculator.engine import CompiledPlan
from calculator.engine.formatting import as_text
from calculator.form.answers_in_urls import Address, Addresses
from calculator.plans.compiled import working_plans
from calculator.quotes.follow_ups.history import History
from calculator.quotes.policies import takes_vehicles
from calculator.quotes.quoter import Quoter
from cells.spellings import SpellingError
from manual.editions import VisibleManual

# What `from_quote` can name, besides the inputs of the quoted calculator.
TOTAL, CHANGES = "total", "changes"
TOTAL_BEFORE, TOTAL_AFTER, CHANGE_IN = "total_before", "total_after", "change_in."


class FollowUp(NamedTuple):
    slug: str
    plan: CompiledPlan
    quoter: Quoter
    answers: dict[str, str]

    @property
    def title(self) -> str:
        return self.plan.spec.title

    @property
    def prices_a_change(self) -> bool:
        return TOTAL_AFTER in sources_of(self.plan)

    @property
    def takes_changes(self) -> bool:
        return CHANGES in sources_of(self.plan)

    @property
    def address(self) -> Address:
        return self.address_with(self.answers)

    def address_with(self, answers: Mapping[str, str]) -> Address:
        settings = {"edition": self.quoter.edition.slug} if self.quoter.named else {}
        path = reverse("calculator", args=[self.quoter.visible.manual.slug, self.slug])
        return Addresses(self.plan, answers, settings, private=True).to(path)


def follow_ups(visible: VisibleManual, history: History) -> list[FollowUp]:
    """They come from the edition that the quote's date picks today, which may correct the one that priced it."""
    heading, edition = history.heading, history.saved.edition
    if edition is None or heading.total is None:
        return []
    named = edition.slug if heading.edition_named else None
    pinned = Quoter(visible, heading.plan, edition.slug).blank_for({})
    if not takes_vehicles(pinned.plan):
        return []
    risk = history.record.vehicles[0].risk
    facts = answers_in_full(pinned.plan, risk) | {TOTAL: str(heading.total)}
    found = []
    for slug, plan in working_plans(Quoter(visible, heading.plan, named).blank_for(risk).content).items():
        if slug != heading.plan and sources_of(plan):
            answers = filled(plan, facts) | _changes(plan, history)
            found.append(FollowUp(slug, plan, Quoter(visible, slug, named), answers))
    return found


def sources_of(plan: CompiledPlan) -> set[str]:
    return {item.spec.from_quote for item in plan.inputs.values() if item.spec.from_quote}


def filled(plan: CompiledPlan, facts: Mapping[str, str]) -> dict[str, str]:
    return {name: facts[item.spec.from_quote] for name, item in plan.inputs.items() if item.spec.from_quote in facts}


def answers_in_full(plan: CompiledPlan, risk: Mapping[str, str]) -> dict[str, str]:
    """With the defaults, and in a spelling that any other calculator reads the same way."""
    answers = {}
    for name, item in plan.inputs.items():
        if item.fields is not None:
            continue
        try:
            value = item.read(risk[name]) if risk.get(name) else item.default
        except SpellingError:
            continue
        if text := as_text(value):
            answers[name] = text
    return answers


def _changes(plan: CompiledPlan, history: History) -> dict[str, str]:
    answers = {}
    for name, item in plan.inputs.items():
        if item.spec.from_quote != CHANGES or item.fields is None:
            continue
        for number, change in enumerate(history.changes, 1):
            for field_name, field in item.fields.items():
                if field.spec.from_quote in change.facts:
                    answers[f"{name}.{number}.{field_name}"] = change.facts[field.spec.from_quote]
    return answers
