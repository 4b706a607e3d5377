"""Tables, their rows a page at a time, and the brokers' lookups."""

from typing import Annotated, Any

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema
from ninja.errors import HttpError

from cells.columns import ColumnType
from cells.grid import Grid, Row
from cells.records import did_you_mean
from cells.spellings import quoted
from manual.api.base import EditionName, Error, OfEdition, of_edition
from manual.api.manuals import Note
from manual.editions import NotFound
from manual.lookups import Asked, Selection, select_lookup, select_rows
from manual.lookups.answers import Vehicle
from manual.lookups.facts import facts_of
from manual.lookups.query import ONLY
from manual.lookups.rate_groups import vehicle_group, year_columns
from manual.reading import LOOKUPS, Reading, reading_of

router = Router(tags=["tables"])
PAGE_SIZE, MAX_PAGE_SIZE = 100, 1000


class Column(Schema):
    name: str
    label: str
    type: ColumnType
    key: bool


class TableTitle(Schema):
    slug: str
    title: str
    role: str = Field(description="The lookup that it belongs to, if any.")
    row_count: int
    url: str


class Tables(OfEdition):
    results: list[TableTitle]


class Table(TableTitle, OfEdition):
    description: str
    columns: list[Column]
    notes: list[Note]


class RateGroup(Schema):
    group: str | None
    how: str = Field(description="Where the group came from, or why there is none.")
    referrals: list[str] = Field(description="What the calculator says against a vehicle of this age or price.")


class TableRow(Schema):
    table: str
    cells: dict[str, str | None] = Field(description="By column name, as stored. An empty cell is null.")
    rate_group: RateGroup | None = Field(description="For a row of rate groups, when a model year is given.")
    url: str


class Rows(OfEdition):
    count: int = Field(description="Over all pages.")
    page: int
    next: str | None = Field(description="The next page's address.")
    caveat: str = Field(description="Says so when the rows do not have every word as it was typed.")
    results: list[TableRow]


class Filter(Schema):
    q: str = Field("", description="Words to find. Typos and synonyms are forgiven.")
    sort: str = Field("", description="A column's name, after a minus sign for highest first.")
    model_year: str = Field("", description="For rate groups.")
    list_price: str = Field("", description="For rate groups.")
    heavy: str = Field("", description="For rate groups: yes finds the group by list price alone.")
    page: int = Field(1, ge=1, le=10**9)
    page_size: int = Field(PAGE_SIZE, ge=1, le=MAX_PAGE_SIZE, description=f"At most {MAX_PAGE_SIZE:,}.")


ROWS = {200: Rows, 404: Error, 422: Error}
Filtered = Annotated[Filter, Query(...)]


@router.get("/manuals/{manual}/tables", response={200: Tables, 404: Error}, summary="List the tables")
def list_tables(request: HttpRequest, manual: str, edition: EditionName) -> dict[str, Any]:
    reading = reading_of(request, manual)
    return of_edition(reading) | {"results": [_title(reading, grid) for grid in reading.content.grids.values()]}


@router.get("/manuals/{manual}/tables/{table}", response={200: Table, 404: Error}, summary="Get a table's columns")
def get_table(request: HttpRequest, manual: str, table: str, edition: EditionName) -> dict[str, Any]:
    reading = reading_of(request, manual)
    grid = _grid(reading, table)
    return {
        **of_edition(reading),
        **_title(reading, grid),
        "description": reading.content.tables[table].description,
        "columns": [column.model_dump() | {"label": column.heading} for column in grid.columns],
        "notes": reading.content.table_notes(table),
    }


@router.get("/manuals/{manual}/tables/{table}/rows", response=ROWS, summary="List a table's rows")
def list_rows(request: HttpRequest, manual: str, table: str, edition: EditionName, asked: Filtered) -> dict[str, Any]:
    """Add only.COLUMN=VALUE to keep the rows that hold a value."""
    reading = reading_of(request, manual)
    grid = _grid(reading, table)
    _check_query(request, reading, [grid])
    return _page(request, reading, [select_rows(reading.content, grid, request.GET.dict())], asked)


@router.get("/manuals/{manual}/lookups/{lookup}", response=ROWS, summary="Look up a class, a rate group or the like")
def look_up(request: HttpRequest, manual: str, lookup: str, edition: EditionName, asked: Filtered) -> dict[str, Any]:
    """The lookups are classes, rate-groups, territories, endorsements and convictions, where a manual has them."""
    reading = reading_of(request, manual)
    roles = {path: role for role, (path, _) in LOOKUPS.items() if reading.content.with_role(role)}
    if lookup not in roles:
        raise NotFound(
            f"{reading.edition} has no lookup {quoted(lookup)}. Its lookups are: {', '.join(roles) or 'none'}."
        )
    _check_query(request, reading, reading.content.with_role(roles[lookup]))
    return _page(request, reading, select_lookup(reading.content, roles[lookup], request.GET.dict()), asked)


def _grid(reading: Reading, slug: str) -> Grid:
    grids = reading.content.grids
    if slug not in grids:
        raise NotFound(f"{reading.edition} has no table {quoted(slug)}.{did_you_mean(slug, grids)}")
    return grids[slug]


def _title(reading: Reading, grid: Grid) -> dict[str, Any]:
    url = reading.links.table(grid.slug)
    return {"slug": grid.slug, "title": grid.title, "role": grid.role, "row_count": len(grid.rows), "url": url}


def _check_query(request: HttpRequest, reading: Reading, grids: list[Grid]) -> None:
    """A program that takes the first row must not get the wrong one because its filter was passed over."""
    columns = [name for grid in grids for name in grid.column]
    facts = facts_of(reading.content)
    asked = [fact.name for fact in (facts.column, facts.band, facts.band_only) if fact]
    general = [name for name in Filter.model_fields if name not in ("model_year", "list_price", "heavy")]
    known = ["edition", *general, *asked, *(ONLY + name for name in columns)]
    for name in request.GET:
        if name not in known:
            raise HttpError(422, f"{quoted(name)} is not a parameter of this route.{did_you_mean(name, known)}")
    sort = request.GET.get("sort", "").removeprefix("-")
    if sort and sort not in columns:
        raise HttpError(422, f"sort: There is no column {quoted(sort)}.{did_you_mean(sort, columns)}")


def _page(request: HttpRequest, reading: Reading, selections: list[Selection], asked: Filter) -> dict[str, Any]:
    start, results, count = (asked.page - 1) * asked.page_size, [], 0
    for selection in selections:
        rows = selection[max(start - count, 0) : max(start + asked.page_size - count, 0)]
        results += [_row(reading, selection.grid, row, selection.asked) for row in rows]
        count += len(selection)
    query = request.GET.copy()
    query["page"] = str(asked.page + 1)
    return of_edition(reading) | {
        "count": count,
        "page": asked.page,
        "next": f"{request.path}?{query.urlencode()}" if start + asked.page_size < count else None,
        "caveat": " ".join(dict.fromkeys(selection.caveat for selection in selections)).strip(),
        "results": results,
    }


def _row(reading: Reading, grid: Grid, row: Row, asked: Asked) -> dict[str, Any]:
    group = None
    if asked.year and year_columns(grid):
        found = vehicle_group(reading.content, grid, row, asked.year, asked.list_price)
        referrals = Vehicle(asked.year, asked.list_price, asked.heavy).referrals(reading.content)
        group = {"group": found.group or None, "how": found.how, "referrals": [each.message for each in referrals]}
    cells = {column.name: row.get(column.name) for column in grid.columns}
    return {"table": grid.slug, "cells": cells, "rate_group": group, "url": reading.links.cell(grid, row)}
