"""The pages that show the section tree and move sections in it. They need no script."""

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse

from manual.actions.base import sign_history
from manual.admin.base import PartAdmin
from manual.admin.navigation import parts_url
from manual.models import Edition, Section, changing
from manual.text.outline import PLACES, Outline

STALE = "Someone else added, moved or deleted a section after you opened the page, so nothing was moved. Look again."


class MoveForm(forms.Form):
    place = forms.ChoiceField(label="Put it", choices=PLACES, initial="after")
    target = forms.TypedChoiceField(label="Other section", coerce=int)

    def __init__(self, request: HttpRequest, outline: Outline, section: Section) -> None:
        super().__init__(request.POST or None)
        self.fields["target"].choices = [("", "—"), *outline.choices(without=section)]  # type: ignore[attr-defined]


class Tree:
    def __init__(self, admin: PartAdmin) -> None:
        self.admin = admin

    def show(self, request: HttpRequest, edition: Edition) -> HttpResponse:
        outline = Outline(edition)
        context = self.admin.admin_site.each_context(request) | self.admin.list_place(request, edition)
        moved, _, way = request.GET.get("moved", "").partition(".")
        context |= {
            "title": "Sections",
            "lines": list(outline.lines()),
            "digest": outline.digest,
            "add_url": parts_url(Section, edition, "add") if self.admin.has_add_permission(request) else "",
            "can_move": edition.is_draft and self.admin.has_change_permission(request),
            "moved": next((section for section in outline.sections.values() if str(section.pk) == moved), None),
            "moved_way": way,
        }
        return TemplateResponse(request, "admin/sections/tree.html", context)

    def step(self, request: HttpRequest, edition: Edition) -> HttpResponse:
        """One step up, down, out or in."""
        if not self.admin.has_change_permission(request):
            raise PermissionDenied
        key, _, way = request.POST.get("step", "").partition(".")
        try:
            with changing(edition.pk):
                outline = _as_seen(request, edition)
                line = next((line for line in outline.lines() if str(line.section.pk) == key), None)
                move = line.moves.get(way) if line else None
                if not line or not move:
                    raise ValidationError("It cannot move that way.")
                return _move(request, outline, line.section, *move, way)
        except ValidationError as error:
            messages.error(request, error.messages[0])
            return redirect(parts_url(Section, edition))

    def move(self, request: HttpRequest, section: Section) -> HttpResponse:
        """Anywhere in the tree."""
        if not self.admin.has_change_permission(request, section):
            raise PermissionDenied
        outline = Outline(section.edition)
        form = MoveForm(request, outline, section)
        if form.is_valid():
            try:
                with changing(section.edition_id):
                    seen = _as_seen(request, section.edition)
                    target = seen.sections[form.cleaned_data["target"]]
                    return _move(request, seen, section, form.cleaned_data["place"], target)
            except ValidationError as error:
                form.add_error(None, error)
        return self.admin.page(request, "admin/sections/move.html", section, "Move", form=form, digest=outline.digest)


def _as_seen(request: HttpRequest, edition: Edition) -> Outline:
    outline = Outline(edition)
    if request.POST.get("seen_outline") != outline.digest:
        raise ValidationError(STALE)
    return outline


def _move(
    request: HttpRequest, outline: Outline, moving: Section, place: str, target: Section, way: str = ""
) -> HttpResponse:
    section = Section.objects.get(pk=moving.pk)  # whole, and read since the edition was locked
    outline.place(section, place, target)
    sign_history(section, request.user, f"Moved {place} “{target}”")
    section.save()
    messages.success(request, f"Moved “{section}” {place} “{target}”.")
    return redirect(f"{parts_url(Section, section.edition)}&moved={section.pk}.{way}")
