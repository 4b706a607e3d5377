"""A table's columns as form rows."""

from collections.abc import Sequence
from typing import Any

from django import forms
from pydantic import ValidationError

from cells.columns import Column
from cells.editing.guessing import name_from
from cells.records import faults
from cells.validation import MAX_COLUMNS
from manual.admin.forms import TYPES
from manual.checks.commas import comma_advice, split_number

COLUMN_TYPES = TYPES | {"range": "Range, such as 1-3"}
PURPOSES = [
    ("", "None"),
    ("title", "Names the row"),
    ("answer", "Answer in search"),
    ("status", "Refer or decline"),
    ("remark", "Remark"),
    ("section", "Link to a section"),
    ("keywords", "Search words"),
    ("everyday", "Everyday names"),
    ("make", "Make"),
    ("model", "Model's names"),
    ("detail", "Detail that may be typed"),
]
SHARED_ENDS = [("", "—"), ("lower", "The lower band"), ("higher", "The higher band")]
SETTINGS = (
    "name",
    "label",
    "type",
    "key",
    "purpose",
    "refers_to",
    "abbreviations",
    "open_ended",
    "shared_end",
    "answers_for",
    "formula",
)


class ColumnForm(forms.Form):
    was = forms.CharField(required=False, widget=forms.HiddenInput)  # where its cells are now
    order = forms.FloatField(required=False, widget=forms.TextInput({"size": 2, "inputmode": "decimal"}))
    label = forms.CharField(required=False, max_length=200, widget=forms.TextInput({"size": 16}))
    name = forms.CharField(label="Name in formulas", required=False, widget=forms.TextInput({"size": 14}))
    type = forms.ChoiceField(choices=COLUMN_TYPES, initial="text", required=False)
    key = forms.BooleanField(required=False)
    across = forms.TypedChoiceField(label="Across the page", coerce=int, empty_value=None, required=False)
    purpose = forms.ChoiceField(choices=PURPOSES, required=False)
    refers_to = forms.ChoiceField(label="Key of table", required=False)
    abbreviations = forms.ChoiceField(required=False)
    open_ended = forms.BooleanField(label="And beyond", required=False)
    shared_end = forms.ChoiceField(label="A shared end is in", choices=SHARED_ENDS, required=False)
    answers_for = forms.CharField(required=False, widget=forms.TextInput({"size": 10}))
    formula = forms.CharField(required=False, widget=forms.Textarea({"rows": 1, "cols": 24, "spellcheck": "false"}))
    remove = forms.BooleanField(required=False)

    def __init__(self, *args: Any, tables: Sequence[str], levels: int, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.column: Column | None = None
        levels_named = ((str(n), "Yes" if n == 1 else f"Level {n}") for n in range(1, levels + 1))
        self.fields["across"].choices = [("", "No"), *levels_named]  # type: ignore[attr-defined]
        for name in ("refers_to", "abbreviations"):
            self.fields[name].choices = [("", "None"), *zip(tables, tables, strict=True)]  # type: ignore[attr-defined]
        index = str(self.prefix).rpartition("-")[2]
        number = "__number__" if index == "__prefix__" else str(int(index) + 1)  # the script numbers an added row
        for name, field in self.fields.items():
            label = field.label or name.capitalize()
            field.widget.attrs["aria-label"] = f"{label}, column {number}"

    def clean_formula(self) -> str:
        if number := split_number(self.cleaned_data["formula"]):
            raise forms.ValidationError(comma_advice(number))
        return self.cleaned_data["formula"]

    def clean(self) -> dict[str, Any]:
        typed = self.cleaned_data
        if self.errors or typed["remove"] or not any(typed[name] for name in ("was", "name", "label", "formula")):
            return typed
        settings = {name: typed[name] for name in SETTINGS} | {"formula": typed["formula"].replace("\r\n", "\n")}
        if typed["label"] and not typed["name"]:
            settings["name"] = name_from(typed["label"])
        try:
            self.column = Column.model_validate(settings)
        except ValidationError as error:
            for place, message in faults(error):
                self.add_error(str(place[0]), message)
        if typed["shared_end"] and typed["type"] != "range":
            self.add_error("shared_end", "Only a range has ends.")
        if typed["across"] and not typed["key"]:
            self.add_error("across", "Only a key can go across the page.")
        return typed


def column_forms(data: Any, columns: Sequence[Column], across: Sequence[str], tables: Sequence[str]) -> Any:
    initial = [
        column.model_dump()
        | {
            "was": column.name,
            "order": number,
            "across": across.index(column.name) + 1 if column.name in across else "",
        }
        for number, column in enumerate(columns, 1)
    ]
    rows = forms.formset_factory(ColumnForm, extra=1 if columns else 4, max_num=MAX_COLUMNS + 1, absolute_max=400)
    in_use = {slug for column in columns for slug in (column.refers_to, column.abbreviations) if slug}
    known = sorted({*tables, *in_use})
    return rows(data, initial=initial, prefix="columns", form_kwargs={"tables": known, "levels": max(3, len(across))})
