"""The frame of a staff page about one edition. The calculator's pages use it too."""

from collections.abc import Callable
from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.template.response import TemplateResponse
from django.urls import URLPattern, path

from manual.access.rules import sees_drafts
from manual.admin.navigation import edition_context
from manual.editions import visible_manual
from manual.models import Edition
from manual.reading import Reading

EditionView = Callable[[HttpRequest, Reading], HttpResponse]


def edition_route(pattern: str, view: EditionView, name: str) -> URLPattern:
    """`pattern` holds the edition's `<int:pk>`."""

    def checked(request: HttpRequest, pk: int) -> HttpResponse:
        if not sees_drafts(request.user):
            raise PermissionDenied
        edition = get_object_or_404(Edition.objects.select_related("manual"), pk=pk)
        return view(request, Reading(visible_manual(edition.manual.slug, drafts=True), edition, named=True))

    return path(pattern, admin.site.admin_view(checked), name=name)


def edition_page(request: HttpRequest, reading: Reading, template: str, title: str, **context: Any) -> TemplateResponse:
    crumbs = [] if title == reading.edition.title else [(title, "")]
    frame = admin.site.each_context(request) | edition_context(request, reading.edition, *crumbs)
    return TemplateResponse(request, template, frame | {"title": title, "reading": reading} | context)
