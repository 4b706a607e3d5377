"""The “What changed” page and its bulletin."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from manual.changes.bulletin import bulletin_job
from manual.changes.comparison import compare_editions
from manual.editions import NotFound
from manual.jobs import respond
from manual.printing.paper import pdf_response
from manual.reading import Reading, reading_of


def earlier_reading(request: HttpRequest, reading: Reading) -> Reading | None:
    """The edition in `?since=`, or else the one before."""
    slug = request.GET.get("since")
    edition = reading.visible.named(slug) if slug else reading.visible.previous(reading.edition)
    return Reading(reading.visible, edition, named=True) if edition else None


def changes(request: HttpRequest, manual: str) -> HttpResponse:
    reading = reading_of(request, manual)
    since, groups, bulletin_url = earlier_reading(request, reading), [], ""
    if since:
        for kind, heading, found in compare_editions(since.content, reading.content):
            links = [getattr((since if c.state == "removed" else reading).links, kind)(c.slug) for c in found]
            groups.append((kind, heading, list(zip(found, links, strict=True))))
        bulletin_url = reading.links.page(
            "changes/bulletin.pdf", since=since.edition.slug, edition=reading.edition.slug
        )
    context = {"reading": reading, "since": since, "groups": groups, "bulletin_url": bulletin_url}
    return render(request, "manual/changes.html", context)


def bulletin(request: HttpRequest, manual: str) -> HttpResponse:
    reading = reading_of(request, manual)
    since = earlier_reading(request, reading)
    if since is None:
        raise NotFound(f"{reading.edition} has no earlier edition to compare it with.")
    name = f"{manual}-{reading.edition.slug}-changes"
    job = bulletin_job(since.edition, reading.edition)
    return respond(request, job, lambda pdf: pdf_response(pdf, name), title="Bulletin", reading=reading, download=True)
