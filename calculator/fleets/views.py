"""A fleet's template, its upload, its progress and its results."""

import io
import uuid
import zlib
from dataclasses import replace
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django_tables2 import RequestConfig

from calculator.fleets import runs
from calculator.fleets.review import ReviewForm, survey
from calculator.fleets.tables import FleetTable
from calculator.fleets.worker import risks_of
from calculator.models import FleetRow, FleetRun, OpenQuote
from calculator.quotes.quoter import Quoter
from calculator.quotes.record import Heading, Part
from calculator.quotes.schedule import ScheduleRefused, vehicle
from calculator.quotes.views.shared import broker_page, once_of, quoter_at, quoter_for, reading_for
from calculator.risk_files import Instructions
from calculator.risk_files.pricing import COUNTED
from calculator.risk_files.template import write_template
from cells.sheets import CONTENT_TYPES, MAX_FILE_BYTES, SheetError
from cells.sheets.reading import bytes_of
from manual.reading import Reading


@broker_page
def template(request: HttpRequest, manual: str, plan: str, kind: str) -> HttpResponse:
    out = io.BytesIO()
    write_template(out, kind, quoter_at(request, manual, plan).plan)
    return _spreadsheet(out.getvalue(), f"template-{manual}-{plan}", kind)


@broker_page
def upload(request: HttpRequest, manual: str, plan: str) -> HttpResponse:
    quoter, fault = quoter_at(request, manual, plan), ""
    if request.method == "POST":
        try:
            file = request.FILES.get("file")
            if not file:
                raise SheetError("Choose a file to price.")
            return redirect(runs.start(request, once_of(request), quoter, file.name or "", bytes_of(file)))
        except SheetError as error:
            fault = str(error)
    context = {
        **_about(reading_for(quoter), plan, quoter.plan.spec.title),
        "fault": fault,
        "limits": f"{runs.MAX_FLEET_ROWS:,} rows and {MAX_FILE_BYTES // 2**20} MB",
        "kept_days": FleetRun.KEPT_DAYS,
        "runs": FleetRun.held(request).filter(manual=quoter.visible.manual, plan=plan),
    }
    return render(request, "fleets/upload.html", context, status=422 if fault else 200)


@broker_page
def fleet_run(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    if "delete" in request.POST:
        FleetRun.held(request).filter(pk=key).delete()
        return redirect("quotes")
    run = FleetRun.find(request, key)
    quoter = quoter_for(request, run)
    if request.method == "POST":
        quote = _put_on_a_quote(request, run)
        return redirect(f"{quote.get_absolute_url()}save/") if "save" in request.POST else redirect(quote)
    if run.awaits_review:
        return _review_page(request, run, quoter)
    state = runs.advance(request, run)
    context = {**_about(reading_for(quoter), run.plan, quoter.plan.spec.title), "run": run, "state": state}
    if run.summary is not None:
        return render(request, "fleets/results.html", context | _results(request, run, context["reading"]))
    if state.name == "failed":
        return render(request, "fleets/progress.html", context, status=429 if state.refused else 503)
    response = render(request, "fleets/progress.html", context, status=202)
    response["Refresh"] = response["Retry-After"] = "1"
    return response


@broker_page
def review(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    run = FleetRun.find(request, key)
    if not run.files.filter(kind="upload").exists():
        raise ScheduleRefused("This run's file was not kept. Upload it again.")
    return _review_page(request, run, quoter_for(request, run))


def _review_page(request: HttpRequest, run: FleetRun, quoter: Quoter) -> HttpResponse:
    # The second click of two, or a form left open in another tab, was made for other questions.
    is_current = request.method == "POST" and request.POST.get("revision") == str(run.revision)
    if request.method == "POST" and not is_current:
        return redirect(run)
    form = _review_form(request.POST if is_current else None, run, quoter, Instructions(**run.instructions))
    if form.is_valid():
        instructions = form.instructions()
        try:
            after = _review_form(None, run, quoter, instructions).found
        except SheetError as error:
            form.add_error(None, str(error))
        else:
            is_new = after.questions.keys() - form.found.questions.keys() or after.unitless - form.found.unitless
            runs.instruct(request, run, quoter, instructions, done=not is_new)
            return redirect(run)
    context = _about(reading_for(quoter), run.plan, quoter.plan.spec.title)
    context |= {"run": run, "form": form, "again": run.awaits_review and run.revision and not form.errors}
    return render(request, "fleets/review.html", context, status=422 if form.errors else 200)


def _review_form(sent: QueryDict | None, run: FleetRun, quoter: Quoter, said: Instructions) -> ReviewForm:
    risks = risks_of(run, quoter, replace(said, settled={}))
    return ReviewForm(sent, quoter, risks, survey(risks, quoter, said.settled), said)


@broker_page
def download(request: HttpRequest, key: uuid.UUID, kind: str) -> HttpResponse:
    run = FleetRun.find(request, key)
    quoter_for(request, run)  # refuses a draft's results to someone who no longer sees drafts
    for file in run.files.filter(kind=kind):
        return _spreadsheet(zlib.decompress(file.data), f"results-{run.manual.slug}-{run.plan}", kind)
    return redirect(run)


def _about(reading: Reading, plan: str, title: str) -> dict[str, Any]:
    tails = {"calculator": "", "upload": "fleet/", "xlsx": "template.xlsx", "csv": "template.csv"}
    urls = {name: reading.links.page(f"calculators/{plan}/{tail}") for name, tail in tails.items()}
    return {"reading": reading, "title": title, "urls": urls}


def _results(request: HttpRequest, run: FleetRun, reading: Reading) -> dict[str, Any]:
    summary, status = run.summary or {}, request.GET.get("status", "")
    status = status if status in COUNTED else ""

    def calculator(row: FleetRow) -> str:
        answers = row.shown["risk"]
        return "" if answers is None or "edition" in answers else reading.links.plan(run.plan, **answers)

    table = FleetTable(run.rows.filter(status=status) if status else run.rows.all(), calculator)
    RequestConfig(request).configure(table)
    counts = summary["statuses"]
    return {
        "status": status,
        "filters": [(name, words, f"{counts[name]:,}") for name, words in COUNTED.items() if counts.get(name)],
        "table": table,
        "can_review": run.files.filter(kind="upload").exists(),
        "heading": Heading.model_validate(summary["heading"]) if "heading" in summary else None,
        "whole": Part.model_validate(summary["whole"]) if "whole" in summary else None,
    }


def _put_on_a_quote(request: HttpRequest, run: FleetRun) -> OpenQuote:
    if "heading" not in (run.summary or {}):
        raise ScheduleRefused("These rows cannot go on one quote.")
    vehicles = [vehicle(row.shown["risk"], row.shown["name"]) for row in run.rows.all()]
    fields = {"manual": run.manual, "plan": run.plan, "edition": run.edition, "vehicles": vehicles}
    return OpenQuote.begin(request, once_of(request), **fields)[0]


def _spreadsheet(data: bytes, name: str, kind: str) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename=f"{name}.{kind}")
    return HttpResponse(data, content_type=CONTENT_TYPES[kind], headers={"Content-Disposition": disposition})
