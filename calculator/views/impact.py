"""The staff page that shows what an edition does to premiums."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from calculator.engine import CompiledPlan, PlanError
from calculator.impact.books import MAX_BOOK_RISKS, example_book, uploaded_book
from calculator.impact.histogram import histogram
from calculator.impact.measuring import Impact, measure
from calculator.plans import plan_of, working_plans
from cells.sheets import SheetError
from manual.admin.editions_pages import edition_page
from manual.content import Content, content_of
from manual.reading import Reading


class ImpactForm(forms.Form):
    since = forms.ChoiceField(label="Compare with")
    plan = forms.ChoiceField(label="Calculator")
    book = forms.FileField(
        label="Book of risks",
        required=False,
        widget=forms.FileInput(attrs={"accept": ".csv,.xlsx,.json,.jsonl"}),
        help_text=f"CSV, XLSX or JSON, up to {MAX_BOOK_RISKS:,} risks. Without one, the worked examples are priced.",
    )

    def __init__(self, reading: Reading, *args: Any) -> None:
        super().__init__(*args)
        choices = {
            "since": [(other.edition.slug, other.edition.title) for other in reading.other_editions],
            "plan": [(plan.slug, plan.title) for plan in reading.content.calculators],
        }
        for name, options in choices.items():
            self.fields[name].choices = options  # type: ignore[attr-defined]


def impact_page(request: HttpRequest, reading: Reading) -> HttpResponse:
    context: dict[str, Any] = {}
    if reading.other_editions and reading.content.plans:
        asked = request.POST or request.GET
        since = (
            asked.get("since") or (reading.shelf.previous(reading.edition) or reading.other_editions[0].edition).slug
        )
        old = next((other.content for other in reading.other_editions if other.edition.slug == since), None)
        on_examples = _on_examples(old, reading.content) if old else {}
        most_moved = max(on_examples, key=lambda slug: len(on_examples[slug].moved), default=None)
        slug = asked.get("plan") or most_moved or next(iter(reading.content.plans))
        form = ImpactForm(reading, {"since": since, "plan": slug}, request.FILES)
        also = [(name, impact) for name, impact in on_examples.items() if name != slug and impact.is_felt]
        context = {"form": form, "also": also, "since": old and old.edition}
        if form.is_valid():
            context |= _report(form, content_of(reading.shelf.named(since)), reading.content, on_examples)
    return edition_page(request, reading, "admin/editions/impact.html", "Rate impact", **context)


def _on_examples(old: Content, new: Content) -> dict[str, Impact]:
    """Every calculator, so that a change to a table that several share is not missed."""
    pairs = {slug: (working_plans(old).get(slug), plan) for slug, plan in working_plans(new).items()}
    today = timezone.localdate()
    return {slug: measure(was, plan, example_book(was, plan), today) for slug, (was, plan) in pairs.items() if was}


def _report(form: ImpactForm, old: Content, new: Content, on_examples: dict[str, Impact]) -> dict[str, Any]:
    slug, upload = form.cleaned_data["plan"], form.cleaned_data["book"]
    was, plan = (_plan(form, content, slug) for content in (old, new))
    if was is None or plan is None:
        return {}
    impact = on_examples[slug]
    notices: list[str] = []
    if upload:
        try:
            book, notices = uploaded_book(upload, [plan, was])
            impact = measure(was, plan, book, timezone.localdate())
        except SheetError as error:
            form.add_error("book", str(error))
            return {}
    bars = histogram([movement for _, movement in impact.priced])
    return {"impact": impact, "bars": bars, "notices": notices, "book": upload and upload.name}


def _plan(form: ImpactForm, content: Content, slug: str) -> CompiledPlan | None:
    if slug not in content.plans:
        form.add_error("plan", f"{content.edition.title} does not have this calculator.")
        return None
    try:
        return plan_of(content, slug)
    except PlanError as error:
        form.add_error("plan", f"It does not work in {content.edition.title}. {error.problems[0]}")
        return None
