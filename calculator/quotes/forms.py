"""The forms that say whom a quote is for, and which options stand beside it on the PDF."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from django import forms
from django.forms import BoundField

from calculator.engine.formatting import as_text
from calculator.engine.inputs import Input
from calculator.models.quotes import MAX_NAME
from calculator.quotes.pdf.options import LEFT_OUT, OPTION_NUMBERS, Option, OptionRefused, price_option, varied_inputs
from calculator.quotes.policies import Policy, takes_vehicles
from calculator.quotes.quoter import Quoter
from calculator.quotes.schedule import Vehicle
from cells.spellings import printable


class NameField(forms.CharField):
    def to_python(self, value: object) -> str:
        return " ".join(printable(super().to_python(value) or "").split())


class ClientForm(forms.Form):
    client = NameField(max_length=MAX_NAME, required=False, widget=forms.TextInput({"autofocus": True}))
    reference = NameField(max_length=MAX_NAME, required=False, help_text="Optional: your file or policy number.")


class SaveForm(ClientForm):
    client = NameField(max_length=MAX_NAME, widget=forms.TextInput({"autofocus": True}))


class OptionRow(NamedTuple):
    label: str
    as_entered: str
    fields: list[BoundField]


class OptionsForm(forms.Form):
    """A menu for each option and each limit or deductible. Once it is valid, `options` holds them, priced."""

    def __init__(self, sent: Mapping[str, Any] | None, quoter: Quoter, policy: Policy, vehicles: list[Vehicle]) -> None:
        super().__init__(sent)
        self.quoter, self.policy, self.vehicles = quoter, policy, vehicles
        plan = policy.whole.plan
        can_vary = takes_vehicles(plan) and policy.whole.result.total is not None
        self.inputs = varied_inputs(plan) if can_vary else []
        self.options: list[Option] = []
        for item in self.inputs:
            choices = [("", "Same"), *((as_text(choice), item.show(choice)) for choice in item.choices)]
            if self._answers(item) and item.default is None and not item.always_required:
                choices.append((LEFT_OUT, "None"))
            for number in OPTION_NUMBERS:
                menu = forms.Select({"aria-label": f"{item.spec.label}, option {number}"})
                self.fields[_name(number, item)] = forms.ChoiceField(choices=choices, required=False, widget=menu)

    @property
    def rows(self) -> list[OptionRow]:
        return [
            OptionRow(item.spec.label, ", ".join(self._answers(item)), [self[_name(n, item)] for n in OPTION_NUMBERS])
            for item in self.inputs
        ]

    @property
    def chosen(self) -> dict[str, str]:
        return {name: choice for name, choice in getattr(self, "cleaned_data", {}).items() if choice}

    def clean(self) -> None:
        if self.errors:
            raise forms.ValidationError("An option has a choice that this calculator does not offer. Choose again.")
        risks = [each["risk"] for each in self.vehicles]
        for number in OPTION_NUMBERS:
            choices = {item.spec.name: self.cleaned_data[_name(number, item)] for item in self.inputs}
            changes = {name: choice for name, choice in choices.items() if choice}
            if not changes:
                continue
            try:
                self.options.append(price_option(self.quoter, self.policy, risks, changes))
            except OptionRefused as error:
                self.add_error(None, f"Option {number} has no price. {error}")

    def _answers(self, item: Input) -> list[str]:
        values = [vehicle.result.scope.get(item.spec.name) for vehicle in self.policy.vehicles]
        return list(dict.fromkeys(item.show(value) for value in values if value is not None))


def _name(number: int, item: Input) -> str:
    return f"option_{number}_{item.spec.name}"
