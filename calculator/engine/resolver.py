"""Turns the words typed for a table-backed input into the table's row, before any step runs.

The words fit one row, several that agree, several that differ, or none. Only the first two are taken.
Rows agree when the plan prices them alike, so the resolver needs to know nothing of what they hold.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from calculator.engine.derived_answers import Disagreement, Filling
from calculator.engine.findings import SEVERITY, Candidate, Finding
from calculator.engine.inputs import MAX_ITEMS, UNSETTLED, Input, Inputs, is_blank
from calculator.engine.results import Result
from cells.matching.matcher import Match
from cells.spellings import SpellingError, first_few, quoted
from cells.vehicles.weights import possible_weights

MAX_CANDIDATES = 30  # more rows than this are asked about, whether or not they agree
MAX_NEAR = 8
MAX_TRIALS = 600  # for one risk, whose lists may hold hundreds of doubtful answers
MAX_WEIGHED = 20  # disagreements of one risk that are priced both ways
NAMED_IN_MESSAGE = 3
Risk = Mapping[str, Any]
Pricer = Callable[[Risk], Result]


@dataclass(slots=True)
class Resolution:
    """A risk whose table-backed answers are the tables' own keys, and what there is to say about them."""

    risk: Risk
    findings: list[Finding] = field(default_factory=list)
    rows: dict[str, str] = field(default_factory=dict)  # the row taken for each answer that was typed in other words
    filled: dict[str, str] = field(default_factory=dict)  # the answers that came from other answers
    unsettled_steps: set[str] = field(default_factory=set)  # they differ between rows that cost the same
    descriptions: dict[str, str] = field(default_factory=dict)  # the words, where one row stands in for several

    def leave_unsettled(self, result: Result) -> None:
        """Keep what is true only of the row that stood in from passing for the risk's own."""
        if self.descriptions:
            result.scope.update(self.descriptions)
        if self.unsettled_steps:
            for entry in result.entries:
                if entry.name in self.unsettled_steps:
                    result.values.pop(entry.step.spec.value + entry.suffix, None)
            result.entries = [entry for entry in result.entries if entry.name not in self.unsettled_steps]


@dataclass(eq=False)
class Doubt:
    """An answer that is not one of its table's keys."""

    name: str  # such as `use` or `incidents.2.offence`
    item: Input
    answers: dict[str, Any]  # the risk, or the list's item, that holds it
    words: str
    match: Match

    @property
    def keys(self) -> list[str]:
        column = self.item.spec.column
        return list(dict.fromkeys(row[column] for row in self.match.rows or self.match.near if column in row))

    def answer(self, value: object) -> None:
        self.answers[self.item.spec.name] = value

    def names(self, keys: list[str]) -> str:
        return first_few([f"“{self.item.show(key)}”" for key in keys], NAMED_IN_MESSAGE)

    @property
    def likeliest(self) -> str:
        """`“A”, “B” or “C”`."""
        *others, last = (self.names([key]) for key in self.keys[:NAMED_IN_MESSAGE])
        return f"{', '.join(others)} or {last}" if others else last

    def finding(self, kind: str, message: str, candidates: tuple[Candidate, ...] = ()) -> Finding:
        corrected = [f"Corrected {quoted(c.typed)} to {quoted(c.read_as)}." for c in self.match.corrections]
        message = " ".join([f"{self.item.spec.label}: {message}", *corrected])
        return Finding(kind, message, self.name, table=self.item.spec.table, candidates=candidates)


def resolve(inputs: Inputs, risk: Risk, price_exactly: Pricer) -> Resolution:
    """`price_exactly` prices a risk that needs no resolving."""
    answers = inputs.copied_answers(risk)
    for name, item in inputs.resolved:
        if item.spec.type == "weight" and possible_weights(answers.get(name)):
            return _settle_unit(inputs, item, answers, price_exactly)
    resolution = Resolution(answers)
    fillings = list(_fillings(inputs, answers, resolution.findings))
    for filling in fillings:
        filling.run()
        resolution.filled |= filling.filled
    _settle_doubts([doubt for filling in fillings for doubt in _doubts(filling)], resolution, price_exactly)
    disagreements = [(one, filling) for filling in fillings for one in filling.disagreements]
    for number, (disagreement, filling) in enumerate(disagreements):
        if number < MAX_WEIGHED:
            resolution.findings.append(_weigh(disagreement, filling, answers, price_exactly))
        else:
            resolution.findings.append(Finding("refer", disagreement.message, filling.prefix + disagreement.name))
    return resolution


def _settle_doubts(doubts: list[Doubt], resolution: Resolution, price_exactly: Pricer) -> None:
    answers = resolution.risk
    for doubt in doubts:
        if doubt.match.rows:
            doubt.answer(doubt.keys[0])
        elif not doubt.item.spec.open:
            doubt.answer(UNSETTLED)
    trials_left, asked = MAX_TRIALS, []
    for doubt in doubts:
        keys = doubt.keys[: MAX_CANDIDATES if doubt.match.rows else MAX_NEAR]
        if doubt.match.rows and len(keys) == 1:
            _take(doubt, keys[0], resolution)
            continue
        trials_left -= len(keys)
        results = {key: _try(doubt, key, answers, price_exactly) for key in keys} if trials_left >= 0 else {}
        if not doubt.match.rows:
            _offer_near(doubt, results, price_exactly(answers) if results else None, resolution)
        elif not _take_if_alike(doubt, results, resolution):
            message = f"{quoted(doubt.words)} fits {len(doubt.keys)} rows that are not rated alike."
            question = doubt.finding("invalid", f"{message} Choose from {doubt.names(doubt.keys)}.")
            resolution.findings.append(question._replace(needed=True, candidates=_candidates(doubt, results)))
            asked.append(doubt)
    for doubt in asked:
        doubt.answer(UNSETTLED)
    _hide_premiums_that_rest_on({doubt.name for doubt in asked}, resolution)


def needs_resolving(inputs: Inputs, risk: Risk) -> bool:
    """Quick, since nearly every risk of a fleet gives exact keys."""
    for name, item in inputs.resolved:
        typed = risk.get(name)
        if item.fields is not None:
            if typed or not risk.keys() <= inputs.keys():
                return True
        elif typed is not None and (item.matcher is None or item.choice(typed) is None):
            return True
    return False


def _settle_unit(inputs: Inputs, item: Input, answers: dict[str, Any], price_exactly: Pricer) -> Resolution:
    """A weight with no unit is taken only if it is rated alike in each."""
    name, typed = item.spec.name, answers[item.spec.name]
    readings = {weight: resolve(inputs, answers | {name: weight}, price_exactly) for weight in possible_weights(typed)}
    results = {weight: price_exactly(reading.risk) for weight, reading in readings.items()}
    first, *others = results.values()
    asked = f"{item.spec.label}: {quoted(typed)} has no unit"
    either = " or ".join(results)
    if all(_outcome(other) == _outcome(first) for other in others):
        weight = min(readings, key=lambda one: sum(f.kind != "notice" for f in readings[one].findings))
        resolution = readings[weight]
        message = f"{asked}. It is rated alike as {either}." if others else f"{asked}. It is read as {weight}."
        resolution.findings.append(Finding("notice", message, name))
        return resolution
    resolution = resolve(inputs, answers | {name: UNSETTLED}, price_exactly)
    candidates = tuple(Candidate(weight, weight, result.status, result.total) for weight, result in results.items())
    message = f"{asked}, and the rating depends on it. Is it {either}?"
    _hide_premiums_that_rest_on({name}, resolution)
    resolution.findings.append(Finding("invalid", message, name, needed=True, candidates=candidates))
    return resolution


def _fillings(inputs: Inputs, answers: dict[str, Any], findings: list[Finding]) -> Iterator[Filling]:
    """One for the risk, and one for each item of its lists."""
    yield Filling(inputs, answers, findings)
    for name, item in inputs.resolved:
        entries = answers.get(name)
        if item.fields is not None and isinstance(entries, list) and len(entries) <= MAX_ITEMS:
            for number, entry in enumerate(entries, 1):
                if isinstance(entry, dict):
                    yield Filling(item.fields, entry, findings, f"{name}.{number}.")


def _doubts(filling: Filling) -> Iterator[Doubt]:
    for name, item in filling.inputs.resolved:
        typed = filling.answers.get(name)
        if item.matcher is None or is_blank(typed) or item.choice(typed) is not None:
            continue
        try:
            words = item.parse(typed)
        except SpellingError:
            continue  # reading the inputs reports it
        match = filling.matches.get(name) or item.matcher.match(words)
        doubt = Doubt(filling.prefix + name, item, filling.answers, words, match)
        if doubt.keys:
            yield doubt


def _weigh(disagreement: Disagreement, filling: Filling, risk: Risk, price_exactly: Pricer) -> Finding:
    """Two answers that cannot both be true are referred, unless they come to the same."""
    name = disagreement.name
    as_typed, typed = price_exactly(risk), filling.answers[name]
    filling.answers[name] = disagreement.instead
    otherwise = price_exactly(risk)
    filling.answers[name] = typed
    if (as_typed.status, as_typed.lines) == (otherwise.status, otherwise.lines):
        return Finding("notice", f"{disagreement.message} Check which is right.", filling.prefix + name)
    message = f"{disagreement.message} They are not rated alike: correct one, or have an underwriter confirm it."
    return Finding("refer", message, filling.prefix + name)


def _try(doubt: Doubt, key: str, risk: Risk, price_exactly: Pricer) -> Result:
    before = doubt.answers[doubt.item.spec.name]
    doubt.answer(key)
    result = price_exactly(risk)
    doubt.answer(before)
    return result


def _take(doubt: Doubt, key: str, resolution: Resolution) -> None:
    resolution.rows[doubt.name] = key
    resolution.findings.append(doubt.finding("notice", f"{quoted(doubt.words)} is read as {doubt.names([key])}."))


def _take_if_alike(doubt: Doubt, results: dict[str, Result], resolution: Resolution) -> bool:
    """Take the row with the worst outcome, if every row that fits costs the same."""
    if len(results) < len(doubt.keys):
        return False
    priced = list(results.values())
    agree = all(_outcome(result) == _outcome(priced[0]) for result in priced)
    declined = all(result.status == "decline" for result in priced)
    if not (agree or declined or _cost_the_same(priced)):
        return False
    worst = max(results, key=lambda key: SEVERITY[results[key].status])
    doubt.answer(worst)
    fits = f"{quoted(doubt.words)} fits {doubt.names(doubt.keys)}"
    if doubt.item.spec.open and doubt.name == doubt.item.spec.name:
        resolution.descriptions[doubt.name] = doubt.words
    if priced[0].status == "invalid":
        message = f"{fits}. The other answers will show whether they are rated alike."
    elif agree:
        resolution.rows[doubt.name] = worst
        message = f"{fits}, which are rated alike here. It is priced as {doubt.names([worst])}."
    else:
        resolution.unsettled_steps |= _differing_steps(priced)
        message = f"{fits}. None is written." if declined else f"{fits}. For these covers, each costs the same."
    resolution.findings.append(doubt.finding("notice", message, _candidates(doubt, results)))
    return True


def _offer_near(doubt: Doubt, results: dict[str, Result], as_typed: Result | None, resolution: Resolution) -> None:
    """No row answers every word. An open input is priced as typed, and referred."""
    candidates = _candidates(doubt, results)
    if not doubt.item.spec.open:
        message = f"{quoted(doubt.words)} is not offered. Did you mean {doubt.likeliest}?"
        resolution.findings.append(doubt.finding("invalid", message, candidates))
        return
    priced = [as_typed, *results.values()] if as_typed else []
    # The same premium from the same values may be chance. From different values, it shows that the row plays no part.
    if priced and _cost_the_same(priced) and any(result.values != priced[0].values for result in priced):
        resolution.unsettled_steps |= _differing_steps(priced)
        message = f"No row has all of {quoted(doubt.words)}. For these covers, the nearest rows cost the same."
        resolution.findings.append(doubt.finding("notice", message, candidates))
        return
    message = (
        f"No row has all of {quoted(doubt.words)}, but some come close. Choose {doubt.likeliest} if one is meant. "
        "Otherwise an underwriter must confirm how it is rated."
    )
    resolution.findings.append(doubt.finding("refer", message, candidates))


def _outcome(result: Result) -> tuple[object, ...]:
    concerns = {(finding.kind, finding.input, finding.section) for finding in result.findings}
    return result.status, result.lines, result.values, {concern for concern in concerns if concern[0] != "notice"}


def _cost_the_same(results: list[Result]) -> bool:
    return all(result.total is not None and result.lines == results[0].lines for result in results)


def _differing_steps(results: list[Result]) -> set[str]:
    first, *others = ({entry.name: entry.value for entry in result.entries} for result in results)
    return {name for other in others for name in first.keys() | other.keys() if first.get(name) != other.get(name)}


def _candidates(doubt: Doubt, results: dict[str, Result]) -> tuple[Candidate, ...]:
    if not results:
        return tuple(Candidate(key, doubt.item.show(key), "invalid", None) for key in doubt.keys[:MAX_NEAR])
    return tuple(Candidate(key, doubt.item.show(key), result.status, result.total) for key, result in results.items())


def _hide_premiums_that_rest_on(questions: set[str], resolution: Resolution) -> None:
    """While another answer is still a question, a row's premium would rest on a guess at it."""
    for index, finding in enumerate(resolution.findings):
        if finding.candidates and questions - {finding.input}:
            unpriced = tuple(candidate._replace(status="invalid", total=None) for candidate in finding.candidates)
            resolution.findings[index] = finding._replace(candidates=unpriced)
