"""A quote in words, for the calculator page and the PDF."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from calculator.engine import Entry
from calculator.engine.inputs import Inputs, holds
from calculator.engine.lookups import Scope
from calculator.engine.worksheet_arithmetic import working
from calculator.quotes.quoter import Quote
from cells.figures import dollars

STATUS_WORDS = {"ok": "No referral needed", "refer": "Refer to an underwriter", "decline": "Not written"}
FINDING_WORDS = {"notice": "Notice", "refer": "Refer", "decline": "Not written", "invalid": "Fix"}


class Figure(NamedTuple):
    label: str
    shown: str
    chosen: bool = False


class Said(NamedTuple):
    kind: str
    kind_words: str
    message: str
    input: str | None
    url: str | None


class WorksheetLine(NamedTuple):
    label: str
    working: str
    shown: str
    url: str | None  # the cell that it read, or else its rule
    rule_url: str | None
    source: str  # the title of that table or section
    is_line: bool


@dataclass
class Summary:
    quote: Quote

    @property
    def total(self) -> str:
        total = self.quote.result.total
        return "" if total is None else dollars(total)

    @property
    def total_label(self) -> str:
        label = self.quote.plan.spec.total_label
        return f"{label} (indication only)" if self.quote.result.status == "refer" and self.total else label

    @property
    def status_words(self) -> str:
        return STATUS_WORDS.get(self.quote.result.status) or ("Needs a fix" if self.is_faulty else "Not complete")

    @property
    def is_faulty(self) -> bool:
        """Something entered is wrong, as against something still to be entered."""
        return any(finding.kind == "invalid" for finding in self.findings)

    @property
    def entered(self) -> list[Figure]:
        """The answers, a default term included, without the many that were left at no or zero."""
        plan = self.quote.plan
        return _entered(plan.inputs, self.quote.result.scope, always=plan.spec.date_input)

    @property
    def lines(self) -> list[Figure]:
        result = self.quote.result
        return [_figure(entry) for entry in result.entries if entry.step.spec.line and result.total is not None]

    @property
    def values(self) -> list[Figure]:
        """Such as the class. Amounts are held back from a risk that has no price."""
        result = self.quote.result
        priced = result.status in ("ok", "refer")
        return [
            _figure(entry)
            for entry in result.entries
            if entry.step.spec.value
            and entry.value is not None
            and not (entry.step.chosen_when or entry.step.spec.line or entry.step.spec.hidden)
            and not (entry.step.repeat and result.lines)
            and (priced or entry.step.format != "money")
        ]

    @property
    def alternatives(self) -> list[Figure]:
        """The steps that stand side by side, such as two ways to work out a refund."""
        result = self.quote.result
        return [
            Figure(entry.label, entry.shown, holds(entry.step.chosen_when, entry.scope))
            for entry in result.entries
            if entry.step.chosen_when and result.total is not None
        ]

    @cached_property
    def findings(self) -> list[Said]:
        return [
            Said(
                finding.kind,
                FINDING_WORDS[finding.kind],
                finding.message,
                finding.input,
                self.quote.finding_url(finding),
            )
            for finding in self.quote.result.findings
            if not finding.needed
        ]

    @property
    def needed(self) -> list[tuple[str | None, str]]:
        """Each input that is still to be entered, with its message."""
        return [(finding.input, finding.message) for finding in self.quote.result.findings if finding.needed]

    @cached_property
    def worksheet(self) -> list[WorksheetLine]:
        return [self._worksheet_line(entry) for entry in self.quote.result.worksheet]

    def _worksheet_line(self, entry: Entry) -> WorksheetLine:
        quote, spec = self.quote, entry.step.spec
        rule = quote.content.nodes.get((spec.section or quote.plan.spec.section).partition("#")[0])
        source = entry.source.grid.title if entry.source else rule.section.title if rule else ""
        rule_url = quote.links.section(spec.section) if entry.source and spec.section else None
        url = quote.entry_url(entry)
        return WorksheetLine(entry.label, working(entry), entry.shown, url, rule_url, source, bool(spec.line))


def _figure(entry: Entry) -> Figure:
    return Figure(entry.label, entry.shown)


def _entered(inputs: Inputs, scope: Scope, prefix: str = "", always: str = "") -> list[Figure]:
    figures = []
    for name, item in inputs.items():
        value = scope.get(name)
        if item.fields is not None:
            for number, fields in enumerate(value or [], 1):
                figures += _entered(item.fields, fields, f"{item.spec.label} {number}: ")
        elif value is not None and (name == always or (item.declared and (value or value != item.default))):
            figures.append(Figure(prefix + item.spec.label, item.show(value)))
    return figures
