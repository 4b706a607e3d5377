"""Changes the filtered rows by a percentage, after a preview."""

from decimal import Decimal
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from cells.editing.percentages import scalable, scale
from cells.editing.rows import EditRefused
from cells.figures import plain, show_number
from cells.grid import Grid
from cells.spellings import SpellingError, check_unit, read_number
from manual.admin.base import PartAdmin
from manual.admin.forms import saw_latest
from manual.admin.navigation import admin_url
from manual.admin.tables.filters import RowFilter
from manual.admin.tables.saving import CHANGED_SINCE, done_last, filled, refusal, save_edit
from manual.models import Table

MOST_PERCENT = 1000
MOST_SHOWN = 500
ROUNDINGS = [
    ("", "The column’s own decimals"),
    ("0", "Whole numbers or dollars"),
    ("1", "1 decimal"),
    ("2", "2 decimals, or cents"),
    *((str(places), f"{places} decimals") for places in (3, 4, 5, 6)),
]


class PercentageForm(forms.Form):
    percent = forms.CharField(label="Change, in percent", help_text="5 raises by 5%, and -2.5 lowers by 2.5%.")
    places = forms.TypedChoiceField(
        label="Round to", choices=ROUNDINGS, coerce=int, empty_value=None, required=False, help_text="A half rounds up."
    )
    columns = forms.MultipleChoiceField(
        widget=forms.CheckboxSelectMultiple, error_messages={"required": "Tick at least one column."}
    )

    def __init__(self, grid: Grid, data: Any) -> None:
        choices = [(column.name, column.heading) for column in scalable(grid)]
        super().__init__(data, initial={"columns": [choices[0][0]] if len(choices) == 1 else []})
        self.fields["columns"].choices = choices  # type: ignore[attr-defined]
        self.fields["percent"].widget.attrs["size"] = 8

    def clean_percent(self) -> Decimal:
        try:
            check_unit(self.cleaned_data["percent"], "percent")
            percent = read_number(self.cleaned_data["percent"], fractional=True)
        except SpellingError as error:
            raise forms.ValidationError(str(error)) from None
        if not -100 < percent <= MOST_PERCENT:
            raise forms.ValidationError(f"Give a change above -100% and up to {MOST_PERCENT:,}%.")
        return percent


def change_by_percentage(table_admin: PartAdmin, request: HttpRequest, table: Table) -> HttpResponse:
    """The preview is a GET of the form. Saving posts to that same address, so it saves what was previewed."""
    if refused := refusal(table_admin, request, table):
        return refused
    grid = table.grid()
    chosen = RowFilter(filled(table), request.GET)
    positions = chosen.positions()
    form = PercentageForm(grid, request.GET if "percent" in request.GET else None)
    context: dict[str, Any] = {"form": form, "filter": chosen, "count": len(positions), "faults": []}
    if form.is_valid():
        percent = form.cleaned_data["percent"]
        columns = [grid.column[name] for name in dict.fromkeys(form.cleaned_data["columns"])]
        try:
            edit, cells = scale(grid, positions, columns, percent, form.cleaned_data["places"])
        except EditRefused as error:
            context["faults"] = error.faults
        else:
            how = f"{'Raised' if percent > 0 else 'Lowered'} by {plain(abs(percent))}%"
            reason = f"{how} for {chosen.described}" if chosen else how
            if request.method == "POST" and saw_latest(request.POST, table):
                save_edit(request, table, grid, edit, reason)
                return redirect(f"{admin_url(Table, 'rows', table.pk)}?{chosen.query}")
            changed = sum(cell.rounded != cell.row[cell.column.name] for cell in cells)
            lines = [
                (
                    grid.describe_keys(row),
                    column.heading,
                    grid.show(row, column.name),
                    show_number(exact, column.type),
                    column.show(rounded),
                )
                for row, column, exact, rounded in cells[:MOST_SHOWN]
            ]
            context |= {"how": how, "lines": lines, "changed": changed, "unmoved": len(cells) - changed}
            context["done"] = done_last(table, reason)
            context["more"] = len(cells) - len(lines)
            if request.method == "POST":
                context["faults"] = [CHANGED_SINCE]
    return table_admin.page(request, "admin/tables/percentage.html", table, "Change by a percentage", **context)
