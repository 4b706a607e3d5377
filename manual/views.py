"""The home page, a manual's contents, its sections and its errata."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.text import slugify

from cells.spellings import quoted
from manual.editions import NotFound, sees_drafts, visible_manuals
from manual.reading import Reading, reading_of
from manual.text.rendering import SectionHtml


def home(request: HttpRequest) -> HttpResponse:
    readings = [Reading(visible, visible.default()) for visible in visible_manuals(drafts=sees_drafts(request.user))]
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
    }
    return render(request, "manual/section.html", context)


def errata(request: HttpRequest, manual: str) -> HttpResponse:
    reading = reading_of(request, manual)
    content, links = reading.content, reading.links
    subjects = []
    for slug, node in content.nodes.items():
        notes = content.section_notes(node.section)
        places = [(note, note.heading, links.section(f"{slug}#{slugify(note.heading)}")) for note in notes]
        subjects.append((node.section.title, links.section(slug), places))
    for slug, grid in content.grids.items():
        rows = [(note, grid.find_stored(note.row)) for note in content.table_notes(slug)]
        places = [
            (n, grid.describe_keys(row), links.cell(grid, row, n.column)) if row else (n, "", "") for n, row in rows
        ]
        subjects.append((grid.title, links.table(slug), places))
    return render(request, "manual/errata.html", {"reading": reading, "subjects": [s for s in subjects if s[2]]})
