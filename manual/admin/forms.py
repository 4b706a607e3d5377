"""Forms that know which version they showed, so that nobody saves over a change unseen."""

from typing import Any

from django import forms
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.text import slugify

from manual.admin.differences import differences
from manual.models import Versioned

REFUSAL = "Someone else changed this after you opened it, so nothing was saved."
UNCHANGED = "Nothing changed."
TYPES = {  # what a table's column and a plan's input can both hold
    "text": "Text",
    "code": "Code, such as 07",
    "integer": "Whole number",
    "decimal": "Decimal number",
    "money": "Money",
    "percent": "Percent",
}
# slugify would keep the first and drop the rest.
SLUG_LETTERS = str.maketrans({"_": " ", "/": " ", "œ": "oe", "æ": "ae"})
MAX_POSITION = 1_000_000  # what a manual folder holds


def slug_from(title: str) -> str:
    return slugify(title.lower().translate(SLUG_LETTERS))[:100]


def text_area(rows: int, **attrs: Any) -> forms.Textarea:
    return forms.Textarea({"rows": rows, **attrs})


def saw_latest(data: Any, record: Versioned) -> bool:
    """For a POST that confirms what a page showed, and so cannot be saved over a change."""
    return data.get("seen_version") == str(record.version)


def is_stale(data: Any, record: Versioned) -> bool:
    """`data` is a POST. Ticking “save over” vouches for the one version that the tick box was shown with."""
    return str(record.version) not in (data.get("seen_version"), data.get("save_over"))


def key_in(data: Any, name: str) -> int | None:
    """The key or version that a request names, if a database could hold it."""
    text = data.get(name, "")
    return int(text) if text.isdecimal() and len(text) < 19 else None


def seen_version(data: Any, record: Any, name: str = "seen_version") -> Any:
    """The history record of the version that the form in this POST showed, if there is one."""
    return record.history.filter(version=key_in(data, name)).first()


def version_inputs(data: Any, record: Any, offer: str = "Save my version over theirs") -> str:
    """Goes inside any form that saves `record`. After a stale POST it shows what changed and offers to save over it."""
    stale = bool(data) and is_stale(data, record)
    seen = data.get("seen_version", "") if stale else str(record.version)
    hidden = format_html('<input type="hidden" name="seen_version" value="{}">', seen)
    if not stale:
        return hidden
    shown = seen_version(data, record)
    context = {"record": record, "latest": record.history.first(), "offer": offer}
    context["differences"] = differences(shown, record) if shown else []
    return hidden + render_to_string("admin/parts/_stale.html", context)


class KeepsText(forms.BaseForm):
    """A browser changes line ends and a form trims spaces. Neither is an edit."""

    def clean(self) -> dict[str, Any]:
        for name, value in self.cleaned_data.items():
            if isinstance(value, str):
                value = value.replace("\r\n", "\n")
                before = self.initial.get(name)
                same = isinstance(before, str) and before.replace("\r\n", "\n").strip() == value.strip()
                self.cleaned_data[name] = before if same else value
        return super().clean() or self.cleaned_data


class VersionedForm(KeepsText, forms.ModelForm):
    def clean(self) -> dict[str, Any]:
        if not self.instance._state.adding and is_stale(self.data, self.instance):
            self.add_error(None, REFUSAL)
        if (self.cleaned_data.get("position") or 0) > MAX_POSITION:
            self.add_error("position", f"It cannot be more than {MAX_POSITION:,}.")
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


class TitledPartForm(PartForm):
    """A new part takes its slug from its title, unless one is typed. `title` comes before `slug` in the fields."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance._state.adding and "slug" in self.fields:
            self.fields["slug"].required = False
            self.fields["slug"].help_text += " Empty follows the title."

    def clean_slug(self) -> str:
        if self.cleaned_data["slug"]:
            return super().clean_slug()
        model = type(self.instance)
        taken = set(model.objects.filter(edition=self.instance.edition).values_list("slug", flat=True))
        stem = slug_from(self.cleaned_data.get("title", ""))[:90] or model._meta.model_name
        slug, number = stem, 1
        while slug in taken:
            number += 1
            slug = f"{stem}-{number}"
        return slug
