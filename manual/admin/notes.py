"""The admin for source notes."""

import csv
import io
from typing import Any

from django import forms
from django.contrib import admin
from django.utils.text import Truncator, slugify

from cells.records import did_you_mean
from manual.admin.base import PartAdmin
from manual.admin.forms import PartForm, text_area
from manual.content import content_of
from manual.models import Section, SourceNote, Table
from manual.text import syntax
from manual.text.outline import Outline


class KeysField(forms.CharField):
    """A row's keys, with commas between them."""

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        line = io.StringIO()
        csv.writer(line, lineterminator="").writerow(value)
        return line.getvalue()

    def clean(self, value: Any) -> list[str]:
        line = " ".join(super().clean(value).splitlines())
        return [key.strip() for key in next(csv.reader([line], skipinitialspace=True))]


class NoteForm(PartForm):
    row = KeysField(
        max_length=2000,
        required=False,
        help_text="The row's keys in order, such as 07, 200000. Put a key that holds a comma in double quotes. "
        "Empty for the whole table.",
    )

    class Meta:
        model = SourceNote
        fields = ["section", "heading", "table", "row", "column", "printed", "stored", "reason"]
        widgets = {"printed": text_area(2), "stored": text_area(2), "reason": text_area(4)}
        help_texts = {"heading": "Empty for the whole section.", "column": "Its heading. Empty for the whole row."}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        edition, fields = self.instance.edition, dict[str, Any](self.fields)
        if "section" in fields:
            fields["section"].queryset = Section.objects.filter(edition=edition)
            fields["section"].widget.choices = [("", "—"), *Outline(edition).choices()]
            fields["table"].queryset = Table.objects.filter(edition=edition).defer("rows").order_by("title", "slug")
            fields["table"].empty_label = "—"

    def clean(self) -> dict[str, Any]:
        fields = super().clean()
        for subject, details in (("section", ["heading"]), ("table", ["row", "column"])):
            for name in details:
                if fields.get(name) and not fields.get(subject):
                    self.add_error(name, f"Choose the {subject} too, or leave this empty.")
        if fields.get("heading"):
            self._check_heading(fields["section"], fields["heading"])
        if fields.get("table"):
            self._check_cell(fields["table"])
        return fields

    def _check_heading(self, section: Section, heading: str) -> None:
        headings = syntax.headings(content_of(self.instance.edition), section.slug)
        if slugify(heading) not in headings:
            self.add_error("heading", f"The section's headings are: {'; '.join(headings.values()) or 'none'}.")

    def _check_cell(self, table: Table) -> None:
        grid, fields = content_of(self.instance.edition).grids[table.slug], self.cleaned_data
        if fields.get("row") and grid.find_stored(fields["row"]) is None:
            keys = ", ".join(key.heading for key in grid.keys) or "none"
            self.add_error("row", f"The table has no such row. Its keys are: {keys}.")
        column = fields.get("column")
        if column and column not in grid.column:
            names = {each.heading.casefold(): each.name for each in grid.columns}
            if column.casefold() in names:
                fields["column"] = names[column.casefold()]
            else:
                hint = did_you_mean(column, [each.heading for each in grid.columns])
                self.add_error("column", f"The table has no column “{column}”.{hint}")


@admin.register(SourceNote)
class NoteAdmin(PartAdmin):
    form = NoteForm
    tab_position = 80
    list_display = ["about", "where", "why"]
    ordering = ["section__title", "table__title", "pk"]
    search_fields = ["printed", "stored", "reason", "section__title", "table__title"]
    fieldsets = [
        ("On a section", {"fields": ["section", "heading"]}),
        ("Or on a table", {"fields": ["table", "row", "column"]}),
        ("The note", {"fields": ["printed", "stored", "reason"]}),
    ]

    def get_queryset(self, request: Any) -> Any:
        return super().get_queryset(request).select_related("section", "table").defer("table__rows")

    def get_fieldsets(self, request: Any, obj: Any = None) -> Any:
        if obj and not self.has_change_permission(request, obj):
            return [(None, {"fields": ["about", "where", "printed", "stored", "reason"]})]
        return self.fieldsets

    def about(self, note: SourceNote) -> str:
        return str(note.section or note.table)

    def where(self, note: SourceNote) -> str:
        return ", ".join(filter(None, [note.heading, *note.row, note.column]))

    def why(self, note: SourceNote) -> str:
        return Truncator(note.reason).chars(140)
