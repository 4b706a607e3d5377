"""Forms that know which version they showed, so that nobody saves over a change unseen."""

from typing import Any

from django import forms
from django.template.loader import render_to_string
from django.utils.html import format_html

from manual.admin.differences import differences
from manual.models import Versioned

REFUSAL = "Someone else changed this after you opened it, so nothing was saved."


def is_stale(data: Any, record: Versioned) -> bool:
    """`data` is a POST. Ticking “save over” vouches for the one version that the tick box was shown with."""
    return str(record.version) not in (data.get("seen_version"), data.get("save_over"))


def version_inputs(data: Any, record: Versioned) -> str:
    """Goes inside any form that saves `record`. After a stale POST it shows what changed and offers to save over it."""
    seen = data.get("seen_version", "") if data and is_stale(data, record) else str(record.version)
    hidden = format_html('<input type="hidden" name="seen_version" value="{}">', seen)
    if seen == str(record.version):
        return hidden
    history = record.history.all()  # type: ignore[attr-defined]
    shown = history.filter(version=seen).first() if seen.isdecimal() and len(seen) < 10 else None
    context = {"record": record, "latest": history.first(), "differences": differences(shown, record) if shown else []}
    return hidden + render_to_string("admin/parts/_stale.html", context)


class KeepsText(forms.BaseForm):
    """A browser changes line ends and a form trims spaces. Neither is an edit."""

    def clean(self) -> dict[str, Any]:
        for name, value in self.cleaned_data.items():
            if isinstance(value, str):
                value, before = value.replace("\r\n", "\n"), self.initial.get(name)
                same = isinstance(before, str) and before.replace("\r\n", "\n").strip() == value.strip()
                self.cleaned_data[name] = before if same else value
        return super().clean() or self.cleaned_data


class VersionedForm(KeepsText, forms.ModelForm):
    def clean(self) -> dict[str, Any]:
        if not self.instance._state.adding and is_stale(self.data, self.instance):
            self.add_error(None, REFUSAL)
        return super().clean()


class PartForm(VersionedForm):
    """`instance.edition` is set from the start, for a new part too."""

    new_in: Any = None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance._state.adding:
            self.instance.edition = self.new_in

    def clean_slug(self) -> str:
        slug = self.cleaned_data["slug"]
        others = type(self.instance).objects.filter(edition=self.instance.edition, slug=slug)
        if other := others.exclude(pk=self.instance.pk).first():
            raise forms.ValidationError(f"“{other}” already has this slug in this edition.")
        return slug
