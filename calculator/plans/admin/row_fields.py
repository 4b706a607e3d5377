"""The form fields that a plan's rows are made of."""

from collections.abc import Iterable
from itertools import zip_longest
from typing import Any

from django import forms
from django.core.validators import ProhibitNullCharactersValidator
from django.template.loader import render_to_string

from calculator.engine.spec import MAX_UNCHECKED, UncheckedSpec
from manual.admin.forms import text_area
from manual.admin.sections.pickers import section_choices
from manual.content import Content

MAX_WORDS = 5000
MOST_PAIR_ROWS = 150  # a longer list is one text box, since a request holds only so many fields
SPARE_ROWS = 2
Pair = tuple[str, str]


def words(label: str, hint: str = "", *, rows: int = 0, required: bool = False, **attrs: str) -> forms.CharField:
    widget = text_area(rows, **attrs) if rows else forms.TextInput(attrs)
    return forms.CharField(label=label, help_text=hint, required=required, max_length=MAX_WORDS, widget=widget)


def formula_box(label: str, hint: str = "", *, rows: int = 1, required: bool = False) -> forms.CharField:
    return words(label, hint, rows=rows, required=required, **{"class": "formula", "spellcheck": "false"})


def tick(label: str, hint: str = "") -> forms.BooleanField:
    return forms.BooleanField(label=label, help_text=hint, required=False)


class MenuField(forms.ChoiceField):
    def __init__(self, label: str, hint: str = "", choices: dict[str, str] | None = None) -> None:
        super().__init__(
            label=label, help_text=hint, choices=choices or {}, required=bool(choices and "" not in choices)
        )

    def fill(self, choices: Iterable[Any], stored: str) -> None:
        """A stored value that names nothing stays on offer, so that it is reported and not silently dropped."""
        self.choices = [("", "—"), *choices]
        if not self.valid_value(stored):
            self.choices = [*self.choices, (stored, f"{stored} (missing)")]


class SectionMenu(MenuField):
    def offer(self, content: Content, stored: str) -> None:
        self.fill(content.keep("section choices", lambda: section_choices(content)), stored)


class PairRows(forms.Widget):
    use_fieldset = True

    def __init__(self, headings: Pair, ordered: bool = False) -> None:
        super().__init__()
        self.headings, self.ordered = headings, ordered
        self.keys: dict[str, str] | None = None  # makes the first box a menu
        self.texts: dict[str, str] | None = None  # makes the second box a menu

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[Pair]:
        if f"{name}_lines" in data:
            pairs = [line.replace("\t", "|", 1).partition("|")[::2] for line in data[f"{name}_lines"].splitlines()]
        else:
            pairs = list(zip_longest(data.getlist(name), data.getlist(f"{name}_to"), fillvalue=""))
        return tidy_pairs(pairs)

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> Any:
        pairs, disabled = list(value or []), bool(attrs and attrs.get("disabled"))
        spare = [] if disabled else [("", "")] * SPARE_ROWS
        context = {
            "name": name,
            "widget": self,
            "disabled": disabled,
            "pairs": pairs + spare,
        }
        if len(pairs) > MOST_PAIR_ROWS:
            context["lines"] = "\n".join(f"{key} | {text}" for key, text in pairs)
        elif self.keys is not None:
            unknown = {key: key for key, _ in pairs if key not in self.keys}
            context["keys"] = list(({"": "—"} | unknown | self.keys).items())
        elif self.texts is not None:
            gone = {text: f"{text} (missing)" for _, text in pairs if text and text not in self.texts}
            context["texts"] = list(({"": "—"} | gone | self.texts).items())
        return render_to_string("admin/plans/_pairs.html", context)


def tidy_pairs(pairs: Iterable[Iterable[str]]) -> list[Pair]:
    tidied = ((key.replace("\n", "").strip(), text.replace("\n", "").strip()) for key, text in pairs)
    return [pair for pair in tidied if any(pair)]


class Pairs(forms.Field):
    """Rows of two boxes. Emptying a row removes it."""

    def __init__(self, label: str, headings: Pair, hint: str = "", *, ordered: bool = False) -> None:
        super().__init__(label=label, help_text=hint, required=False, widget=PairRows(headings, ordered))

    def validate(self, value: list[Pair]) -> None:
        seen = set()
        for number, (key, text) in enumerate(value, 1):
            ProhibitNullCharactersValidator()(key + text)
            if not key:
                raise forms.ValidationError(f"Row {number}: “{self.widget.headings[0]}” is empty.")
            if key in seen:
                raise forms.ValidationError(f"Row {number}: “{key}” is listed twice.")
            seen.add(key)


class UncheckedRules(Pairs):
    """A plan's `unchecked` rows, as pairs of a sentence and a section."""

    def __init__(self) -> None:
        hint = "The calculator's page names each, so that the broker checks it. Empty a row to remove it."
        super().__init__("Rules that it does not check", ("Rule", "Section"), hint, ordered=True)

    def offer(self, content: Content) -> None:
        self.widget.texts = dict(content.keep("section choices", lambda: section_choices(content)))

    def prepare_value(self, value: Any) -> list[Pair]:
        return [(row["rule"], row.get("section", "")) if isinstance(row, dict) else row for row in value or []]

    def has_changed(self, initial: Any, data: Any) -> bool:
        return tidy_pairs(self.prepare_value(initial)) != list(data or [])

    def clean(self, value: list[Pair]) -> list[dict[str, Any]]:
        pairs = super().clean(value)
        if len(pairs) > MAX_UNCHECKED:
            raise forms.ValidationError(f"A calculator lists at most {MAX_UNCHECKED} of these.")
        return [UncheckedSpec(rule=rule, section=section).stored() for rule, section in pairs]
