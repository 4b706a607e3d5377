"""The staff page that shows what an edition does to premiums."""

import uuid
import zlib
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.safestring import mark_safe

from calculator.engine import CompiledPlan, PlanError
from calculator.impact.books import MAX_BOOK_RISKS, example_book, read_book
from calculator.impact.measuring import Impact, measure
from calculator.impact.report import book_job, report_html
from calculator.impact.sample_risks import spread_book
from calculator.models import BookFile
from calculator.plans.compiled import plan_of, slug_in, working_plans
from cells.sheets import SheetError
from cells.sheets.reading import bytes_of
from manual.admin.editions.pages import edition_page
from manual.content import Content
from manual.jobs import respond
from manual.reading import Reading

TITLE, SPREAD = "Rate impact", "spread"


class ImpactForm(forms.Form):
    since = forms.ChoiceField(label="Compare with")
    plan = forms.ChoiceField(label="Calculator")
    book = forms.ChoiceField(
        label="Risks", required=False, error_messages={"invalid_choice": "That book is not kept. Upload it again."}
    )
    upload = forms.FileField(
        label="Or upload a book",
        required=False,
        widget=forms.FileInput(attrs={"accept": ".csv,.xlsx,.json,.jsonl"}),
        help_text=f"CSV, XLSX or JSON, with up to {MAX_BOOK_RISKS:,} risks.",
    )

    def __init__(self, request: HttpRequest, reading: Reading, data: dict[str, str]) -> None:
        super().__init__(data, request.FILES)
        self.books = {str(book.pk): book for book in BookFile.held(request).filter(manual=reading.manual).defer("data")}
        uploads = [
            (key, f"{b.file_name}, {timezone.localtime(b.changed_at):%d %b %H:%M}") for key, b in self.books.items()
        ]
        choices = {
            "since": [(other.edition.slug, other.edition.title) for other in reading.other_editions],
            "plan": [(plan.slug, plan.title) for plan in reading.content.calculators],
            "book": [("", "The worked examples"), (SPREAD, "A spread of made-up risks"), *uploads],
        }
        for name, options in choices.items():
            self.fields[name].choices = options  # type: ignore[attr-defined]

    def plans(self, *contents: Content) -> list[CompiledPlan]:
        """The chosen calculator in each edition. Where it is missing or broken, the form gains an error."""
        chosen, plans = self.cleaned_data["plan"], []
        for content in contents:
            slug = slug_in(content, contents[0], chosen)
            try:
                if slug in content.plans:
                    plans.append(plan_of(content, slug))
                else:
                    self.add_error("plan", f"{content.edition.title} does not have this calculator.")
            except PlanError as error:
                self.add_error("plan", f"It does not work in {content.edition.title}. {error.problems[0]}")
        return plans


def impact_page(request: HttpRequest, reading: Reading) -> HttpResponse:
    def page(**context: Any) -> HttpResponse:
        return edition_page(request, reading, "admin/editions/impact.html", TITLE, **context)

    if not (reading.other_editions and reading.content.plans):
        return page()
    asked = request.POST or request.GET
    new = reading.content
    previous = reading.visible.previous(reading.edition) or reading.other_editions[0].edition
    since = asked.get("since") or previous.slug
    old = next((other.content for other in reading.other_editions if other.edition.slug == since), new)
    on_examples = _on_examples(old, new)
    most_moved = max(new.plans, key=lambda slug: len(on_examples[slug].moved) if slug in on_examples else -1)
    chosen = {"since": since, "plan": asked.get("plan") or most_moved, "book": asked.get("book", "")}
    form = ImpactForm(request, reading, chosen)
    plans = form.plans(new, old) if form.is_valid() else []
    upload = None if form.errors else form.cleaned_data["upload"]
    if upload:
        try:
            chosen["book"] = str(_keep(request, reading, chosen["plan"], upload, plans).pk)
        except SheetError as error:
            form.add_error("upload", str(error))
    if form.errors:
        return page(form=form)
    if request.method == "POST":
        return redirect(f"{request.path}?{urlencode(chosen)}")
    if book := form.books.get(chosen["book"]):
        job = book_job(book, chosen["plan"], old.edition, new.edition)
        return respond(
            request, job, lambda html: page(form=form, report=mark_safe(html.decode())), title=TITLE, reading=reading
        )
    if chosen["book"] == SPREAD:
        impact = measure(plans[1], plans[0], spread_book(chosen["plan"], old, new), reading.manual.today())
        return page(form=form, report=report_html(impact, old.edition, new.edition, is_spread=True))
    also = [(slug, impact) for slug, impact in on_examples.items() if slug != chosen["plan"] and impact.is_felt]
    return page(form=form, report=report_html(on_examples[chosen["plan"]], old.edition, new.edition, also=also))


def _on_examples(old: Content, new: Content) -> dict[str, Impact]:
    """Every calculator, so that a change to a table that several share is not missed."""
    pairs = {slug: (working_plans(old).get(slug_in(old, new, slug)), plan) for slug, plan in working_plans(new).items()}
    today = new.edition.manual.today()
    return {slug: measure(was, plan, example_book(was, plan), today) for slug, (was, plan) in pairs.items() if was}


def _keep(request: HttpRequest, reading: Reading, slug: str, upload: Any, plans: list[CompiledPlan]) -> BookFile:
    """Raises SheetError, so that a file that cannot be read is refused beside its field."""
    data, name = bytes_of(upload), upload.name[-200:]
    read_book(data, name, plans)
    fields = {"manual": reading.manual, "plan": slug, "file_name": name, "data": zlib.compress(data, 1)}
    return BookFile.begin(request, uuid.uuid4(), **fields)[0]
