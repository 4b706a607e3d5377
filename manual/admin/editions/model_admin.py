"""The edition admin. Status and dates change only through the actions, so no form here has them."""

from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern

from manual.access.rules import sees_drafts
from manual.admin.base import LOCKED
from manual.admin.editions import actions
from manual.admin.editions.activity import activity_page
from manual.admin.editions.approval import approval_page
from manual.admin.editions.forms import DetailsForm
from manual.admin.editions.overview import checks_page, overview_page
from manual.admin.editions.pages import EditionView, edition_route
from manual.admin.navigation import Crumb, edition_context, edition_url
from manual.admin.versioned import VersionedAdmin
from manual.importing.admin import import_routes
from manual.importing.pairing import pairing_page
from manual.models import Edition, EditionLocked
from manual.reading import Reading
from manual.sources.review import source_page


@admin.register(Edition)
class EditionAdmin(VersionedAdmin):
    form = DetailsForm
    history_title = "Publishing log"
    list_display = ["title", "manual", "status", "effective_date", "renewal_date"]
    list_filter = ["status", ("manual", admin.RelatedOnlyFieldListFilter)]
    list_select_related = ["manual"]

    def get_urls(self) -> list[URLPattern]:
        pages: dict[str, EditionView] = {
            "change": overview_page,
            "details": self.details_page,
            "checks": checks_page,
            "approval": approval_page,
            "source": source_page,
            "pair": pairing_page,
            "activity": activity_page,
            "start": actions.start_page,
            "publish": actions.publish_page,
            "withdraw": actions.withdraw_page,
            "discard": actions.discard_page,
        }
        routes = [edition_route(f"<int:pk>/{name}/", view, f"manual_edition_{name}") for name, view in pages.items()]
        return [*routes, *import_routes(), *super().get_urls()]

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return sees_drafts(request.user)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        is_open = sees_drafts(request.user) and (obj is None or obj.is_draft)
        return is_open and super().has_change_permission(request, obj)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return sees_drafts(request.user) and super().has_add_permission(request)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False  # a draft is discarded, and anything else is kept

    def can_revert(self, request: HttpRequest, record: Any) -> bool:
        return False  # it would bring back an earlier status

    def place(self, request: HttpRequest, record: Any, *crumbs: Crumb) -> dict[str, Any]:
        if not crumbs:
            return edition_context(request, record, ("Title and note", ""))
        return edition_context(request, record, *crumbs)

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        return actions.start_empty_page(request) if self.has_add_permission(request) else super().add_view(request)

    def details_page(self, request: HttpRequest, reading: Reading) -> HttpResponse:
        try:
            if request.method == "POST" and not reading.edition.is_draft:
                raise EditionLocked
            buttons = {"show_save_and_continue": False, "show_save_and_add_another": False}
            return self.changeform_view(request, str(reading.edition.pk), extra_context=buttons)
        except EditionLocked:
            return self.unsaved(request, LOCKED, 403)

    def response_change(self, request: HttpRequest, obj: Any) -> HttpResponse:
        messages.success(request, f"Saved “{obj.title}”.")
        return redirect(edition_url(obj))
