"""The staff page that makes a table from a part of a PDF's page, where the import saw none."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from manual.admin.editions.pages import edition_page
from manual.importing.limits import DocumentError
from manual.importing.pdf.child import in_child
from manual.models import Section
from manual.reading import Reading
from manual.sources import mending
from manual.sources.models import SourceDocument
from manual.sources.records import Region
from manual.sources.region_form import picture_of, regions_in

MARGIN = 0.05  # of the page, so that each edge can be taken hold of
LONGEST_TITLE = 200


def missed_table_page(request: HttpRequest, reading: Reading, document: SourceDocument) -> HttpResponse:
    if not mending.may_add(request.user, reading.edition):
        raise PermissionDenied("Only a draft can be given a table.")
    sent = request.POST
    try:
        region = _whole_page(document, request.GET["page"])
    except DocumentError as error:
        messages.error(request, str(error))
        return redirect(request.path)
    sections = [node.section for node in reading.content.nodes.values()]
    if request.method == "POST":
        try:
            [region] = regions_in(sent, [region])
            section = next((each for each in sections if each.slug == sent.get("section")), None)
            slug = _add(reading, document, region, " ".join(sent.get("title", "").replace("\0", "").split()), section)
        except DocumentError as error:
            messages.error(request, str(error))
        else:
            advice = f" If “{section.title}” also holds its figures as text, delete them there." if section else ""
            messages.success(request, f"The table is made. Compare it with the page.{advice}")
            return redirect(f"{request.path}?table={slug}")
    context = {
        "picture": picture_of(reading, document.digest, region, whole_page=True),
        "sections": sections,
        "chosen": sent.get("section", _section_at(sections, document, region.page)),
        "typed_title": sent.get("title", ""),
    }
    title = f"Make a table from page {region.page}"
    return edition_page(request, reading, "admin/sources/missed_table.html", title, **context)


def _whole_page(document: SourceDocument, typed: str) -> Region:
    last = len(document.figures)
    if typed not in map(str, range(1, last + 1)):
        raise DocumentError(f"Give a page from 1 to {last:,}.")
    width, height = in_child("size", bytes(document.data), int(typed))
    left, top = round(width * MARGIN), round(height * MARGIN)
    box = (left, top, round(width) - left, round(height) - top)
    return Region(page=int(typed), page_size=(width, height), box=box, boundaries=[], heading_rows=0)


def _section_at(sections: list[Section], document: SourceDocument, page: int) -> str:
    """The slug of the last section that starts on this page or before it."""
    own = [each for each in sections if each.source and each.source.get("document") == document.digest]
    return next((each.slug for each in reversed(own) if each.source["pages"][0] <= page), "")


def _add(reading: Reading, document: SourceDocument, region: Region, title: str, section: Section | None) -> str:
    if not 0 < len(title) <= LONGEST_TITLE:
        raise DocumentError(f"Title: give one of at most {LONGEST_TITLE} characters.")
    read = mending.read_from(document, [region], title, is_new=True)
    with transaction.atomic():
        slug = mending.add_table(reading.edition, title, read)
        if section:
            stored = Section.objects.get(pk=section.pk)  # the content's own is shared between requests
            stored.body = f"{stored.body}\n\n{mending.embed_of(slug)}".strip()
            stored.save()
    return slug
