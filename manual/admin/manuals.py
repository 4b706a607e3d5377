"""The admin for manuals and search synonyms. Neither belongs to an edition, so a change shows at once."""

import uuid
from functools import partial
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern

from manual.access.admin import readers_page
from manual.admin.forms import VersionedForm, slug_from, text_area
from manual.admin.navigation import admin_url
from manual.admin.versioned import VersionedAdmin
from manual.models import Edition, Manual, Synonym


def is_public(manual: Manual | None) -> bool:
    return bool(manual and manual.pk and manual.editions.exclude(status=Edition.Status.DRAFT).exists())


class ManualForm(VersionedForm):
    class Meta:
        model = Manual
        fields = [
            "title",
            "slug",
            "insurer",
            "line",
            "jurisdiction",
            "time_zone",
            "origin",
            "position",
            "needs_approval",
        ]
        widgets = {"origin": text_area(3)}
        help_texts = {"slug": "Its name in links and the API. Empty follows the title. It is fixed once published."}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "slug" in self.fields:
            self.fields["slug"].required = False

    def clean_slug(self) -> str:
        slug = self.cleaned_data["slug"] or slug_from(self.cleaned_data.get("title", "manual"))
        if not slug:
            raise ValidationError("Give a slug: the title has no letters or digits to make one from.")
        return slug


@admin.register(Manual)
class ManualAdmin(VersionedAdmin):
    form = ManualForm
    list_display = ["title", "insurer", "line", "jurisdiction"]

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)
        if "needs_approval" in form.base_fields:
            form.base_fields["needs_approval"].disabled = not request.user.is_superuser
        return form

    def can_revert(self, request: HttpRequest, record: Any) -> bool:
        is_guarded = Manual.objects.filter(pk=record.pk, needs_approval=True).exists() and not request.user.is_superuser
        return not is_guarded and super().can_revert(request, record)

    def get_urls(self) -> list[URLPattern]:
        return [self.route("<int:pk>/readers/", partial(readers_page, self), "readers"), *super().get_urls()]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        may_publish = request.user.has_perm("manual.publish_edition")
        return (may_publish or not is_public(obj)) and super().has_change_permission(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return not is_public(obj) and super().has_delete_permission(request, obj)

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["slug"] if is_public(obj) else []

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        if is_public(kwargs.get("obj")):
            context["notice"] = "Brokers see a change to these details at once, so only a publisher can make one."
        return super().render_change_form(request, context, *args, **kwargs)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if form.has_changed():
            _forget_cached(obj)

    def bring_back(self, request: HttpRequest, record: Any, version: Any) -> None:
        if is_public(record):
            record.slug = Manual.objects.get(pk=record.pk).slug
        super().bring_back(request, record, version)
        _forget_cached(record)

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: str | None = None) -> HttpResponse:
        if "_save" not in request.POST or not request.user.has_perm("manual.add_edition"):
            return super().response_add(request, obj, post_url_continue)
        messages.success(request, f"Added “{obj}”. Now start its first draft.")
        return redirect(f"{admin_url(Edition, 'add')}?manual={obj.pk}")

    def response_post_save_change(self, request: HttpRequest, obj: Any) -> Any:
        return redirect("admin:index")


def _forget_cached(manual: Manual) -> None:
    """Cached pages and PDFs carry the manual's details."""
    for pk in manual.editions.values_list("pk", flat=True):
        Edition.objects.filter(pk=pk).update(stamp=uuid.uuid4())


class SynonymForm(VersionedForm):
    class Meta:
        model = Synonym
        fields = ["terms", "manual"]
        help_texts = {"terms": "Terms that search treats alike, with commas between them: combine, harvester."}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        manual = self.fields.get("manual")
        if isinstance(manual, forms.ModelChoiceField):
            manual.empty_label, manual.help_text = "Every manual", ""

    def clean_terms(self) -> str:
        terms = self.cleaned_data["terms"]
        if len({term.strip().casefold() for term in terms.split(",")} - {""}) < 2:
            raise ValidationError("Give at least two different terms, with commas between them.")
        return terms


@admin.register(Synonym)
class SynonymAdmin(VersionedAdmin):
    form = SynonymForm
    list_display = ["terms", "manual"]
    list_filter = [("manual", admin.RelatedOnlyFieldListFilter)]
    list_select_related = ["manual"]
    search_fields = ["terms"]
    empty_value_display = "Every manual"
