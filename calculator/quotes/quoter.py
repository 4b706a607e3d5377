"""Prices a risk on the right edition. The page, the PDF, the API and the command all come here."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache
from typing import Any

from calculator.engine import CompiledPlan, Entry, Finding, PlanError, Result, price, price_policy
from calculator.engine.formatting import as_text
from calculator.engine.pricing import refusal
from calculator.plans.compiled import plan_of
from calculator.quotes.assumptions import assumptions_of
from cells.spellings import SpellingError, long_date, read_boolean, read_date
from manual.content import Content, content_of
from manual.editions import NotFound, VisibleManual
from manual.links import Links
from manual.models import Edition

Risk = Mapping[str, Any]
KEPT_DATES = 1000


@dataclass
class Quote:
    slug: str  # the plan's
    edition: Edition
    content: Content
    links: Links
    plan: CompiledPlan
    result: Result
    today: date

    def entry_url(self, entry: Entry) -> str | None:
        """The cell that the step read, or else its rule."""
        if entry.source:
            links, (grid, row, column) = self.links, entry.source
            key = ("cell", links.root, links.pinned, id(row), column)  # a fleet reads the same cells again and again
            return self.content.keep(key, lambda: links.cell(grid, row, column))
        section = entry.step.spec.section or self.plan.spec.section
        return self.links.section(section) if section else None

    def finding_url(self, finding: Finding) -> str | None:
        if finding.section:
            return self.links.section(finding.section)
        return self.links.table(finding.table) if finding.table else None

    def as_json(self) -> dict[str, Any]:
        result = self.result
        return {
            "manual": self.edition.manual.slug,
            "edition": self.edition.slug,
            "plan": self.slug,
            "status": result.status,
            "total": as_text(result.total),
            "lines": {name: as_text(amount) for name, amount in result.lines.items()},
            "values": {name: as_text(value) for name, value in result.values.items() if value is not None},
            "rows": result.rows,
            "filled": result.filled,
            "findings": [self._finding_json(finding) for finding in result.findings],
            "assumptions": [assumption._asdict() for assumption in assumptions_of(self.plan, result)],
            "worksheet": [
                {"step": entry.name, "label": entry.label, "value": as_text(entry.value), "url": self.entry_url(entry)}
                for entry in result.worksheet
            ],
        }

    def _finding_json(self, finding: Finding) -> dict[str, Any]:
        said: dict[str, Any] = {
            "kind": finding.kind,
            "message": finding.message,
            "input": finding.input,
            "url": self.finding_url(finding),
        }
        if finding.candidates:
            said["candidates"] = [row._asdict() | {"total": as_text(row.total)} for row in finding.candidates]
        return said


class Quoter:
    """Prices with one plan of one manual: on the named edition, or else on the one each risk's date picks."""

    def __init__(self, visible: VisibleManual, slug: str, edition: str | None = None) -> None:
        self.visible, self.slug, self.named = visible, slug, bool(edition)
        self.today = visible.manual.today()
        self.default = visible.default()
        self._in_force = lru_cache(KEPT_DATES)(visible.in_force)
        self._sources: dict[int, tuple[Content, Links]] = {}  # by edition, since a fleet's rows share them
        self.edition = visible.named(edition)
        if not edition and slug not in content_of(self.edition).plans:
            dated = [e for e in visible.editions if e.status == Edition.Status.PUBLISHED and e.effective_date]
            self.edition = next((e for e in reversed(dated) if slug in content_of(e).plans), self.edition)

    @cached_property
    def plan(self) -> CompiledPlan:
        """The plan before any date is known. Raises NotFound or PlanError."""
        return plan_of(content_of(self.edition), self.slug)

    def quote(self, risk: Risk) -> Quote:
        quote, refused = self._start(risk)
        if not refused:
            quote.result = price(quote.plan, risk, self.today)
            _flag_withdrawn(quote.edition, quote.result)
        return quote

    def quote_policy(self, risks: Sequence[Risk]) -> tuple[Quote, list[Quote]]:
        """The policy as a whole, and each vehicle. The first risk's date picks the edition."""
        whole, refused = self._start(risks[0] if risks else {})
        if refused:
            return whole, []
        priced = price_policy(whole.plan, risks, self.today)
        whole.result = priced.policy
        _flag_withdrawn(whole.edition, whole.result)
        return whole, [self._quote(whole.edition, whole.plan, result) for result in priced.vehicles]

    def blank_for(self, risk: Risk) -> Quote:
        """An empty quote on the edition that this risk would be priced on."""
        return self._start(risk)[0]

    def refuse(self, message: str, input_name: str | None = None) -> Quote:
        """An invalid result for a risk that could not even be read."""
        return self._quote(self.edition, self.plan, refusal(message, input_name))

    def _quote(self, edition: Edition, plan: CompiledPlan, result: Result) -> Quote:
        content, links = self._source(edition)
        return Quote(self.slug, edition, content, links, plan, result, self.today)

    def _source(self, edition: Edition) -> tuple[Content, Links]:
        if edition.id not in self._sources:
            links = Links(edition, pinned=self.named or edition != self.default)
            self._sources[edition.id] = content_of(edition), links
        return self._sources[edition.id]

    def _start(self, risk: Risk) -> tuple[Quote, bool]:
        """An empty quote on the right edition, or a refusal when there is none."""
        dated = None if self.named else self._date_of(risk)
        if dated is None:
            return self._quote(self.edition, self.plan, Result()), False
        edition = self._in_force(*dated)
        if edition is None:
            starts = list(filter(None, (each.starts(dated[1]) for each in self.visible.timeline())))
            hint = f"The first starts on {long_date(min(starts))}." if starts else "Name an edition to price on."
            message = f"No edition of this manual is in force on {long_date(dated[0])}. {hint}"
            return self.refuse(message, self.plan.spec.date_input), True
        try:
            plan = self.plan if edition is self.edition else plan_of(content_of(edition), self.slug)
            return self._quote(edition, plan, Result()), False
        except (NotFound, PlanError) as error:
            return self.refuse(str(error), self.plan.spec.date_input), True

    def _date_of(self, risk: Risk) -> tuple[date, bool] | None:
        """None when the date or the renewal flag cannot be read; pricing then says so."""
        dated, renewal = self.plan.inputs[self.plan.spec.date_input], self.plan.inputs["renewal"]
        day, renews = risk.get(dated.spec.name), risk.get("renewal")
        try:
            return (
                (dated.default or self.today) if _blank(day) else read_date(day),
                renewal.default if _blank(renews) else read_boolean(renews),
            )
        except SpellingError:
            return None


def _blank(typed: Any) -> bool:
    return typed is None or (isinstance(typed, str) and not typed.strip())


def _flag_withdrawn(edition: Edition, result: Result) -> None:
    if edition.status == Edition.Status.WITHDRAWN:
        result.findings.insert(0, Finding("refer", "This edition was withdrawn, so its rates cannot be offered."))
        result.status = "refer" if result.status == "ok" else result.status
