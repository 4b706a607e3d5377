"""A table's settings and columns, for a stored table, an empty new one, or one read from a spreadsheet."""

import re
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from django.db.models import Max
from django.utils.text import capfirst

from cells.editing.guessing import guess_columns
from cells.editing.merging import TypedRows
from cells.editing.reshaping import reshape
from cells.editing.rows import Edit, EditRefused
from cells.grid import Grid
from manual import registry
from manual.admin.forms import TitledPartForm, text_area
from manual.admin.tables.columns import column_forms
from manual.admin.tables.saving import filled
from manual.models import PendingRows, Table


class TableForm(TitledPartForm):
    pending: PendingRows | None = None
    edit: Edit

    class Meta:
        model = Table
        fields = ["title", "slug", "description", "role", "position", "rate_page"]
        widgets = {"description": text_area(3)}
        help_texts = {"position": "Its order in lists and on the rate pages."}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "role" in self.fields:
            self.fields["role"].widget.choices = [("", "None"), *Table.Role.choices]
        self.others = Table.objects.filter(edition=self.instance.edition_id).exclude(pk=self.instance.pk)
        self.typed = TypedRows(**self.pending.contents) if self.pending else None
        if self.typed:
            columns = guess_columns(self.typed)
            rows = [{c.name: cell for c, cell in zip(columns, row, strict=True) if cell} for row in self.typed.rows]
            self.source = Grid("", "", columns, rows)
            words = re.sub(r"[-_]+", " ", PurePath(str(self.pending)).stem)
            self.initial["title"] = capfirst(words)
        else:
            self.source = filled(self.instance)
        if not self.instance.pk:
            self.initial["position"] = (self.others.aggregate(last=Max("position"))["last"] or 0) + 10
        slugs = list(self.others.values_list("slug", flat=True))
        self.columns = column_forms(
            self.data if self.is_bound else None, self.source.columns, self.source.across, slugs
        )

    def sample(self) -> list[list[str]]:
        return [[row.get(name, "") for name in self.source.column] for row in self.source.rows[:5]]

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        for form in self.columns:
            form.empty_permitted = False  # after a stale save, a row may match a column that it never showed
        if not self.columns.is_valid():
            self.add_error(None, [*self.columns.non_form_errors()] or "Correct the columns marked below.")
            return cleaned
        kept = sorted((f for f in self.columns if f.column), key=lambda f: f.cleaned_data["order"] or float("inf"))
        across = sorted((f for f in kept if f.cleaned_data["across"]), key=lambda f: f.cleaned_data["across"])
        shape = [(form.cleaned_data["was"], form.column) for form in kept]
        try:
            self.edit = reshape(self.source, shape, [form.column.name for form in across], self.typed)
            self._check_formulas(cleaned.get("slug") or self.instance.slug)
        except EditRefused as error:
            self.add_error(None, error.faults)
        else:
            grid = self.edit.grid
            self.instance.columns = [column.stored() for column in grid.columns]
            self.instance.rows, self.instance.across = grid.rows, grid.across
        return cleaned

    def _check_formulas(self, slug: str) -> None:
        grid = self.edit.grid
        if any(column.formula for column in grid.columns) and grid.columns != self.source.columns:
            grids = {table.slug: table.grid() for table in self.others}
            grids[slug] = replace(grid, slug=slug, rows=[dict(row) for row in grid.rows])
            if faults := [fault for table, fault in registry.plans.fill_columns(grids) if table == slug]:
                raise EditRefused(faults)
