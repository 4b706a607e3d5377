"""The staff pages that set a manual's readers and an editor's manuals."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from manual.access.models import EditorLimit, Readership
from manual.access.rules import readership_of
from manual.models import Manual


class ReadershipForm(forms.ModelForm):
    class Meta:
        model = Readership
        fields = ["open_to", "brokerages", "shows_source", "retired"]
        widgets = {"open_to": forms.RadioSelect, "brokerages": forms.CheckboxSelectMultiple}

    def clean(self) -> dict[str, Any]:
        fields = self.cleaned_data
        if fields.get("brokerages") and fields.get("open_to") != Readership.OpenTo.BROKERAGES:
            self.add_error("open_to", "Brokerages are ticked, but this opens it to others too. Change either.")
        return fields


def readers_page(manual_admin: Any, request: HttpRequest, pk: int) -> HttpResponse:
    if not request.user.has_perm("manual.publish_edition"):
        raise PermissionDenied("Only a publisher may choose who reads a manual.")
    manual = get_object_or_404(Manual, pk=pk)
    form = ReadershipForm(request.POST if request.method == "POST" else None, instance=readership_of(manual))
    if not form.is_valid():
        return manual_admin.page(request, "admin/access/readers.html", manual, "Who can read it", form=form)
    with transaction.atomic():
        readership = form.save()
        manual_admin.log_change(request, manual, f"Readers: {readership.in_words}")
    messages.success(request, f"{manual}: {readership.in_words}.")
    return redirect("admin:index")


class EditorLimitInline(admin.StackedInline):
    model = EditorLimit
    verbose_name_plural = "limit to some manuals"

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "manuals":
            return db_field.formfield(widget=forms.CheckboxSelectMultiple)
        return super().formfield_for_dbfield(db_field, request, **kwargs)
