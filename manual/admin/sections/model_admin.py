"""The section admin: the tree, and the editor with its preview."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.urls import URLPattern
from django.views.decorators.http import require_POST

from manual.admin.base import PartAdmin, edition_of, warn_with_links
from manual.admin.forms import key_in
from manual.admin.navigation import part_links, parts_url
from manual.admin.sections.editor import SectionForm, preview_of
from manual.admin.sections.pickers import Pickers
from manual.admin.sections.tree import Tree
from manual.content import content_of
from manual.links import Links
from manual.models import Edition, Section, SourceNote
from manual.text.outline import Outline
from manual.text.referrers import lost_headings

CELLS = "admin/sections/_cells.html"


@admin.register(Section)
class SectionAdmin(PartAdmin):
    form = SectionForm
    tab_position = 10
    change_form_template = "admin/sections/form.html"

    def get_urls(self) -> list[URLPattern]:
        tree = Tree(self)
        return [
            self.edition_route("preview/", require_POST(self.preview_view), "preview", writes=False),
            self.edition_route("step/", require_POST(tree.step), "step"),
            self.part_route("move/", tree.move, "move"),
            *super().get_urls(),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        edition = edition_of(request)
        return Tree(self).show(request, edition) if edition else super().changelist_view(request)

    def list_url(self, record: Any) -> str:
        return f"{super().list_url(record)}#section-{record.pk}"

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        form, stored = context["adminform"].form, Section.objects.filter(pk=context["object_id"]).first()
        edition = form.instance.edition
        if "body" in form.fields:
            context["pickers"] = Pickers(content_of(edition), request.POST)
            context["preview"] = preview_of(edition, stored, {name: form[name].value() for name in form.fields})
            context["preview_url"] = parts_url(Section, edition, "preview")
        elif stored:
            context["preview"] = preview_of(edition, stored, vars(stored))
        if stored:
            context["referrers"] = self.referrers(stored)
            context["page_url"] = Links(edition, pinned=True).section(stored.slug)
            context["note_url"] = f"{parts_url(SourceNote, edition, 'add')}&section={stored.pk}"
        return super().render_change_form(request, context, *args, **kwargs)

    def preview_view(self, request: HttpRequest, edition: Edition) -> HttpResponse:
        """What the script needs as the editor types or picks. It saves nothing."""
        key = key_in(request.POST, "_section")
        stored = get_object_or_404(Section, edition=edition, pk=key) if key else None
        pickers = Pickers(content_of(edition), request.POST)
        if "_insert" in request.POST:
            return JsonResponse({"markup": pickers.markup(), "cells": render_to_string(CELLS, {"pickers": pickers})})
        preview = preview_of(edition, stored, request.POST)
        return JsonResponse({"preview": render_to_string("admin/sections/_preview.html", {"preview": preview})})

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if not change or "parent" in form.changed_data:
            obj.position = Outline(obj.edition).last_position(obj.parent_id)
        super().save_model(request, obj, form, change)
        obj.edition.refresh_from_db(fields=["stamp"])
        for anchor, parts in lost_headings(content_of(obj.edition), obj.slug).items():
            words = f"These link to a heading that this section does not have, “{anchor}”"
            warn_with_links(request, words, part_links(obj.edition, parts))
        if broken := preview_of(obj.edition, obj, vars(obj)).faults:
            self.message_user(request, f"Mend this before publishing. {' '.join(broken[:5])}", "warning")

    def bring_back(self, request: HttpRequest, record: Any, version: Any) -> None:
        outline = Outline(record.edition)
        if record.parent_id and record.parent_id not in outline.sections:
            record.parent_id, record.position = None, outline.last_position(None)
            self.message_user(request, "The section that it stood under is gone, so it is at the top level.", "warning")
        outline.check_room(record, record.parent_id)
        super().bring_back(request, record, version)
