"""The one screen where a broker says how a client's schedule is read: columns, doubtful values, common answers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from django import forms
from django.forms import BoundField

from calculator.engine import Finding, Result
from calculator.engine.formatting import as_text
from calculator.engine.inputs import Input, is_blank
from calculator.quotes.quoter import Quoter
from calculator.risk_files import RiskFile
from calculator.risk_files.column_meanings import OWN, REFER, ColumnMeaning, Columns, Sureness
from calculator.risk_files.columns import input_columns
from calculator.risk_files.heading_words import HAZARDS, words_of
from calculator.risk_files.instructions import LEFT_BLANK, Instructions, doubtful_words
from calculator.risk_files.lookalikes import lookalikes
from calculator.risk_files.rows import RiskRow
from calculator.risk_files.template import TEMPLATE_ITEMS
from cells.figures import dollars
from cells.spellings import SpellingError
from cells.vehicles.weights import KILOGRAMS

SURVEYED_ROWS, MAX_QUESTIONS, SAMPLES = 1000, 100, 3
LONGEST_MENU = 300
Choices = list[tuple[str, Any]]


@dataclass
class Question:
    """One distinct value that could not be settled."""

    name: str  # the input's
    words: str
    item: Input
    likely: Choices
    is_typed: bool  # or else the rows leave it out, and the words only tell them apart
    rows: list[int] = field(default_factory=list)


@dataclass
class Survey:
    """What pricing the first rows leaves open."""

    samples: dict[str, list[str]] = field(default_factory=dict)  # by heading
    questions: dict[tuple[str, str], Question] = field(default_factory=dict)
    needed: set[str] = field(default_factory=set)  # inputs that some row must have and lacks
    unitless: set[str] = field(default_factory=set)  # weights that could go either way
    lookalikes: dict[str, str] = field(default_factory=dict)  # by heading, the input that its cells seem to answer


def survey(risks: RiskFile, quoter: Quoter, settled: Mapping[str, dict[str, str]] | None = None) -> Survey:
    """`risks` is read without the `settled` values, so that their questions can be answered anew."""
    found, columns = Survey(samples=risks.samples(SAMPLES)), input_columns([quoter.plan])
    for row in islice(risks, SURVEYED_ROWS):
        asked: set[str] = set()
        applied: dict[str, dict[str, str]] = {}
        # An answer can raise a further question, as a settled use does about a weight with no unit.
        while True:
            result = quoter.quote(Instructions(settled=applied).applied_to(row.risk, columns)).result
            asked |= _note_questions(found, row, result, columns)
            answered = {name: meanings for name, meanings in (settled or {}).items() if name in asked}
            if answered == applied:
                break
            applied = answered
    found.lookalikes = lookalikes(risks.meanings, found.samples, columns)
    return found


def _note_questions(found: Survey, row: RiskRow, result: Result, columns: Columns) -> set[str]:
    """Gives the inputs that this row has a question about."""
    asked = set()
    for finding in result.findings:
        name = finding.input or ""
        # While other answers are missing, rows that seem alike may yet differ.
        may_differ = finding.candidates and result.status == "invalid"
        if name not in columns or not (finding.kind in ("invalid", "refer") or may_differ):
            continue
        item, words = columns[name].item, doubtful_words(name, row.risk, columns)
        if item.spec.type == "weight" and finding.candidates:
            found.unitless.add(name)
        elif words and _can_be_settled(finding, item, row.risk.get(name)):
            asked.add(name)
            if (name, words) not in found.questions and len(found.questions) < MAX_QUESTIONS:
                is_typed = not is_blank(row.risk.get(name))
                found.questions[name, words] = Question(name, words, item, _likely(finding), is_typed)
            question = found.questions.get((name, words))
            if question and row.number not in question.rows[-1:]:
                question.rows.append(row.number)
        elif finding.needed:
            found.needed.add(name)
    return asked


def _can_be_settled(finding: Finding, item: Input, typed: Any) -> bool:
    if finding.candidates:
        return True
    if is_blank(typed):
        # What a rule asks of some rows, such as the kind of trailer, must not be answered for all of them.
        return finding.needed and item.required is None
    try:
        item.read(typed)
    except SpellingError:
        return True
    return False


def _likely(finding: Finding) -> Choices:
    return [
        (row.value, f"{row.label} (not written)" if row.status == "decline" else row.label)
        if row.total is None
        else (row.value, f"{row.label} ({dollars(row.total)})")
        for row in finding.candidates
    ]


def _offered(item: Input) -> Choices:
    if item.spec.type == "boolean":
        return [("yes", "Yes"), ("no", "No")]
    if (item.spec.open and item.matcher) or len(item.choices) > LONGEST_MENU:
        return []
    return [(as_text(value) or "", item.show(value)) for value in item.choices]


def needs_review(risks: RiskFile, found: Survey) -> bool:
    """A file in the calculator's own terms goes straight to its results."""
    has_column = {meaning.name for meaning in risks.meanings}
    is_translated = any(meaning.sureness != Sureness.EXACT for meaning in risks.meanings)
    has_doubts = found.lookalikes or any(each.likely or not each.is_typed for each in found.questions.values())
    return bool(risks.meanings and (is_translated or has_doubts or found.unitless or found.needed - has_column))


class ColumnRow(NamedTuple):
    title: str
    samples: list[str]
    note: str
    field: BoundField


class ReviewForm(forms.Form):
    def __init__(
        self, sent: Mapping[str, Any] | None, quoter: Quoter, risks: RiskFile, found: Survey, said: Instructions
    ) -> None:
        super().__init__(sent)
        self.plan, self.meanings, self.found, self.said = quoter.plan, risks.meanings, found, said
        for meaning in self.meanings:
            self.fields[f"column_{meaning.position}"] = self._column_field(meaning)
        for number, question in enumerate(found.questions.values()):
            self.fields[f"value_{number}"] = self._question_field(question)
        for name, item in self.plan.inputs.items():
            if item.fields is None and item.spec.type != "vin":
                self.fields[f"answer_{name}"] = self._answer_field(item)

    def _column_field(self, meaning: ColumnMeaning) -> forms.Field:
        choices: Choices = [("", "Choose…"), (OWN, "Does not affect the price"), (REFER, "Refer the rows that fill it")]
        groups: dict[str, Choices] = {}
        for name, column in input_columns([self.plan]).items():
            number = name.split(".")[1] if "." in name else "1"
            if int(number) > TEMPLATE_ITEMS and name != meaning.name:
                continue
            options = groups.setdefault(self.plan.inputs[name.partition(".")[0]].spec.group or "Answers", [])
            if column.item.spec.type != "weight" or name not in self.found.unitless:
                options.append((name, column.label))
            if column.item.spec.type == "weight":
                options += [(f"{name}:{unit}", f"{column.label}, in {unit}") for unit in KILOGRAMS]
        is_open = meaning.sureness == Sureness.UNKNOWN and meaning.name == OWN
        initial = "" if is_open or self._lacks_its_unit(meaning) else meaning.choice
        return forms.ChoiceField(
            label=meaning.title,
            choices=choices + list(groups.items()),
            initial=self.found.lookalikes.get(meaning.title, initial),
            error_messages={"required": "Say what this column means."},
        )

    def _lacks_its_unit(self, meaning: ColumnMeaning) -> bool:
        return meaning.name in self.found.unitless and not meaning.unit

    def _question_field(self, question: Question) -> forms.Field:
        label = f"{question.item.spec.label}{':' if question.is_typed else ', for'} “{question.words}”"
        initial = self.said.settled.get(question.name, {}).get(question.words)
        likely = {value for value, _ in question.likely}
        others = [choice for choice in _offered(question.item) if choice[0] not in likely]
        if not likely and not others:
            widget = forms.TextInput({"autocomplete": "off", "placeholder": "Type what is meant"})
            return forms.CharField(label=label, required=False, initial=initial, max_length=200, widget=widget)
        choices: Choices = [("", "Not settled: choose one"), *question.likely]
        choices += [("All the others", others)] if likely and others else others
        if question.is_typed and not likely and question.item.required is None:
            choices.append((LEFT_BLANK, "Leave it blank"))
        return forms.ChoiceField(label=label, choices=choices, required=False, initial=initial)

    def _answer_field(self, item: Input) -> forms.Field:
        spec, offered = item.spec, _offered(item)
        options = {"label": spec.label, "required": False, "initial": self.said.answers.get(spec.name)}
        if offered:
            unanswered = "—" if item.default in (None, False) else f"{item.show(item.default)} (usual)"
            return forms.ChoiceField(choices=[("", unanswered), *offered], **options)  # type: ignore[arg-type]
        widget = forms.TextInput({"type": "date"} if spec.type == "date" else {"autocomplete": "off"})
        return forms.CharField(max_length=200, widget=widget, **options)  # type: ignore[arg-type]

    @property
    def column_rows(self) -> Iterator[ColumnRow]:
        for meaning in self.meanings:
            samples = self.found.samples.get(meaning.title, [])
            yield ColumnRow(meaning.title, samples, self._note(meaning), self[f"column_{meaning.position}"])

    def _note(self, meaning: ColumnMeaning) -> str:
        if self._lacks_its_unit(meaning):
            return "Its weights have no unit, and the price depends on which it is."
        if meaning.sureness == Sureness.GUESSED or meaning.title in self.found.lookalikes:
            return "This is a guess. Check it."
        said = [word for cell in self.found.samples.get(meaning.title, []) for word in words_of(cell)]
        hazards = sorted(HAZARDS.intersection(said))
        if meaning.name == OWN and hazards:
            return f"It mentions “{hazards[0]}”, which could change the price."
        if meaning.sureness == Sureness.UNKNOWN:
            return "This could change the price." if meaning.name == REFER else "This heading is not known."
        return ""

    @property
    def questions(self) -> list[tuple[BoundField, list[int]]]:
        return [(self[f"value_{number}"], each.rows) for number, each in enumerate(self.found.questions.values())]

    def _is_asked_first(self, item: Input) -> bool:
        name = item.spec.name
        if name in self.said.answers or name in self.found.needed or self[f"answer_{name}"].errors:
            return True
        has_column = any(meaning.name == name for meaning in self.meanings)
        is_usual = item.spec.compare or (item.required is not None and item.shown_when is None)
        is_main = is_usual and not self._is_folded(item)
        return not has_column and (is_main or name == self.plan.spec.date_input)

    def _is_folded(self, item: Input) -> bool:
        return any(other.spec.folded and other.spec.group == item.spec.group for other in self.plan.inputs.values())

    def _answers(self, *, first: bool) -> list[BoundField]:
        items = [item for name, item in self.plan.inputs.items() if f"answer_{name}" in self.fields]
        return [self[f"answer_{item.spec.name}"] for item in items if self._is_asked_first(item) == first]

    @property
    def main_answers(self) -> list[BoundField]:
        return self._answers(first=True)

    @property
    def other_answers(self) -> list[BoundField]:
        return self._answers(first=False)

    def clean(self) -> None:
        for name, item in self.plan.inputs.items():
            typed = self.cleaned_data.get(f"answer_{name}")
            if typed and item.matcher is None:
                try:
                    item.read(typed)
                except SpellingError as error:
                    self.add_error(f"answer_{name}", str(error))

    def instructions(self) -> Instructions:
        """Of a valid form."""
        typed, said = self.cleaned_data, Instructions()
        for meaning in self.meanings:
            choice = typed[f"column_{meaning.position}"]
            if choice != meaning.choice or meaning.sureness != Sureness.EXACT or meaning.title in self.found.lookalikes:
                said.columns[meaning.title] = choice
        for number, question in enumerate(self.found.questions.values()):
            if typed[f"value_{number}"]:
                said.settled.setdefault(question.name, {})[question.words] = typed[f"value_{number}"]
        said.answers = {name: typed[f"answer_{name}"] for name in self.plan.inputs if typed.get(f"answer_{name}")}
        return said
