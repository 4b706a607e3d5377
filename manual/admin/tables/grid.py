"""The editable grid: one page of a table's rows at a time."""

import json
from itertools import islice
from operator import index as index_of
from typing import Any, NamedTuple

from django.core.exceptions import BadRequest
from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.template.defaultfilters import pluralize
from django.utils.html import format_html
from django.utils.safestring import SafeString

from cells.columns import Column
from cells.editing.retyping import TypedRow, apply_typing
from cells.editing.rows import EditRefused
from cells.grid import Grid
from manual.admin.base import PartAdmin
from manual.admin.forms import REFUSAL, is_stale, version_inputs
from manual.admin.tables.columns import COLUMN_TYPES
from manual.admin.tables.filters import RowFilter
from manual.admin.tables.saving import filled, save_edit
from manual.checks.tables import range_faults
from manual.models import Table

PAGE_ROWS, PAGE_CELLS = 100, 2000
LONG_TEXT = 50


class GridLine(NamedTuple):
    slot: int | str  # starts the names of its fields
    typed: TypedRow
    number: str
    state: str  # what the row was when it was shown, for the browser to send back
    cells: list[tuple[Column, SafeString | str, str]]  # each with its control and its fault
    noted: bool


def edit_rows(table_admin: PartAdmin, request: HttpRequest, table: Table) -> HttpResponse:
    grid, shown = table.grid(), filled(table)
    chosen = RowFilter(shown, request.GET)
    size = min(PAGE_ROWS, max(PAGE_CELLS // max(len(grid.columns), 1) // 10 * 10, 10))
    page = Paginator(chosen.positions(), size).get_page(request.GET.get("page"))
    faults: list[str] = []
    if request.method != "POST":
        typed = [TypedRow(position, grid.rows[position], {}) for position in page]
    else:
        typed = _posted(request.POST, grid)
        if "_more" in request.POST:
            typed += [TypedRow(None, {}, {}) for _ in range(5)]
        elif is_stale(request.POST, table):
            faults = [REFUSAL]
        else:
            try:
                save_edit(request, table, grid, apply_typing(grid, typed), "Edited")
                return redirect(request.get_full_path())
            except EditRefused as error:
                faults = error.faults
        if faults:
            faults += _without_a_column(request.POST, grid)
    editable = table_admin.has_change_permission(request, table)
    if editable and not typed and not chosen:
        typed.append(TypedRow(None, {}, {}))
    noted = {id(grid.find_stored(keys)) for keys in table.notes.values_list("row", flat=True) if keys}
    context = {
        "heads": [(column, _kind_of(column)) for column in grid.columns],
        "row_count": _row_count(page),
        "filter": chosen,
        "page": page,
        "lines": [_line(i, row, shown, editable, id(row.shown) in noted) for i, row in enumerate(typed)],
        "blank": _line("NEW", TypedRow(None, {}, {}), shown, editable, False),
        "faults": faults,
        "warnings": list(islice(range_faults(grid), 5)),
        "version_inputs": version_inputs(request.POST, table, "Save my changed cells on top of theirs"),
    }
    return table_admin.page(request, "admin/tables/rows.html", table, "Rows", **context)


def _kind_of(column: Column) -> str:
    kind = "formula" if column.formula else COLUMN_TYPES[column.type].partition(",")[0].lower()
    return f"key, {kind}" if column.key else kind


def _row_count(page: Page) -> str:
    count = page.paginator.count
    if not count:
        return "No rows"
    words = f"{count:,} row{pluralize(count)}"
    return f"{page.start_index():,}–{page.end_index():,} of {words}" if page.has_other_pages() else words


def _posted(data: QueryDict, grid: Grid) -> list[TypedRow]:
    """A cell that the browser left out was not changed."""
    typed = []
    for key in data:
        if key.startswith("_row-"):
            index = key.removeprefix("_row-")
            try:
                position, shown = json.loads(str(data[key]))
                if not (position is None or index_of(position) >= 0) or set(map(type, shown.values())) - {str}:
                    raise ValueError
            except (ValueError, TypeError, AttributeError, RecursionError):
                raise BadRequest("The form is damaged. Open the table again.") from None
            fields = {column.name: f"{index}.{column.name}" for column in grid.columns if not column.formula}
            cells = {name: str(data[field]) for name, field in fields.items() if field in data}
            typed.append(TypedRow(position, shown, cells, f"{index}-delete" in data))
    return typed


def _without_a_column(data: QueryDict, grid: Grid) -> list[str]:
    """What was typed in a column that someone has since renamed or removed."""
    lost: dict[str, list[str]] = {}
    for key, text in data.items():
        name = key.partition(".")[2]
        if text and name and (name not in grid.column or grid.column[name].formula):
            lost.setdefault(name, []).append(str(text))
    return [f"The column “{name}” can no longer be edited. You had: {', '.join(had)}" for name, had in lost.items()]


def _line(index: int | str, typed: TypedRow, grid: Grid, editable: bool, noted: bool) -> GridLine:
    position = typed.position
    number = "New" if position is None else f"{position + 1:,}"
    worked = grid.rows[position] if position is not None and position < len(grid.rows) else {}
    cells: list[tuple[Column, Any, str]] = []
    for column in grid.columns:
        if editable and not column.formula:
            cells.append((column, _control(index, number, typed, column), typed.faults.get(column.name, "")))
        else:
            cells.append((column, grid.show(worked, column.name), ""))
    return GridLine(index, typed, number, json.dumps([position, typed.shown], ensure_ascii=False), cells, noted)


def _control(index: int | str, number: str, typed: TypedRow, column: Column) -> SafeString:
    stored = typed.shown.get(column.name, "")
    text = typed.cells.get(column.name, stored)
    attributes = format_html('name="{}.{}" aria-label="{}, row {}"', index, column.name, column.heading, number)
    if text != stored:
        attributes += format_html(' data-stored="{}"', stored)
    if column.name in typed.faults:
        attributes += format_html(' aria-invalid="true" aria-describedby="fault-{}-{}"', index, column.name)
    if "\n" in text or len(text) > LONG_TEXT:
        return format_html('<textarea {} rows="2">{}</textarea>', attributes, text)
    return format_html('<input {} value="{}" size="{}">', attributes, text, max(len(text) + 1, 4))
