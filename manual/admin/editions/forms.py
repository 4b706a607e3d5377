"""The forms of an edition's own pages."""

from datetime import date
from typing import Any

from django import forms

from cells.spellings import SpellingError, read_date
from manual.access.staff_guard import within_limit
from manual.admin.forms import VersionedForm, slug_from, text_area
from manual.models import Edition, Manual, slug_validator

SLUG_HELP = "Its name in links and commands, such as 2027-spring."


class DayField(forms.Field):
    widget = forms.DateInput(attrs={"type": "date"})

    def to_python(self, value: Any) -> date | None:
        try:
            return read_date(value) if value else None
        except SpellingError as error:
            raise forms.ValidationError(str(error)) from None


class DraftForm(forms.Form):
    title = forms.CharField(max_length=200, help_text="What brokers will see, such as “Spring 2027 rates”.")
    slug = forms.CharField(
        max_length=100, required=False, validators=[slug_validator], help_text=f"{SLUG_HELP} Empty follows the title."
    )

    def clean_slug(self) -> str:
        slug = self.cleaned_data["slug"] or slug_from(self.cleaned_data.get("title", "draft"))
        if not slug:
            raise forms.ValidationError("Give a slug: the title has no letters or digits to make one from.")
        return slug


class EmptyDraftForm(DraftForm):
    manual = forms.ModelChoiceField(Manual.objects.all(), required=False, empty_label="A new manual")
    new_manual = forms.CharField(label="Name of the new manual", max_length=200, required=False)
    field_order = ["manual", "new_manual"]

    def __init__(self, *args: Any, user: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["title"].label = "Title of the edition"
        manual: Any = self.fields["manual"]
        manual.queryset = within_limit(manual.queryset, user)

    def clean(self) -> dict[str, Any]:
        fields = self.cleaned_data
        if fields.get("manual"):  # the box for a new name is hidden then
            return fields
        name = fields.get("new_manual", "")
        if not name:
            self.add_error("new_manual", "Either choose a manual or name a new one.")
        elif not slug_from(name):
            self.add_error("new_manual", "The name needs some letters or digits, since it also makes the address.")
        elif other := Manual.objects.filter(slug=slug_from(name)).first():
            self.add_error("new_manual", f"That name is taken by “{other}”. Choose that manual, or another name.")
        else:
            fields["manual"] = Manual(slug=slug_from(name), title=name)
        return fields


class DetailsForm(VersionedForm):
    class Meta:
        model = Edition
        fields = ["title", "slug", "note"]
        widgets = {"note": text_area(4)}
        help_texts = {"slug": SLUG_HELP, "note": "Shown on the contents page and at the top of “What changed”."}

    def clean_slug(self) -> str:
        slug = self.cleaned_data["slug"]
        if self.instance.manual.editions.filter(slug=slug).exclude(pk=self.instance.pk).exists():
            raise forms.ValidationError("Another edition of this manual has this slug.")
        return slug


class SeenForm(forms.Form):
    """Sends back the stamp of the contents that the page showed."""

    seen = forms.UUIDField(widget=forms.HiddenInput)


class PublishForm(SeenForm):
    effective_date = DayField(label="New business from", required=False, help_text="Empty makes it a proposal.")
    renewal_date = DayField(label="Renewals from", required=False, help_text="Empty is the same as new business.")

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("renewal_date") and self.cleaned_data.get("effective_date", True) is None:
            self.add_error("effective_date", "A renewal date needs a new business date too.")
        return self.cleaned_data


class WithdrawForm(forms.Form):
    reason = forms.CharField(max_length=500, widget=text_area(3), help_text="Brokers see it on the edition's pages.")
