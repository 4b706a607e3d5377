"""The home page, a manual's contents, its sections and its errata."""

from typing import NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.text import slugify

from cells.grid import Grid
from cells.spellings import quoted
from manual.editions import NotFound, manuals_for
from manual.links import Links
from manual.models import SourceNote
from manual.reading import Reading, reading_of
from manual.sources.views import source_pages
from manual.text.rendering import SectionHtml


def home(request: HttpRequest) -> HttpResponse:
    readings = [Reading(visible, visible.default()) for visible in manuals_for(request.user)]
    return render(request, "manual/home.html", {"readings": readings})


def contents(request: HttpRequest, manual: str) -> HttpResponse:
    return render(request, "manual/contents.html", {"reading": reading_of(request, manual)})


def section(request: HttpRequest, manual: str, slug: str) -> HttpResponse:
    reading = reading_of(request, manual)
    content, links = reading.content, reading.links
    node = content.nodes.get(slug)
    if node is None:
        raise NotFound(f"{reading.edition} has no section {quoted(slug)}.")
    order = [None, *content.nodes.values(), None]
    place = order.index(node)
    context = {
        "reading": reading,
        "node": node,
        "body": content.keep(("html", slug, links.pinned), SectionHtml(content, links, node.section).render),
        "previous": order[place - 1],
        "next": order[place + 1],
        "source_pages": source_pages(request.user, reading, node.section.source),
    }
    return render(request, "manual/section.html", context)


class Erratum(NamedTuple):
    note: SourceNote
    place: str = ""  # the heading or row that it is on
    place_url: str = ""


def errata(request: HttpRequest, manual: str) -> HttpResponse:
    reading = reading_of(request, manual)
    content, links = reading.content, reading.links
    subjects = []
    for slug, node in content.nodes.items():
        if notes := content.section_notes(node.section):
            listed = [Erratum(note, note.heading, links.section(f"{slug}#{slugify(note.heading)}")) for note in notes]
            subjects.append((node.section.title, links.section(slug), listed))
    for slug, grid in content.grids.items():
        if notes := content.table_notes(slug):
            subjects.append((grid.title, links.table(slug), [_table_erratum(links, grid, note) for note in notes]))
    return render(request, "manual/errata.html", {"reading": reading, "subjects": subjects})


def _table_erratum(links: Links, grid: Grid, note: SourceNote) -> Erratum:
    row = grid.find_stored(note.row)
    if not row:
        return Erratum(note)
    return Erratum(note, grid.describe_keys(row), links.cell(grid, row, note.column))
