"""A quote in words, for the calculator page and the PDF."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from calculator.engine import Entry
from calculator.engine.findings import Assumption
from calculator.engine.inputs import ITEM_FIELD, Input, Inputs, holds
from calculator.engine.lookups import Scope
from calculator.engine.worksheet_arithmetic import cells_behind, working
from calculator.quotes.assumptions import assumptions_of, each_sentence_once
from calculator.quotes.quoter import Quote
from cells.figures import dollars

STATUS_WORDS = {"ok": "No referral needed", "refer": "Refer to an underwriter", "decline": "Not written"}
OK_IF_AS_ASSUMED = "No referral if assumptions hold"
FINDING_WORDS = {"notice": "Notice", "refer": "Refer", "decline": "Not written", "invalid": "Fix"}


class Figure(NamedTuple):
    label: str
    shown: str
    chosen: bool = False


class ShownFinding(NamedTuple):
    kind: str
    kind_words: str
    message: str
    input: str | None  # if the form has it
    url: str | None


class WorksheetLine(NamedTuple):
    label: str
    working: str
    shown: str
    url: str | None  # the cell that it read, or else its rule
    rule_url: str | None
    source: str  # the title of that table or section
    is_line: bool
    cells: tuple[tuple[str, str], ...] = ()  # where it read several: the name and the address of each


@dataclass
class Summary:
    quote: Quote
    vehicles: Sequence[Quote] = field(default=(), kw_only=True)  # when `quote` is a policy as a whole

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
        status = self.quote.result.status
        if status == "invalid":
            return "Needs a fix" if self.is_faulty else "Not complete"
        if status == "ok" and self.assumptions:
            return OK_IF_AS_ASSUMED
        return STATUS_WORDS[status]

    @property
    def tone(self) -> str:
        """The badge's colour. Green is kept for a result that takes nothing for granted."""
        status = self.quote.result.status
        if status == "invalid" and not self.is_faulty:
            return ""
        if status == "ok" and self.assumptions:
            return "notice"
        return status

    @property
    def has_answer(self) -> bool:
        return self.quote.result.status != "invalid"

    @cached_property
    def assumptions(self) -> list[Assumption]:
        quotes = self.vehicles or [self.quote]
        return each_sentence_once(each for quote in quotes for each in assumptions_of(quote.plan, quote.result))

    @property
    def assumed(self) -> list[str]:
        return [assumption.sentence for assumption in self.assumptions]

    @property
    def is_faulty(self) -> bool:
        """Something entered is wrong, as against something still to be entered."""
        return any(finding.kind == "invalid" for finding in self.findings)

    @property
    def entered(self) -> list[Figure]:
        return self.entered_except(())

    def entered_except(self, left_out: Collection[str]) -> list[Figure]:
        """The answers, a default term included, without the many that were left at no or zero."""
        plan, figures = self.quote.plan, []
        for name, item in plan.inputs.items():
            value = self.quote.result.scope.get(name)
            is_the_date = name == plan.spec.date_input and value is not None
            if name not in left_out and (is_the_date or _is_an_answer(item, value)):
                figures += figures_of(item, value)
        return figures

    @cached_property
    def lines(self) -> list[Figure]:
        result = self.quote.result
        return [_figure(entry) for entry in result.entries if entry.step.spec.line and result.total is not None]

    @cached_property
    def values(self) -> list[Figure]:
        """Such as the class. Amounts are held back from a risk that has no price."""
        result = self.quote.result
        priced = result.status in ("ok", "refer")
        return [
            _figure(entry)
            for entry in result.entries
            if entry.step.value_name
            and entry.value is not None
            and not (entry.step.chosen_when or entry.step.line or entry.step.hidden)
            and not (entry.step.repeat and result.lines)
            and (priced or entry.step.format != "money")
        ]

    @cached_property
    def alternatives(self) -> list[Figure]:
        """The steps that stand side by side, such as two ways to work out a refund."""
        result = self.quote.result
        return [
            Figure(entry.label, entry.shown, holds(entry.step.chosen_when, entry.scope))
            for entry in result.entries
            if entry.step.chosen_when and result.total is not None
        ]

    @cached_property
    def findings(self) -> list[ShownFinding]:
        return [
            ShownFinding(
                finding.kind,
                FINDING_WORDS[finding.kind],
                finding.message,
                self._on_the_form(finding.input),
                self.quote.finding_url(finding),
            )
            for finding in self.quote.result.findings
            if not finding.needed
        ]

    @cached_property
    def needed(self) -> list[tuple[str | None, str]]:
        """Each input that is still to be entered, with its message."""
        findings = [finding for finding in self.quote.result.findings if finding.needed]
        # The rows themselves are offered beside the field.
        return [(finding.input, finding.message.partition(" Choose from “")[0]) for finding in findings]

    @cached_property
    def worksheet(self) -> list[WorksheetLine]:
        return [self._worksheet_line(entry) for entry in self.quote.result.worksheet]

    def _on_the_form(self, name: str | None) -> str | None:
        if name and (name in self.quote.plan.inputs or ITEM_FIELD.fullmatch(name)):
            return name
        return None

    def _worksheet_line(self, entry: Entry) -> WorksheetLine:
        quote, spec = self.quote, entry.step.spec
        rule = quote.content.nodes.get((spec.section or quote.plan.spec.section).partition("#")[0])
        source = entry.source.grid.title if entry.source else rule.section.title if rule else ""
        rule_url = quote.links.section(spec.section) if entry.source and spec.section else None
        url = quote.entry_url(entry)
        return WorksheetLine(
            entry.label, working(entry), entry.shown, url, rule_url, source, bool(spec.line), self._cells(entry)
        )

    def _cells(self, entry: Entry) -> tuple[tuple[str, str], ...]:
        cells = cells_behind(entry)
        if len(cells) < 2:
            return ()
        return tuple((grid.describe_keys(row), self.quote.links.cell(grid, row, column)) for grid, row, column in cells)


def figures_of(item: Input, value: Any) -> list[Figure]:
    """An answer in words: one figure, or one for each item of a list."""
    if item.fields is None:
        return [Figure(item.spec.label, item.show(value))]
    return [
        Figure(f"{item.spec.label} {number}", " · ".join(_item_in_words(item.fields, fields)))
        for number, fields in enumerate(value, 1)
    ]


def _item_in_words(inputs: Inputs, fields: Scope) -> Iterator[str]:
    """A word, such as a name or a kind, explains itself. A figure or a date needs its label."""
    for name, item in inputs.items():
        value = fields.get(name)
        if not _is_an_answer(item, value):
            continue
        if value is True:
            yield item.spec.label
        elif isinstance(value, str):
            yield item.show(value)
        else:
            yield f"{item.spec.label}: {item.show(value)}"


def _is_an_answer(item: Input, value: Any) -> bool:
    """As against a question that was left blank, or at its default of no or zero."""
    return value is not None and item.declared and (bool(value) or value != item.default)


def _figure(entry: Entry) -> Figure:
    return Figure(entry.label, entry.shown)
