"""The list of missed searches, where staff say in one step what each should find."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path

from cells.spellings import printable, quoted
from manual.access.staff_guard import within_limit
from manual.content import content_of
from manual.editions import visible_manuals
from manual.missed_searches.models import KEPT_DAYS, MissedSearch
from manual.models import Synonym, Table
from manual.search.words import terms

PAGE_ROWS = 50


@admin.register(MissedSearch)
class MissedSearchAdmin(admin.ModelAdmin):
    def get_urls(self) -> list[URLPattern]:
        return [path("", self.admin_site.admin_view(self.page), name="missed_searches_missedsearch_changelist")]

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm("manual.add_synonym")

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def page(self, request: HttpRequest) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        missed = within_limit(MissedSearch.objects.current().select_related("manual"), request.user)
        if request.method == "POST":
            key = request.POST.get("search", "")
            search = missed.filter(pk=key).first() if key.isdecimal() and len(key) < 19 else None
            if search:
                _settle(request, search)
            return redirect(request.get_full_path())
        page = Paginator(missed, PAGE_ROWS).get_page(request.GET.get("page"))
        context = {"title": "Missed searches", "page": page, "kept_days": KEPT_DAYS, "opts": self.opts}
        context["class_titles"] = _class_titles({search.manual_id for search in page})
        return TemplateResponse(request, "admin/missed_searches.html", self.admin_site.each_context(request) | context)


def _settle(request: HttpRequest, search: MissedSearch) -> None:
    if "dismiss" in request.POST:
        search.delete()
        return
    target = " ".join(printable(request.POST.get("finds", "")).replace(",", " ").split())
    both = f"{search.words}, {target}"
    longest = Synonym._meta.get_field("terms").max_length or 0
    if not terms(target) or len(both) > longest:
        messages.error(request, f"Say what {quoted(search.words)} should find, in at most {longest} characters.")
        return
    Synonym.objects.create(manual=search.manual, terms=both)
    messages.success(request, f"{quoted(search.words)} now finds {quoted(target)}.")
    search.delete()


def _class_titles(manuals: set[int | None]) -> dict[int, list[str]]:
    """By manual, the rows of its class tables, for the boxes to offer."""
    titles = {}
    for visible in visible_manuals(drafts=False):
        if visible.manual.pk in manuals:
            grids = content_of(visible.default()).with_role(Table.Role.CLASSES)
            titles[visible.manual.pk] = [grid.row_title(row) for grid in grids for row in grid.rows]
    return titles
