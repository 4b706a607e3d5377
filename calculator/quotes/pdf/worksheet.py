"""The worksheet, for the broker and the underwriter. It is printed from the record that a saved quote keeps."""

from datetime import date
from itertools import zip_longest
from typing import NamedTuple

from django.template.loader import render_to_string

from calculator.quotes.pdf.particulars import Particulars
from calculator.quotes.policies import NO_POLICY_TOTAL
from calculator.quotes.record import Heading, Part, QuoteRecord, StoredFigure, StoredFinding
from calculator.quotes.rows import ScheduleRow, schedule_rows

FigurePairs = list[tuple[StoredFigure, StoredFigure | None]]


class Section(NamedTuple):
    """One vehicle, or what belongs to the policy alone."""

    title: str
    part: Part
    assumed: list[str]  # of it alone

    @property
    def entered(self) -> FigurePairs:
        return _in_two_columns(self.part.entered)

    @property
    def values(self) -> FigurePairs:
        return _in_two_columns(self.part.values)

    @property
    def notices(self) -> list[StoredFinding]:
        return [finding for finding in self.part.findings if finding.kind == "notice"]

    @property
    def has_content(self) -> bool:
        return any([self.part.entered, self.part.values, self.part.worksheet, self.notices, self.assumed])


class Question(NamedTuple):
    about: str  # empty when the quote has one vehicle
    finding: StoredFinding


def worksheet_html(heading: Heading, record: QuoteRecord, particulars: Particulars, dated: date) -> str:
    rows = schedule_rows(heading, record)
    sections = _sections(rows, record.whole)
    findings = [Question(section.title, finding) for section in sections for finding in section.part.findings]
    questions = [question for question in findings if not question.finding.message.startswith(NO_POLICY_TOTAL)]
    values_are_the_answer = not heading.has_lines and len(rows) == 1
    context = {
        "title": f"Worksheet: {heading.plan_title}" if heading.is_quote else heading.plan_title,
        "heading": heading,
        "record": record,
        "particulars": particulars,
        "dated": dated,
        "rows": rows if len(rows) > 1 else [],
        "sections": [section for section in sections if section.has_content],
        "answers": sections[0].part.values if values_are_the_answer else [],
        "is_priced": heading.status != "decline",
        "lists_values": heading.status != "decline" and not values_are_the_answer,
        "referrals": [question for question in questions if question.finding.kind == "refer"],
        "refusals": [question for question in questions if question.finding.kind == "decline"],
        # For the running header and footer. The manual and the edition themselves may be gone.
        "manual": {"title": heading.manual_title},
        "edition": {"title": heading.edition_title},
        "dates": heading.edition_dates,
        "watermark": heading.watermark,
    }
    return render_to_string("print/worksheet.html", context)


def _sections(rows: list[ScheduleRow], whole: Part) -> list[Section]:
    """What is assumed of every vehicle is said once, for the whole policy."""
    first = rows[0].vehicle.result
    if len(rows) == 1:
        return [Section("", _merged(first, whole), first.assumptions)]
    general = [each for each in first.assumptions if all(each in row.vehicle.result.assumptions for row in rows)]
    sections = []
    for row in rows:
        own = [sentence for sentence in row.vehicle.result.assumptions if sentence not in general]
        sections.append(Section(row.named_title, row.vehicle.result, own))
    return [*sections, Section("The whole policy", whole, general)]


def _merged(vehicle: Part, whole: Part) -> Part:
    """A policy of one vehicle reads as one risk."""
    names = ("values", "lines", "findings", "worksheet")
    lists = {name: getattr(vehicle, name) + getattr(whole, name) for name in names}
    return vehicle.model_copy(update=lists | {"total": whole.total})


def _in_two_columns(figures: list[StoredFigure]) -> FigurePairs:
    half = (len(figures) + 1) // 2
    return list(zip_longest(figures[:half], figures[half:]))
