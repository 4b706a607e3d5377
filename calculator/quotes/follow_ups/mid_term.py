"""Prices an edited policy against the saved one, with the manual's own calculator for a change."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from calculator.engine.formatting import as_text
from calculator.quotes.follow_ups.filling import (
    CHANGE_IN,
    TOTAL,
    TOTAL_AFTER,
    TOTAL_BEFORE,
    FollowUp,
    answers_in_full,
    filled,
    sources_of,
)
from calculator.quotes.follow_ups.history import ChangeRecord, History
from calculator.quotes.policies import Policy, quote_policy
from calculator.quotes.quoter import Quote, Quoter
from calculator.quotes.record import QuoteRecord, StoredFigure, StoredFinding, record_of
from calculator.quotes.repricing import Change
from calculator.quotes.schedule import Vehicle
from calculator.quotes.summary import Summary
from cells.spellings import SpellingError, long_date
from manual.content import content_of
from manual.models import Edition


@dataclass
class MidTermChange:
    history: History
    follow_up: FollowUp
    saved_rates: Quoter  # the quoted calculator, on the saved quote's edition
    vehicles: list[Vehicle]  # as edited
    entered: Mapping[str, str]  # the answers to the change calculator that the quote cannot give
    chosen_rates: str = ""  # an edition's slug

    @cached_property
    def day(self) -> date | None:
        """The change calculator's first date that the quote does not fill in."""
        for name, item in self.follow_up.plan.inputs.items():
            if item.spec.type == "date" and item.declared and not item.spec.from_quote:
                if name not in self.entered and item.spec.default == "today":
                    break
                try:
                    return item.read(self.entered.get(name, ""))
                except SpellingError:
                    return None
        return self.saved_rates.today

    @cached_property
    def rate_choices(self) -> list[Edition]:
        """Two editions, when the rates have moved since the quote. The manual says which a change takes."""
        saved, heading = self.saved_rates.edition, self.history.heading
        if self.day is None or heading.edition_named:
            return []
        later = self.saved_rates.visible.in_force(self.day, False)
        if later is None or later == saved or heading.plan not in content_of(later).plans:
            return []
        differences = {self._difference_on(edition) for edition in (saved, later)}
        return [saved, later] if len(differences) > 1 else []

    @cached_property
    def rates(self) -> Edition | None:
        """None while the broker has still to choose."""
        if not self.rate_choices:
            return self.saved_rates.edition
        return next((edition for edition in self.rate_choices if edition.slug == self.chosen_rates), None)

    @cached_property
    def before(self) -> QuoteRecord:
        return record_of(self._price(self._vehicles_before, self.rates), self._vehicles_before)

    @cached_property
    def after(self) -> QuoteRecord:
        return record_of(self._price(self.vehicles, self.rates), self.vehicles)

    @cached_property
    def total_after(self) -> Decimal | None:
        """Both sides are priced afresh on one edition, so that only the edit moves the premium."""
        old, new = self.before.whole.total, self.after.whole.total
        if old is None or new is None or self.history.total is None:
            return None
        return self.history.total + new - old

    @property
    def whole(self) -> Change:
        return Change("Premium for a full term", self.history.total, self.total_after)

    @cached_property
    def differences(self) -> list[Change]:
        """Each line that has moved, over all the vehicles."""
        if self.total_after is None:
            return []
        old, new = _line_totals(self.before), _line_totals(self.after)
        labels = _line_labels(self.before) | _line_labels(self.after)
        return [Change(label, old[name], new[name]) for name, label in labels.items() if old[name] != new[name]]

    @cached_property
    def answers(self) -> dict[str, str]:
        facts = {}
        if self.total_after is not None:
            facts = {TOTAL_BEFORE: str(self.history.total), TOTAL_AFTER: str(self.total_after)}
            old, new = _line_totals(self.before), _line_totals(self.after)
            for source in sources_of(self.follow_up.plan):
                if source.startswith(CHANGE_IN):
                    line = source.removeprefix(CHANGE_IN)
                    facts[source] = str(new[line] - old[line])
        return dict(self.entered) | self.follow_up.answers | filled(self.follow_up.plan, facts)

    @cached_property
    def quote(self) -> Quote:
        return self.follow_up.quoter.quote(self.answers)

    @cached_property
    def referrals(self) -> list[StoredFinding]:
        """Of the edited policy."""
        parts = [self.after.whole, *(vehicle.result for vehicle in self.after.vehicles)]
        return list({f.message: f for part in parts for f in part.findings if f.kind == "refer"}.values())

    @cached_property
    def obstacle(self) -> str:
        """Why the change has no price, apart from what its own calculator says."""
        if self.after.whole.total is None:
            return "The edited policy has no premium. Go back to it to see why."
        if self.total_after is None:
            return "The policy as it stood can no longer be priced. Use the calculator for a change by itself."
        if moved := self._moved_term:
            return f"A change keeps the policy's term. Go back and restore “{moved}”, or make a new quote."
        if self.rates is None:
            return "The rates have changed since the quote. Choose the rates that this change takes."
        if self.history.changes and self.day and self.day < self.history.changes[-1].day:
            return f"The last change was on {long_date(self.history.changes[-1].day)}. This one cannot come before it."
        return ""

    def record(self) -> ChangeRecord | None:
        """None unless the change has a price."""
        result = self.quote.result
        if self.obstacle or result.total is None or self.total_after is None or not self.day or not self.rates:
            return None
        values = {name: text for name, value in result.values.items() if (text := as_text(value))}
        findings = [StoredFinding.model_validate(f, from_attributes=True) for f in Summary(self.quote).findings]
        return ChangeRecord(
            day=self.day,
            policy=self.after,
            total_after=self.total_after,
            rates=self.rates.title,
            charged=result.total,
            facts=answers_in_full(self.quote.plan, self.answers) | values | {TOTAL: str(result.total)},
            differences=[StoredFigure(label=each.label, shown=" → ".join(each.shown)) for each in self.differences],
            findings=[*self.referrals, *(finding for finding in findings if finding.kind == "refer")],
        )

    @property
    def _vehicles_before(self) -> list[Vehicle]:
        return [{"name": vehicle.name, "risk": vehicle.risk} for vehicle in self.history.policy.vehicles]

    @property
    def _moved_term(self) -> str:
        """The label of an answer, such as the start date, that the change calculator takes from the saved quote."""
        plan = self.saved_rates.plan
        saved = answers_in_full(plan, self.history.record.vehicles[0].risk)
        edited = answers_in_full(plan, self.vehicles[0]["risk"])
        for name in plan.shared:
            if name in sources_of(self.follow_up.plan) and saved.get(name) != edited.get(name):
                return plan.inputs[name].spec.label
        return ""

    def _price(self, vehicles: list[Vehicle], edition: Edition | None) -> Policy:
        quoter = Quoter(self.saved_rates.visible, self.saved_rates.slug, (edition or self.saved_rates.edition).slug)
        return quote_policy(quoter, [each["risk"] for each in vehicles])

    def _difference_on(self, edition: Edition) -> Decimal | None:
        old, new = (self._price(each, edition).whole.result.total for each in (self._vehicles_before, self.vehicles))
        return None if old is None or new is None else new - old


def _line_labels(record: QuoteRecord) -> dict[str, str]:
    parts = [*(vehicle.result for vehicle in record.vehicles), record.whole]
    return {line.name: line.label for part in parts for line in part.lines}


def _line_totals(record: QuoteRecord) -> defaultdict[str, Decimal]:
    totals: defaultdict[str, Decimal] = defaultdict(Decimal)
    for part in [*(vehicle.result for vehicle in record.vehicles), record.whole]:
        for line in part.lines:
            totals[line.name] += line.amount
    return totals
