"""Importing a document: upload it, look over the preview, then save the draft."""

from dataclasses import replace
from datetime import timedelta
from functools import lru_cache
from uuid import UUID

from django import forms
from django.contrib import admin, messages
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils import timezone

from cells.sheets.reading import is_long
from cells.sheets.workbooks.opening import is_workbook
from manual.actions.base import ActionRefused
from manual.actions.import_document import check_rights, import_document
from manual.admin.editions.forms import EmptyDraftForm
from manual.admin.navigation import edition_url
from manual.importing.limits import MAX_FILE_BYTES, MAX_PDF_BYTES, MB, DocumentError
from manual.importing.preview import Preview
from manual.importing.stages import is_pdf, read_document, read_upload
from manual.importing.workbook.choosing import sheet_choices, ticked_tables, with_only
from manual.jobs import Job, ask, respond
from manual.jobs.pages import asker_of
from manual.models import UploadedDocument

KEPT_FOR = timedelta(days=1)
PDF_SECONDS = 1800
KEPT_UPLOADS = 5  # for each person
TITLE = "Import a document"
GONE = "That upload has been imported already, or has expired. Choose the file again."


# Upload, preview and import all read the same file, and a long Word file is slow to read.
_read = lru_cache(maxsize=1)(read_document)


class UploadForm(forms.Form):
    file = forms.FileField(
        max_length=255,
        widget=forms.FileInput(attrs={"accept": ".pdf,.docx,.md,.markdown,.txt,.xlsx,.xlsm,.xlsb,.xls,.ods"}),
        help_text=f"A PDF of up to {MAX_PDF_BYTES // MB} MB, or a workbook, Word (.docx), Markdown or plain text "
        f"of up to {MAX_FILE_BYTES // MB} MB.",
    )


def import_routes() -> list[URLPattern]:
    return [
        path("import/", admin.site.admin_view(upload_page), name="manual_edition_import"),
        path("import/<uuid:key>/", admin.site.admin_view(preview_page), name="manual_edition_import_preview"),
    ]


def _page(request: HttpRequest, template: str, title: str, **context: object) -> TemplateResponse:
    trail = [(TITLE, reverse("admin:manual_edition_import"))]
    if title != TITLE:
        trail.append(("Preview", ""))
    frame = admin.site.each_context(request) | {"title": title, "trail": trail}
    return TemplateResponse(request, f"admin/importing/{template}.html", frame | context)


def _needs_a_job(data: bytes) -> bool:
    """Not a file that is too large, which is refused at once."""
    if is_pdf(data):
        return len(data) <= MAX_PDF_BYTES
    return len(data) <= MAX_FILE_BYTES and is_workbook(data) and is_long(data)


def upload_page(request: HttpRequest) -> HttpResponse:
    check_rights(request.user)
    assert request.user.is_authenticated
    UploadedDocument.objects.filter(uploaded_at__lt=timezone.now() - KEPT_FOR).delete()
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        file = form.cleaned_data["file"]
        data = file.read(MAX_PDF_BYTES + 1)
        try:
            if not _needs_a_job(data):
                _read(file.name, data)
        except DocumentError as error:
            form.add_error("file", f"{file.name}: {error}")
        else:
            upload = UploadedDocument.objects.create(user=request.user, name=file.name, data=data)
            own = UploadedDocument.objects.filter(user=request.user).order_by("-uploaded_at")
            own.filter(pk__in=list(own.values_list("pk", flat=True)[KEPT_UPLOADS:])).delete()
            return redirect("admin:manual_edition_import_preview", upload.pk)
    return _page(request, "upload", TITLE, form=form)


def preview_page(request: HttpRequest, key: UUID) -> HttpResponse:
    check_rights(request.user)
    assert request.user.is_authenticated
    waiting = UploadedDocument.objects.filter(pk=key, user=request.user, uploaded_at__gte=timezone.now() - KEPT_FOR)
    upload = waiting.first()
    if upload is None or "discard" in request.POST:
        if not waiting.delete()[0]:
            messages.error(request, GONE)
        return redirect("admin:manual_edition_import")
    data = bytes(upload.data)
    if not _needs_a_job(data):
        return _preview(request, waiting, _read(upload.name, data), data)
    job = Job(read_upload, {"key": str(upload.pk)}, seconds=PDF_SECONDS)
    state = ask(job, asker=asker_of(request))
    if state.name == "failed" and not state.refused:
        waiting.delete()
        messages.error(request, f"“{upload.name}” was not imported. {state.message}")
        return redirect("admin:manual_edition_import")
    return respond(
        request,
        job,
        lambda read: _preview(request, waiting, Preview.from_json(read), data),
        title=f"Reading {upload.name}",
    )


def _preview(request: HttpRequest, waiting: QuerySet[UploadedDocument], preview: Preview, data: bytes) -> HttpResponse:
    assert request.user.is_authenticated
    initial = {"title": "Imported draft", "new_manual": preview.title[:200]}
    form = EmptyDraftForm(request.POST or None, user=request.user, initial=initial)
    template, sheets = "preview", []
    if is_workbook(data):
        ticked = ticked_tables(preview.parts, request.POST)
        template, sheets = "workbook", sheet_choices(preview.parts, ticked)
        if "tick" in request.POST:
            form = EmptyDraftForm(user=request.user, initial=request.POST.dict())
        elif form.is_bound and preview.parts.tables and not ticked:
            form.add_error(None, "Tick at least one table.")
        elif form.is_valid():
            preview = replace(preview, parts=with_only(preview.parts, ticked))
    if form.is_valid():
        fields = form.cleaned_data
        try:
            with transaction.atomic():
                if not waiting.delete()[0]:
                    raise ActionRefused(GONE)
                draft = import_document(
                    request.user, fields["manual"], fields["slug"], fields["title"], preview.parts, preview.pdf(data)
                )
        except ActionRefused as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, f"Imported {preview.name}: {preview.summary}")
            return redirect(edition_url(draft))
    return _page(request, template, f"Preview of {preview.name}", form=form, preview=preview, sheets=sheets)
