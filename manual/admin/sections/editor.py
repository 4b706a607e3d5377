"""A section's form, and the preview of what is typed in it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from django import forms

from manual.admin.forms import TitledPartForm, text_area
from manual.admin.sections.pickers import Pickers
from manual.checks.references import broken_references
from manual.content import content_of
from manual.links import Links
from manual.models import Edition, Section
from manual.text.outline import Outline
from manual.text.rendering import SectionHtml

MAX_TEXT = 300_000
TOO_LONG = f"A section has at most {MAX_TEXT:,} characters. Split it into several."


class SectionForm(TitledPartForm):
    class Meta:
        model = Section
        fields = ["title", "parent", "body", "slug", "keywords", "defines"]
        labels = {"parent": "Stands under", "body": "Text", "defines": "Defined terms"}
        widgets = {"body": text_area(22), "keywords": text_area(2), "defines": text_area(2)}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.outline = Outline(self.instance.edition)
        parent = self.fields.get("parent")
        if isinstance(parent, forms.ModelChoiceField):
            parent.queryset = Section.objects.filter(edition=self.instance.edition)
            parent.widget.choices = [("", "Nothing: it is at the top level"), *self.outline.choices(self.instance)]
        if "_insert" in self.data:  # without the script, a picker adds to the end of the text
            markup = Pickers(content_of(self.instance.edition), self.data).markup()
            self.data = {**dict(self.data.items()), "body": self.data.get("body", "") + markup}

    def full_clean(self) -> None:
        if self.is_preview:
            self.cleaned_data, self._errors = {}, forms.utils.ErrorDict()
        else:
            super().full_clean()

    def is_valid(self) -> bool:
        return not self.is_preview and super().is_valid()

    @property
    def is_preview(self) -> bool:
        """The form is shown again as typed, and nothing is saved."""
        return "_preview" in self.data or "_insert" in self.data

    def clean_body(self) -> str:
        body = self.cleaned_data["body"]
        if len(body) > max(MAX_TEXT, len(self.instance.body)) + body.count("\r"):
            raise forms.ValidationError(TOO_LONG)
        return body

    def clean_parent(self) -> Section | None:
        parent = self.cleaned_data["parent"]
        if parent and parent.pk != self.instance.parent_id:
            self.outline.check_room(self.instance, parent.pk)
        return parent


class SectionPreview(NamedTuple):
    title: str
    html: str
    faults: list[str]


def preview_of(edition: Edition, stored: Section | None, typed: Mapping[str, Any]) -> SectionPreview:
    text = {name: typed.get(name) or "" for name in ("title", "slug", "body", "defines")}
    if len(text["body"]) + len(text["defines"]) > MAX_TEXT:
        return SectionPreview(text["title"], "", [TOO_LONG])
    section = Section(pk=stored.pk if stored else None, **text | {"slug": text["slug"] or "new-section"})
    content = content_of(edition).with_section(section)
    html = SectionHtml(content, Links(edition, pinned=True), section).render()
    return SectionPreview(section.title, html, list(dict.fromkeys(broken_references(content, section.slug))))
