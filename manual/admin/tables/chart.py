"""A table as a chart, with the earlier edition's line beside it. A slip shows as a kink."""

from decimal import Decimal
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse

from cells.columns import Column
from cells.figures import show_number
from cells.grid import Grid
from manual.admin.base import PartAdmin
from manual.content import content_of
from manual.models import Table

LEFT, TOP, WIDTH, HEIGHT = 90, 15, 690, 300
MOST_POINTS, MOST_LABELS, MOST_OPTIONS = 500, 8, 500


class Point(NamedTuple):
    x: str
    y: str
    words: str


def show_chart(admin: PartAdmin, request: HttpRequest, table: Table) -> HttpResponse:
    grid, source = content_of(table.edition).grids[table.slug], table.edition.published_source()
    figures = [column for column in grid.columns if column.numeric and not column.key]
    context: dict[str, Any] = {}
    if figures and grid.keys and grid.rows:
        along = _chosen(request, "along", sorted(grid.keys, key=lambda key: -len(grid.distinct(key.name))))
        column = _chosen(request, "column", figures)
        menus = [
            ("column", "Column", _options(figures), column.name),
            ("along", "Along", _options(grid.keys), along.name),
        ]
        filters = {}
        for key in (key for key in grid.keys if key is not along and grid.distinct(key.name)):
            values = {value: key.show(value) for value in grid.distinct(key.name)[:MOST_OPTIONS]}
            wanted = request.GET.get(f"is.{key.name}", "")
            filters[key.name] = [wanted if wanted in values else next(iter(values))]
            menus.append((f"is.{key.name}", key.heading, list(values.items()), filters[key.name][0]))
        earlier = content_of(source).grids.get(table.slug) if source else None
        now, then = (_series(each, along, column, filters) for each in (grid, earlier))
        context = {"menus": menus, "column": column, "along": along, "earlier": source}
        context |= _plot(now, then, along, column) if now else {}
    return admin.page(request, "admin/tables/chart.html", table, "Chart", **context)


def _chosen(request: HttpRequest, name: str, columns: list[Column]) -> Column:
    return next((column for column in columns if column.name == request.GET.get(name)), columns[0])


def _options(columns: list[Column]) -> list[tuple[str, str]]:
    return [(column.name, column.heading) for column in columns]


def _series(grid: Grid | None, along: Column, column: Column, filters: dict[str, list[str]]) -> dict[str, Decimal]:
    if grid is None or not {along.name, *filters} <= grid.column.keys() or column.name not in grid.column:
        return {}
    rows = [row for row in grid.matching(filters) if along.name in row and column.name in row][:MOST_POINTS]
    is_alike = grid.column[column.name].numeric and grid.column[along.name].type == along.type
    return {row[along.name]: Decimal(row[column.name]) for row in rows} if is_alike else {}


def _plot(now: dict[str, Decimal], then: dict[str, Decimal], along: Column, column: Column) -> dict[str, Any]:
    keys = list(now | then)
    if along.numeric or along.type == "range":
        keys.sort(key=along.value)  # type: ignore[arg-type]
    places = {key: Decimal(key) if along.numeric else Decimal(place) for place, key in enumerate(keys)}
    first, last = places[keys[0]], places[keys[-1]]
    low, high = min(*now.values(), *then.values(), Decimal(0)), max(*now.values(), *then.values(), Decimal(0))

    def across(key: str) -> str:
        return f"{LEFT + WIDTH * (places[key] - first) / (last - first or 1):.1f}"

    def down(figure: Decimal) -> str:
        return f"{TOP + HEIGHT * (high - figure) / (high - low or 1):.1f}"

    def line(series: dict[str, Decimal]) -> list[Point]:
        return [
            Point(across(key), down(series[key]), f"{along.show(key)}: {show_number(series[key], column.type)}")
            for key in keys
            if key in series
        ]

    labels: list[Point] = []
    for key in keys:
        if not labels or float(across(key)) - float(labels[-1].x) > WIDTH / MOST_LABELS:
            labels.append(Point(across(key), str(TOP + HEIGHT + 20), along.show(key)[:14]))
    levels = [Point(str(LEFT), down(f), show_number(f, column.type)) for f in (low, (low + high) / 2, high)]
    return {
        "lines": [("then", line(then)), ("now", line(now))],
        "has_then": bool(then),
        "labels": labels,
        "levels": levels,
    }
