"""Answers a risk's inputs from its other answers: from a VIN, from a weight, or from a year typed among words.

An answer that is typed always wins. Where it differs from what would have been filled in, the resolver says so.
"""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from calculator.engine.findings import Finding
from calculator.engine.formatting import as_text
from calculator.engine.inputs import UNSETTLED, Input, Inputs, is_blank
from calculator.engine.lookups import Evaluate
from calculator.engine.operators import MAX_WORK, WORK_LEFT
from cells.matching.matcher import Match
from cells.matching.years import split_year
from cells.spellings import SpellingError
from cells.vehicles.decoder import DecodedVin, DecoderMissing, decode
from cells.vehicles.table_rows import rows_of_vin, rows_of_vin_and_words
from cells.vehicles.vins import split_vin

NO_DECODER = (
    "It is well formed, but this site cannot decode it, so enter the vehicle's details yourself. "
    "To have them filled in, the site's administrator runs: pip install 'ratebook[vin]'"
)


class Disagreement(NamedTuple):
    """A typed answer, and another answer that tells otherwise."""

    name: str
    instead: Any  # what would have been filled in
    message: str


@dataclass
class Filling:
    """Changes `answers`, which are a risk's or those of one item of a list."""

    inputs: Inputs
    answers: dict[str, Any]
    findings: list[Finding]
    prefix: str = ""  # such as `drivers.2.`
    filled: dict[str, str] = field(default_factory=dict)
    matches: dict[str, Match] = field(default_factory=dict)  # by input, the rows that the VIN leaves
    disagreements: list[Disagreement] = field(default_factory=list)

    def run(self) -> None:
        for item in self.inputs.values():
            if item.spec.in_words_of:
                self._take_from_words(item, self.inputs[item.spec.in_words_of])
        for item in self.inputs.values():
            if item.worked_out:
                self._work_out(item, item.worked_out)
        for item in self.inputs.values():
            if item.spec.type == "vin" and self._value(item):
                self._fill_from_vin(item)

    def _value(self, item: Input) -> Any:
        """None for an answer that is missing or unreadable. Reading the inputs reports those."""
        typed = self.answers.get(item.spec.name)
        try:
            return None if is_blank(typed) or typed is UNSETTLED else item.read(typed)
        except SpellingError:
            return None

    def _is_answered(self, item: Input) -> bool:
        return not is_blank(self.answers.get(item.spec.name))

    def _fill(self, item: Input, value: Any) -> None:
        self.answers[item.spec.name] = value
        self.filled[self.prefix + item.spec.name] = as_text(value) or ""

    def _say(self, kind: str, item: Input, message: str) -> None:
        self.findings.append(Finding(kind, f"{item.spec.label}: {message}", self.prefix + item.spec.name))

    def _take_from_words(self, item: Input, source: Input) -> None:
        words = self.answers.get(source.spec.name)
        if not isinstance(words, str) or source.choice(words) is not None:
            return
        rest, found = split_vin(words) if item.spec.type == "vin" else split_year(words)
        if not found:
            return
        self.answers[source.spec.name] = rest
        if not self._is_answered(item):
            self._fill(item, found)
            if item.spec.type != "vin":
                self._say("notice", item, f"{found}, as typed in {source.spec.label}.")
            return
        entered = self._value(item)
        if entered is not None and as_text(entered) != str(found).upper():
            message = f"{item.spec.label} is {entered}, but {source.spec.label} says {found}. Correct one of them."
            self.findings.append(Finding("invalid", message, self.prefix + item.spec.name))

    def _work_out(self, item: Input, formula: Evaluate) -> None:
        sources = [self.inputs[name] for name in item.worked_out_from if self._is_answered(self.inputs[name])]
        if not sources:
            return
        value = _outcome(formula, {name: self._value(self.inputs[name]) for name in item.worked_out_from})
        if value is not None and self._offer(item, value, sources[0]):
            self._say("notice", item, f"{_shown(item, value)}, from the {_in_sentence(sources[0])}.")

    def _offer(self, item: Input, value: Any, source: Input) -> bool:
        """Whether the value was filled in."""
        if not self._is_answered(item):
            self._fill(item, value)
            return True
        typed = self._value(item)
        if typed is not None and typed != value:
            self._disagree(item, value, _shown(item, value), source)
        return False

    def _disagree(self, item: Input, instead: Any, in_words: str, source: Input) -> None:
        typed = _shown(item, self._value(item))
        message = f"{item.spec.label} is taken as “{typed}”, but the {_in_sentence(source)} gives “{in_words}”."
        self.disagreements.append(Disagreement(item.spec.name, instead, message))

    def _fill_from_vin(self, source: Input) -> None:
        wanting = [(item, item.from_vin) for item in self.inputs.values() if item.from_vin]
        try:
            vin = decode(self._value(source))
        except DecoderMissing:
            if wanting:
                self._say("notice", source, NO_DECODER)
            return
        told, untold = [], []
        for item, formula in wanting:
            value = _told_by(vin, formula)
            if value is None:
                if not self._is_answered(item):
                    untold.append(item.spec.label)
            elif item.matcher and value == vin.description:
                self._offer_rows(item, vin, source)
            elif self._offer(item, value, source) and isinstance(value, bool):
                told.append(f"{item.spec.label}: {item.show(value).lower()}.")
        vehicle = " ".join(filter(None, [str(vin.year or ""), vin.description or vin.make]))
        sentences = [f"{vehicle}." if vehicle else "It is well formed, but its maker is not known.", *told]
        if untold:
            sentences.append(f"It does not give: {', '.join(untold)}.")
        self._say("notice", source, " ".join(sentences))

    def _offer_rows(self, item: Input, vin: DecodedVin, source: Input) -> None:
        assert item.matcher is not None
        name, column = item.spec.name, item.spec.column
        match = rows_of_vin(item.matcher, vin)
        if not self._is_answered(item):
            self._fill(item, vin.description)
            self.matches[name] = match
            return
        typed = self._value(item)
        if typed is None:
            return
        of_vin = [row[column] for row in match.rows or match.near if column in row]
        of_words = [typed]
        if typed not in item.choices:
            both = rows_of_vin_and_words(item.matcher, vin, typed)
            if both:
                self.matches[name] = Match(both)
                return
            alone = item.matcher.match(typed)
            of_words = [row[column] for row in alone.rows or alone.near if column in row]
        if (of_vin or of_words) and set(of_vin).isdisjoint(of_words):
            self._disagree(item, of_vin[0] if of_vin else vin.description, vin.description, source)


def _shown(item: Input, value: Any) -> str:
    """A year has no comma."""
    return str(value) if item.spec.type == "integer" else item.show(value)


def _in_sentence(item: Input) -> str:
    label = item.spec.label
    return label if label[:2].isupper() else label[:1].lower() + label[1:]


def _told_by(vin: DecodedVin, formula: Evaluate) -> Any:
    """A VIN gives only a weight class, so a formula must come out the same at both its ends."""
    facts = {"description": vin.description, "make": vin.make, "model": vin.model, "fuel": vin.fuel}
    known: dict[str, Any] = {name: fact for name, fact in facts.items() if fact}
    if vin.year:
        known["year"] = Decimal(vin.year)
    first, *others = [_outcome(formula, known | {"weight": end}) for end in vin.weights] or [_outcome(formula, known)]
    return first if all(other == first for other in others) else None


def _outcome(formula: Evaluate, facts: dict[str, Any]) -> Any:
    """None when the formula needs a fact that is not known."""
    try:
        return formula({**facts, WORK_LEFT: [MAX_WORK]})
    except Exception:
        return None
