"""The pages that start, publish, withdraw and discard an edition."""

from hashlib import sha256

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse

from manual.actions.base import ActionRefused, require
from manual.actions.cautions import publishing_cautions
from manual.actions.discard import discard
from manual.actions.publish import publish
from manual.actions.start_draft import start_draft
from manual.actions.withdraw import withdraw
from manual.admin.editions.forms import DraftForm, EmptyDraftForm, PublishForm, SeenForm, WithdrawForm
from manual.admin.editions.overview import review_of
from manual.admin.editions.pages import edition_page
from manual.admin.navigation import edition_url
from manual.changes.comparison import compare_editions
from manual.content import content_of
from manual.editions import VisibleManual, dates_of
from manual.models import Edition
from manual.reading import Reading


def _done(request: HttpRequest, edition: Edition, words: str, level: int = messages.SUCCESS) -> HttpResponse:
    messages.add_message(request, level, words)
    return redirect(edition_url(edition))


def _start(request: HttpRequest, form: DraftForm, source: Edition | None) -> HttpResponse | None:
    require(request.user, "manual.add_edition", "start a draft")
    if not form.is_valid():
        return None
    fields = form.cleaned_data
    try:
        manual = source.manual if source else fields["manual"]
        draft = start_draft(request.user, manual, fields["slug"], fields["title"], source)
    except ActionRefused as refusal:
        form.add_error("slug", str(refusal))
        return None
    return _done(request, draft, f"Started the draft “{draft.title}”. Brokers cannot see it until it is published.")


def start_page(request: HttpRequest, reading: Reading) -> HttpResponse:
    form = DraftForm(request.POST or None)
    drafts = [(other, edition_url(other)) for other in reading.visible.editions if other.is_draft]
    return _start(request, form, reading.edition) or edition_page(
        request, reading, "admin/editions/start.html", "Start a draft", form=form, drafts=drafts
    )


def start_empty_page(request: HttpRequest) -> HttpResponse:
    form = EmptyDraftForm(request.POST or None, user=request.user, initial={"manual": request.GET.get("manual")})
    title = "Start an empty draft"
    context = admin.site.each_context(request) | {"title": title, "trail": [(title, "")], "form": form}
    return _start(request, form, None) or TemplateResponse(request, "admin/editions/start.html", context)


def publish_page(request: HttpRequest, reading: Reading) -> HttpResponse:
    require(request.user, "manual.publish_edition", "publish an edition")
    draft = reading.edition
    if not draft.is_draft:
        return _done(request, draft, f"{draft.title} is already {draft.status}.", messages.ERROR)
    initial = {"effective_date": draft.effective_date, "renewal_date": draft.renewal_date}
    form = PublishForm(request.POST or None, initial=initial)
    cautions, digest, replaced = [], "", None
    if form.is_valid():
        seen, dates = form.cleaned_data["seen"], [form.cleaned_data[name] for name in initial]
        cautions = list(publishing_cautions(reading.visible, draft, *dates))
        replaced = reading.visible.in_force(dates[0]) if dates[0] else None
        # Agreeing covers these dates and these cautions only.
        digest = sha256(repr((dates, cautions)).encode()).hexdigest()
        if not cautions or request.POST.get("heeded") == digest or seen != draft.stamp:
            try:
                edition = publish(request.user, draft, seen, *dates)
                return _done(request, edition, f"Published “{edition.title}”, {dates_of(edition)}.")
            except ActionRefused as refusal:
                form.add_error(None, str(refusal))
    context = review_of(reading) | {"form": form, "cautions": cautions, "digest": digest}
    # The page that holds the stamp also lists the changes, so that they are what the stamp vouches for.
    if since := replaced or reading.visible.previous(draft):
        context["previous"], context["groups"] = since, compare_editions(content_of(since), reading.content)
        context["changes_url"] = reading.links.page("changes/", since=since.slug)
    return edition_page(request, reading, "admin/editions/publish.html", "Publish", **context)


def withdraw_page(request: HttpRequest, reading: Reading) -> HttpResponse:
    require(request.user, "manual.publish_edition", "withdraw an edition")
    edition, form = reading.edition, WithdrawForm(request.POST or None)
    if form.is_valid():
        try:
            withdraw(request.user, edition, form.cleaned_data["reason"])
            return _done(request, edition, f"Withdrew “{edition.title}”.")
        except ActionRefused as refusal:
            form.add_error(None, str(refusal))
    rest = VisibleManual(reading.manual, [other for other in reading.visible.editions if other != edition])
    instead = rest.in_force(edition.effective_date or edition.manual.today())
    return edition_page(request, reading, "admin/editions/withdraw.html", "Withdraw", form=form, instead=instead)


def discard_page(request: HttpRequest, reading: Reading) -> HttpResponse:
    require(request.user, "manual.delete_edition", "discard a draft")
    draft, form = reading.edition, SeenForm(request.POST or None)
    if not draft.is_draft:
        return _done(request, draft, f"{draft.title} is {draft.status}, so it is kept for good.", messages.ERROR)
    if form.is_valid():
        try:
            discard(request.user, draft, form.cleaned_data["seen"])
            messages.success(request, f"Discarded the draft “{draft.title}”.")
            return redirect("admin:index")
        except ActionRefused as refusal:
            form.add_error(None, str(refusal))
    return edition_page(request, reading, "admin/editions/discard.html", "Discard", form=form)
