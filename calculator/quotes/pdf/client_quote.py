"""The quote that a client keeps: covers, limits, premiums and conditions. Notes for the broker stay out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.utils.text import capfirst

from calculator.engine import Entry
from calculator.engine.formatting import fill
from calculator.quotes.descriptions import make_and_model, naming_inputs, vin_input
from calculator.quotes.pdf.options import Option
from calculator.quotes.pdf.particulars import Particulars, quote_number, valid_until
from calculator.quotes.pdf.payment_plans import PaymentPlan, payment_plans
from calculator.quotes.policies import Policy
from calculator.quotes.quoter import Quote
from calculator.quotes.record import StoredFigure, shared_answers
from calculator.quotes.summary import Figure, Summary
from manual.printing.paper import paper_html

NO_CHARGE, NO_PRICE = "No charge", "To follow"
ROOMY_LINES, FACTS_TO_A_LINE = 26, 3


class Cover(NamedTuple):
    label: str
    limit: str
    deductible: str
    premium: str


class CoverRow(NamedTuple):
    label: str
    covers: list[Cover | None]  # under each option


class VehicleSection(NamedTuple):
    title: str
    vin: str
    facts: list[Figure]
    rows: list[CoverRow]
    totals: list[str]  # under each option


class PaymentRow(NamedTuple):
    title: str
    plans: list[PaymentPlan | None]  # under each option


def client_quote_html(
    policy: Policy, particulars: Particulars, names: Sequence[str] = (), options: Sequence[Option] = ()
) -> str:
    """`names` are what the broker calls the vehicles. `options` stand beside the quote as entered."""
    paper = ClientQuote(policy, [Option(policy, []), *options], names or [""] * len(policy.vehicles))
    return paper_html(
        "print/quote.html",
        policy.whole.edition,
        title="Quote",
        paper=paper,
        particulars=particulars,
        number=quote_number(policy, particulars),
        dated=policy.whole.today,
        valid_until=valid_until(policy),
    )


@dataclass
class ClientQuote:
    policy: Policy
    options: list[Option]  # the first is the quote as entered
    names: Sequence[str]

    @cached_property
    def summary(self) -> Summary:
        return Summary(self.policy.whole, vehicles=self.policy.vehicles)

    @property
    def status(self) -> str:
        return self.policy.whole.result.status

    @property
    def is_an_indication(self) -> bool:
        """Under any of the options."""
        return any(summary.total and summary.quote.result.status == "refer" for summary in self.summaries)

    @property
    def has_options(self) -> bool:
        return len(self.options) > 1

    @property
    def is_schedule(self) -> bool:
        return len(self.policy.vehicles) > 1

    @property
    def is_crowded(self) -> bool:
        """Smaller type keeps one vehicle on one page."""
        if self.is_schedule:
            return False
        vehicle = self.vehicles[0]
        lines = len(vehicle.rows) + len(self.policy_rows) + len(self.payment_rows) + len(self.conditions)
        lines += len(vehicle.facts) // FACTS_TO_A_LINE + len(self.assumed)
        return self.has_options or lines > ROOMY_LINES

    @property
    def shared(self) -> list[StoredFigure]:
        return [figure for figure in shared_answers(self.policy.whole) if figure.shown != "No"]

    @cached_property
    def summaries(self) -> list[Summary]:
        """Of each option."""
        return [Summary(option.policy.whole) for option in self.options]

    @property
    def headlines(self) -> list[tuple[Summary, list[str]]]:
        return [(summary, option.differences) for summary, option in zip(self.summaries, self.options, strict=True)]

    @cached_property
    def vehicles(self) -> list[VehicleSection]:
        return [self._section(place) for place in range(len(self.policy.vehicles))]

    @cached_property
    def policy_rows(self) -> list[CoverRow]:
        """What counts once, such as a minimum premium."""
        return self._rows([option.policy.whole for option in self.options])

    @cached_property
    def payment_rows(self) -> list[PaymentRow]:
        offered = [{plan.title: plan for plan in payment_plans(option.policy)} for option in self.options]
        titles = _each_once(title for plans in offered for title in plans)
        return [PaymentRow(title, [plans.get(title) for plans in offered]) for title in titles]

    @property
    def payments_assume(self) -> list[str]:
        plans = [plan for row in self.payment_rows for plan in row.plans if plan]
        return _sentences(sentence for plan in plans for sentence in plan.assumed)

    @cached_property
    def conditions(self) -> list[str]:
        """One that holds under only some of the options names them."""
        by_option = [self._conditions_of(option.policy) for option in self.options]
        conditions = []
        for condition in _each_once(condition for each in by_option for condition in each):
            numbers = [str(number) for number, each in enumerate(by_option, 1) if condition in each]
            if len(numbers) < len(by_option):
                condition = f"Option{'s' if len(numbers) > 1 else ''} {' and '.join(numbers)}: {condition}"
            conditions.append(condition)
        return conditions

    @cached_property
    def assumed(self) -> list[str]:
        by_vehicle = [
            [sentence for option in self.options for sentence in Summary(option.policy.vehicles[place]).assumed]
            for place in range(len(self.policy.vehicles))
        ]
        return _sentences(self._with_their_vehicles(by_vehicle))

    def _section(self, place: int) -> VehicleSection:
        quotes = [option.policy.vehicles[place] for option in self.options]
        summary, plan = Summary(quotes[0]), quotes[0].plan
        model = make_and_model(quotes[0])
        title = " · ".join(filter(None, [self.names[place], model]))
        if self.is_schedule:
            title = ": ".join(filter(None, [self._numbered(place + 1), title]))
        said_elsewhere = {*plan.shared, vin_input(plan)}
        said_elsewhere |= {name for name, item in plan.inputs.items() if item.spec.broker_only}
        if model:
            said_elsewhere |= {item.spec.name for item in naming_inputs(quotes[0])}
        if self.policy.whole.result.total is not None:
            said_elsewhere |= _inputs_in_covers(quotes[0])
        worked_out = []
        if self.status != "decline":
            said_elsewhere |= {name for name, value in quotes[0].result.values.items() if value is not None}
            worked_out = summary.values
        facts = summary.entered_except(said_elsewhere) + worked_out
        totals = [Summary(quote).total or NO_PRICE for quote in quotes]
        vin = quotes[0].result.scope.get(vin_input(plan)) or ""
        return VehicleSection(title or plan.spec.title, vin, facts, self._rows(quotes), totals)

    def _rows(self, quotes: list[Quote]) -> list[CoverRow]:
        """`quotes` are one vehicle, or the policy alone, under each option."""
        if self.status == "decline":
            return []
        by_option = [_covers(quote) for quote in quotes]
        order = {step.name: place for place, step in enumerate(quotes[0].plan.spec.steps)}
        places = {name: order[step] for covers in by_option for name, (step, _) in covers.items()}
        rows = []
        for name in sorted(places, key=places.__getitem__):
            covers = [each[name][1] if name in each else None for each in by_option]
            rows.append(CoverRow(next(cover.label for cover in covers if cover), covers))
        return rows

    def _conditions_of(self, policy: Policy) -> list[str]:
        by_vehicle = [_client_messages(vehicle) for vehicle in policy.vehicles]
        return _each_once(_client_messages(policy.whole) + self._with_their_vehicles(by_vehicle))

    def _with_their_vehicles(self, by_vehicle: list[list[str]]) -> list[str]:
        """Each sentence once. One that is about only some of the vehicles names them."""
        numbers: dict[str, list[int]] = {}
        for number, sentences in enumerate(by_vehicle, 1):
            for sentence in _each_once(sentences):
                numbers.setdefault(sentence, []).append(number)
        general = [sentence for sentence, whose in numbers.items() if len(whose) == len(by_vehicle)]
        particular = [sentence for sentence in numbers if sentence not in general]
        return general + [f"{self._numbered(*numbers[sentence])}: {sentence}" for sentence in particular]

    def _numbered(self, *numbers: int) -> str:
        spec = self.policy.whole.plan.spec
        noun = spec.prices if len(numbers) == 1 else spec.prices_plural
        return f"{capfirst(noun)} {', '.join(map(str, numbers))}"


def _covers(quote: Quote) -> dict[str, tuple[str, Cover]]:
    """By the name of its line, so that a cover keeps its row when another step prices it. Each comes with that step."""
    covers = {}
    for entry in quote.result.entries:
        spec = entry.step.spec
        if spec.line:
            premium = entry.shown if quote.result.total is not None else NO_PRICE
            name = spec.line + entry.suffix
            covers[entry.name if name in covers else name] = (spec.name, _cover(entry, premium))
        elif spec.on_quote == "no_charge" and entry.value is not None and entry.value is not False:
            covers[entry.name] = (spec.name, _cover(entry, NO_CHARGE))
    return covers


def _cover(entry: Entry, premium: str) -> Cover:
    spec, shows = entry.step.spec, entry.step.shows
    return Cover(entry.label, fill(spec.limit, entry.scope, shows), fill(spec.deductible, entry.scope, shows), premium)


def _inputs_in_covers(quote: Quote) -> set[str]:
    """The inputs that the table of covers already shows, as a limit, a deductible or an endorsement's own line."""
    specs = [entry.step.spec for entry in quote.result.entries]
    terms = " ".join(spec.limit + spec.deductible for spec in specs if spec.line or spec.on_quote == "no_charge")
    labels = {cover.label for _, cover in _covers(quote).values()}
    return {name for name, item in quote.plan.inputs.items() if f"{{{name}}}" in terms or item.spec.label in labels}


def _client_messages(quote: Quote) -> list[str]:
    return _each_once(finding.client_message for finding in quote.result.findings if finding.client_message)


def _sentences(sentences: Iterable[str]) -> list[str]:
    return _each_once(f"{sentence.rstrip('.')}." for sentence in sentences)


def _each_once(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(texts))
