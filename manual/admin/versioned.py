"""The admin for any versioned record: stale saves are refused, and its history can be read and reverted."""

import re
from copy import copy
from typing import Any

from django.contrib import admin, messages
from django.contrib.admin.widgets import RelatedFieldWidgetWrapper
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.paginator import Paginator
from django.db import transaction
from django.forms import ModelChoiceField
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.utils import formats, timezone
from django.views.decorators.http import require_POST

from manual.access.rules import Access
from manual.access.staff_guard import within_limit
from manual.admin.differences import differences
from manual.admin.forms import REFUSAL, VersionedForm, is_stale, version_inputs
from manual.admin.navigation import Crumb, admin_url
from manual.models import Manual, StaleSave

PLUMBING = re.compile(r"_.*|csrfmiddlewaretoken|seen_.*|save_over|opened|after|step|post|columns-(\w+_FORMS|\d+-was)")


def save_if_changed(record: Any) -> bool:
    """An unedited save leaves no history and keeps the version."""
    stored = type(record).objects.filter(pk=record.pk).first()
    names = [field.attname for field in record._meta.concrete_fields if field.editable]
    if stored and all(getattr(stored, name) == getattr(record, name) for name in names):
        return False
    record.save()
    return True


class VersionedAdmin(admin.ModelAdmin):
    form = VersionedForm
    actions = None  # a bulk action would pass by the checks on each record
    history_title = "History"
    show_facets = admin.ShowFacets.NEVER
    change_form_template = "admin/parts/change_form.html"
    delete_confirmation_template = "admin/parts/delete.html"

    def route(self, pattern: str, view: Any, name: str) -> URLPattern:
        return path(
            pattern, self.admin_site.admin_view(view), name=f"{self.opts.app_label}_{self.opts.model_name}_{name}"
        )

    def get_urls(self) -> list[URLPattern]:
        return [self.route("revert/<int:history_id>/", require_POST(self.revert_view), "revert"), *super().get_urls()]

    def get_queryset(self, request: HttpRequest) -> Any:
        return within_limit(super().get_queryset(request), request.user)

    def place(self, request: HttpRequest, record: Any, *crumbs: Crumb) -> dict[str, Any]:
        """Context for the breadcrumbs of a page about `record`."""
        listing = (str(self.opts.verbose_name_plural).capitalize(), admin_url(self.model, "changelist"))
        return {"trail": [listing, self.crumb(record), *crumbs]}

    def crumb(self, record: Any) -> Crumb:
        return (str(record), admin_url(self.model, "change", record.pk)) if record and record.pk else ("Add", "")

    def page(
        self, request: HttpRequest, template: str, record: Any, title: str, *above: Crumb, **context: Any
    ) -> TemplateResponse:
        """A custom page about one record. `above` are the breadcrumbs between the record and the page."""
        shared = self.admin_site.each_context(request) | self.place(request, record, *above, (title, ""))
        return TemplateResponse(
            request, template, shared | {"title": title, "opts": self.opts, "original": record} | context
        )

    def unsaved(self, request: HttpRequest, cause: str, status: int) -> HttpResponse:
        """When there is no form left to show again, hands back what was typed."""
        typed = [
            (name.replace("_", " "), "\n".join(values).strip())
            for name, values in request.POST.lists()
            if any(values) and not PLUMBING.fullmatch(name)
        ]
        context = self.admin_site.each_context(request) | {"title": "Not saved", "cause": cause, "typed": typed}
        return TemplateResponse(request, "admin/parts/unsaved.html", context, status=status)

    def gone(self, request: HttpRequest) -> HttpResponse:
        return self.unsaved(request, f"Someone deleted this {self.opts.verbose_name} after you opened it.", 409)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        title = str(self.opts.verbose_name_plural).capitalize()
        return super().changelist_view(request, {"title": title, "trail": [(title, "")]} | (extra_context or {}))

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if "_saveasnew" in request.POST:
            raise PermissionDenied
        if not self.has_view_permission(request):
            raise PermissionDenied
        if request.method == "POST" and object_id and not self.get_object(request, object_id):
            return self.gone(request)
        try:
            return super().changeform_view(request, object_id, form_url, extra_context)
        except StaleSave:  # the other save landed during this one; now the form sees it
            return super().changeform_view(request, object_id, form_url, extra_context)

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        field = super().formfield_for_dbfield(db_field, request, **kwargs)
        if field and isinstance(field.widget, RelatedFieldWidgetWrapper):
            field.widget = field.widget.widget  # its pop-ups would not know the edition
        if isinstance(field, ModelChoiceField) and db_field.name == "manual":
            field.queryset = within_limit(Manual.objects.all(), request.user)
            field.required = field.required or Access(request.user).limited_to is not None
        return field

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        edited = kwargs.get("obj")
        stored = self.model.objects.get(pk=edited.pk) if edited else None  # without what was typed
        if stored:
            context |= {"title": str(stored), "subtitle": None, "version_inputs": version_inputs(request.POST, stored)}
        context |= self.place(request, stored or context["adminform"].form.instance)
        return super().render_change_form(request, context, *args, **kwargs)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        save_if_changed(obj)

    def referrers(self, record: Any) -> list[Crumb]:
        """What would break if it were deleted or renamed."""
        return []

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        if not self.model.objects.select_for_update().filter(pk=obj.pk, version=obj.version).first():
            raise StaleSave
        super().delete_model(request, obj)

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        try:
            return self._delete_if_seen(request, object_id, extra_context)
        except StaleSave:
            messages.error(request, "Someone else changed this after you opened it, so it was not deleted.")
            return redirect(admin_url(self.model, "history", object_id))

    def _delete_if_seen(self, request: HttpRequest, object_id: str, extra_context: Any) -> HttpResponse:
        record = self.get_object(request, object_id)
        if record and self.has_delete_permission(request, record):
            if request.method == "POST" and is_stale(request.POST, record):
                raise StaleSave
            extra_context = self.place(request, record, ("Delete", "")) | (extra_context or {})
            extra_context |= {"title": f"Delete “{record}”", "back_url": self.crumb(record)[1]}
            extra_context |= {"version_inputs": version_inputs(None, record), "referrers": self.referrers(record)}
        return super().delete_view(request, object_id, extra_context)

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        record = self.get_object(request, object_id)
        if not self.has_view_permission(request, record):
            raise PermissionDenied
        if record is None:
            raise Http404
        history = record.history.select_related("history_user")
        page = Paginator(history, self.versions_a_page(record)).get_page(request.GET.get("page"))
        # One more than the page holds, for the oldest on it to be compared with.
        versions = list(history[page.start_index() - 1 : page.end_index() + 1]) if page else []
        entries = []
        for version, earlier in zip(versions[: len(page)], [*versions[1:], None], strict=False):
            changes = differences(earlier, version) if earlier else []
            entries.append((version, changes, admin_url(self.model, "revert", version.history_id)))
        context = {"entries": entries, "page": page, "can_revert": self.can_revert(request, record)}
        return self.page(request, "admin/parts/history.html", record, self.history_title, **context)

    def versions_a_page(self, record: Any) -> int:
        return 10

    def can_revert(self, request: HttpRequest, record: Any) -> bool:
        return self.has_change_permission(request, record)

    def bring_back(self, request: HttpRequest, record: Any, version: Any) -> None:
        """Saves `record`, which now holds an earlier `version`. Raise ValidationError if that no longer fits."""
        for field in self.opts.concrete_fields:
            key, other = getattr(record, field.attname), field.related_model
            if key and isinstance(other, type) and not other._default_manager.filter(pk=key).exists():
                raise ValidationError(f"Its {field.verbose_name} has been deleted.")
        record.full_clean()
        save_if_changed(record)

    def revert_view(self, request: HttpRequest, history_id: int) -> HttpResponse:
        """Goes back to an earlier version, or restores a deleted record."""
        version = get_object_or_404(self.model.history, history_id=history_id)
        current = self.model.objects.filter(pk=version.id).first()
        record = copy(current) if current else self.model(pk=version.id)
        for field in self.opts.concrete_fields:
            if field.editable:
                setattr(record, field.attname, getattr(version, field.attname))
        if not current:
            record.version = self.model.history.filter(id=version.id).latest().version + 1
        if not self.can_revert(request, current or record):
            raise PermissionDenied
        when = formats.date_format(timezone.localtime(version.history_date), "j F Y, H:i")
        record._change_reason = f"Reverted to the version of {when}" if current else "Restored"
        try:
            if current and is_stale(request.POST, current):
                raise StaleSave
            with transaction.atomic():
                self.bring_back(request, record, version)
        except StaleSave:
            messages.error(request, REFUSAL)
        except ValidationError as error:
            messages.error(request, f"That version cannot be brought back. {' '.join(error.messages)}")
            if not current:
                return redirect(self.list_url(record))
        else:
            messages.success(request, f"“{record}” is back as it was on {when}." if current else f"“{record}” is back.")
        return redirect(admin_url(self.model, "history", record.pk))

    def list_url(self, record: Any) -> str:
        return admin_url(self.model, "changelist")
