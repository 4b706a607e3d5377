"""The admin for an edition's parts. Only a draft's parts can change, by any path."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, reverse
from django.utils.html import format_html, format_html_join
from django.utils.text import Truncator

from manual.access.rules import sees_drafts
from manual.admin.forms import REFUSAL, PartForm, key_in
from manual.admin.navigation import Crumb, admin_url, edition_context, part_links, parts_url
from manual.admin.versioned import VersionedAdmin
from manual.content import content_of
from manual.models import Edition, EditionLocked, SourceNote, StaleSave, changing
from manual.text.referrers import referrers_of

LOCKED = "A published edition cannot be changed. Start a draft from it."
WITH_ITS_SUBJECT = "Deleted with its subject"
View = Callable[..., HttpResponse]


def warn_with_links(request: HttpRequest, words: str, links: list[Crumb]) -> None:
    if links:
        listed = format_html_join("; ", '<a href="{1}">{0}</a>', links)
        messages.warning(request, format_html("{}: {}.", words, listed))


def edition_of(request: HttpRequest) -> Edition | None:
    """The edition whose key is in `?edition=`."""
    key = key_in(request.GET, "edition")
    return None if key is None else Edition.objects.select_related("manual").filter(pk=key).first()


@contextmanager
def alone_in(edition: Edition | None) -> Iterator[None]:
    """Holds off other writes to an edition, so that what a form checks is still so when it saves."""
    if edition is None:
        yield
        return
    with transaction.atomic():
        Edition.objects.select_for_update().filter(pk=edition.pk).order_by("pk").first()
        yield


class PartAdmin(VersionedAdmin):
    """A subclass's `form` extends PartForm, and leaves out `edition`."""

    form = PartForm
    tab_position = 50
    preserve_filters = False
    show_full_result_count = False
    change_list_template = "admin/parts/change_list.html"

    def has_module_permission(self, request: HttpRequest) -> bool:
        return False  # parts are reached through their edition

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return sees_drafts(request.user) and super().has_view_permission(request, obj)

    def has_add_permission(self, request: HttpRequest) -> bool:
        edition = edition_of(request)
        return bool(edition and edition.is_draft) and sees_drafts(request.user) and super().has_add_permission(request)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self._is_open(request, obj) and super().has_change_permission(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self._is_open(request, obj) and super().has_delete_permission(request, obj)

    def _is_open(self, request: HttpRequest, part: Any) -> bool:
        return sees_drafts(request.user) and (part is None or part.edition.is_draft)

    def part_route(self, pattern: str, view: View, name: str, *, writes: bool = True) -> URLPattern:
        """A custom page at `<pk>/pattern`, called as view(request, part). A POST needs the right to change the part,
        unless the view never `writes`. The URL's name is admin:APP_MODEL_name."""

        def checked(request: HttpRequest, pk: int, **kwargs: Any) -> HttpResponse:
            if not self.has_view_permission(request):
                raise PermissionDenied
            parts = self.model.objects.select_related("edition__manual").filter(pk=pk)
            if request.method != "POST":
                return view(request, get_object_or_404(parts), **kwargs)
            # Read once the edition is held, so that the loser of two simultaneous saves gets its form back.
            with alone_in(Edition.objects.filter(pk__in=parts.values("edition")).first() if writes else None):
                part = parts.first()
                if part is None:
                    return self.gone(request)
                if not writes:
                    return view(request, part, **kwargs)
                allowed = self.has_change_permission(request, part)
                return self._write(request, part.edition, allowed, lambda: view(request, part, **kwargs))

        return self.route(f"<int:pk>/{pattern}", checked, name)

    def edition_route(self, pattern: str, view: View, name: str, *, writes: bool = True) -> URLPattern:
        """A custom page at `pattern?edition=PK`, called as view(request, edition). One that `writes` needs the right
        to add a part to that edition."""

        def checked(request: HttpRequest, **kwargs: Any) -> HttpResponse:
            if not self.has_view_permission(request):
                raise PermissionDenied
            edition = edition_of(request)
            if edition is None:
                raise Http404
            if not writes:
                return view(request, edition, **kwargs)
            return self._write(
                request, edition, self.has_add_permission(request), lambda: view(request, edition, **kwargs)
            )

        return self.route(pattern, checked, name)

    def _write(self, request: HttpRequest, edition: Edition, allowed: bool, view: View) -> HttpResponse:
        if not edition.is_draft:
            return self.unsaved(request, LOCKED, 403)
        if not allowed:
            raise PermissionDenied
        try:
            with transaction.atomic():
                return view()
        except EditionLocked:
            return self.unsaved(request, LOCKED, 403)
        except StaleSave:
            return self.unsaved(request, REFUSAL, 409)

    @admin.display(description="Title", ordering="title")
    def name(self, part: Any) -> str:
        """For a list whose rows lead to a part's first page, which need not be its settings."""
        return format_html('<a href="{1}">{0}</a>', *self.crumb(part))

    def list_url(self, record: Any) -> str:
        return parts_url(self.model, record.edition)

    def list_place(self, request: HttpRequest, edition: Edition, *crumbs: Crumb) -> dict[str, Any]:
        listing = (str(self.opts.verbose_name_plural).capitalize(), parts_url(self.model, edition))
        return edition_context(request, edition, listing, *crumbs) | {"list_url": listing[1]}

    def place(self, request: HttpRequest, record: Any, *crumbs: Crumb) -> dict[str, Any]:
        if record.pk or not crumbs:
            crumbs = (self.crumb(record), *crumbs)
        used_by = partial(self.referrers, record) if record.pk else None  # worked out only if a page shows it
        return self.list_place(request, record.edition, *crumbs) | {"used_by": used_by}

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)  # a new class each time
        form.new_in = None if obj else edition_of(request)
        return form

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        edition = edition_of(request)
        if edition is None:
            return redirect(reverse("admin:index"))
        context = self.list_place(request, edition) | {"add_url": parts_url(self.model, edition, "add")}
        return super().changelist_view(request, context | (extra_context or {}))

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        part = self.get_object(request, object_id) if object_id else None
        edition = part.edition if part else edition_of(request)
        if not object_id and edition is None:
            if request.method == "POST":
                return self.unsaved(request, "Someone discarded this draft after you opened the form.", 409)
            messages.info(request, f"Choose the draft that the {self.opts.verbose_name} belongs to.")
            return redirect(reverse("admin:index"))
        if request.method == "POST" and edition and not edition.is_draft and self.has_view_permission(request):
            return self.unsaved(request, LOCKED, 403)
        try:
            with alone_in(edition if request.method == "POST" else None):
                return super().changeform_view(request, object_id, form_url, extra_context)
        except EditionLocked:  # published during this save
            return self.unsaved(request, LOCKED, 403)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if change and "slug" in form.changed_data:
            self.warn_of_rename(request, self.model.objects.get(pk=obj.pk))
        super().save_model(request, obj, form, change)

    def referrers(self, record: Any) -> list[Crumb]:
        if not hasattr(record, "slug"):
            return []
        found = referrers_of(content_of(record.edition), str(self.opts.model_name), record.slug)
        return part_links(record.edition, found)

    def warn_of_rename(self, request: HttpRequest, part: Any) -> None:
        warn_with_links(request, f"These still refer to “{part.slug}” and need the new slug", self.referrers(part))

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: str | None = None) -> HttpResponse:
        return self.response_change(request, obj)

    def response_change(self, request: HttpRequest, obj: Any) -> HttpResponse:
        messages.success(request, f"Saved “{obj}”.")
        if "_addanother" in request.POST:
            return redirect(parts_url(self.model, obj.edition, "add"))
        if "_continue" in request.POST:
            return redirect(admin_url(self.model, "change", obj.pk))
        return redirect(self.list_url(obj))

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        part = self.get_object(request, object_id)
        if part and not part.edition.is_draft:
            raise EditionLocked(LOCKED)
        response = super().delete_view(request, object_id, extra_context)
        if part and not self.get_object(request, object_id):
            return redirect(self.list_url(part))
        return response

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Lists only the source notes. A waiting upload goes too, but it may be someone else's."""
        deleted, *rest = super().get_deleted_objects(objs, request)
        notes = [f"Source note: {Truncator(note.reason).chars(140)}" for part in objs for note in _notes_on(part)]
        listed = [deleted[0], notes] if notes else [deleted[0]]
        return listed, *rest

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        with changing(obj.edition_id):
            for note in _notes_on(obj):
                note._change_reason = WITH_ITS_SUBJECT  # type: ignore[attr-defined]
                note.delete()
            super().delete_model(request, obj)

    def revert_view(self, request: HttpRequest, history_id: int) -> HttpResponse:
        edition = self.model.history.filter(history_id=history_id).values("edition_id")
        with alone_in(Edition.objects.filter(pk__in=edition).first()):
            return super().revert_view(request, history_id)

    def can_revert(self, request: HttpRequest, record: Any) -> bool:
        return Edition.objects.filter(pk=record.edition_id).exists() and super().can_revert(request, record)

    def bring_back(self, request: HttpRequest, record: Any, version: Any) -> None:
        others = self.model.objects.filter(edition=record.edition).exclude(pk=record.pk)
        other = others.filter(slug=record.slug).first() if hasattr(record, "slug") else None
        if other:
            raise ValidationError(f"“{other}” now has its slug, “{record.slug}”.")
        deleted = record._state.adding
        stored = self.model.objects.filter(pk=record.pk).first()
        super().bring_back(request, record, version)
        if stored and getattr(stored, "slug", "") != getattr(record, "slug", ""):
            self.warn_of_rename(request, stored)
        if deleted and hasattr(record, "notes"):
            _restore_notes(record)


def _notes_on(part: Any) -> list[SourceNote]:
    return list(part.notes.all()) if hasattr(part, "notes") else []


def _restore_notes(subject: Any) -> None:
    """The source notes that were deleted along with a section or table."""
    versions = SourceNote.history.filter(**{f"{subject._meta.model_name}_id": subject.pk})
    for pk in set(versions.values_list("id", flat=True)):
        last = SourceNote.history.filter(id=pk).latest()
        if last.history_change_reason == WITH_ITS_SUBJECT:
            note = last.instance
            note.version += 1
            note._change_reason = "Restored"
            note.save()
