"""A page of the PDF that an edition was imported from, for staff, and for readers where the manual allows it."""

from functools import lru_cache
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import patch_cache_control

from manual.access.rules import Access
from manual.editions import NotFound
from manual.importing.limits import DocumentError
from manual.importing.pdf.child import in_child
from manual.reading import Reading, reading_of
from manual.sources.models import SourceDocument

KEPT_PICTURES = 16
NOT_SHOWN = "This edition has no such source page, or does not show its source."


class SourcePage(NamedTuple):
    number: int
    url: str


def may_see_source(user: Any, reading: Reading) -> bool:
    return reading.visible.readership.shows_source or Access(user).works_on(reading.manual.pk)


def page_url(reading: Reading, digest: str, number: int, tail: str = "/") -> str:
    return reading.links.page(f"source/{digest}/{number}{tail}")


def source_pages(user: Any, reading: Reading, source: dict[str, Any] | None) -> list[SourcePage]:
    """Of a section or a table. None are given where the PDF is not on this site, as after loading a folder."""
    if not source or not may_see_source(user, reading):
        return []
    digest = source.get("document", "")
    if not SourceDocument.objects.filter(manual=reading.manual, digest=digest).exists():
        return []
    numbers = source.get("pages") or sorted({region["page"] for region in source["regions"]})
    return [SourcePage(number, page_url(reading, digest, number)) for number in numbers]


def page(request: HttpRequest, manual: str, digest: str, number: int) -> HttpResponse:
    reading = reading_of(request, manual)
    document = _document(request, reading, digest, number)
    neighbours = {"previous": number - 1, "next": number + 1}
    context: dict[str, Any] = {
        name: page_url(reading, digest, other)
        for name, other in neighbours.items()
        if 1 <= other <= len(document.figures)
    }
    context |= {"reading": reading, "document": document, "number": number}
    return render(request, "manual/source_page.html", context | {"picture": page_url(reading, digest, number, ".png")})


def picture(request: HttpRequest, manual: str, digest: str, number: int) -> HttpResponse:
    document = _document(request, reading_of(request, manual), digest, number)
    try:
        response = HttpResponse(_drawn(document.pk, digest, number), content_type="image/png")
    except DocumentError as error:
        raise NotFound(f"This page cannot be drawn. {error}") from None
    patch_cache_control(response, private=True, max_age=3600)
    return response


def _document(request: HttpRequest, reading: Reading, digest: str, number: int) -> SourceDocument:
    """Only one that this edition came from, so that a draft's document stays with the draft."""
    content = reading.content
    sources = [table.source for table in content.tables.values()]
    sources += [node.section.source for node in content.nodes.values()]
    if may_see_source(request.user, reading) and any((source or {}).get("document") == digest for source in sources):
        document = SourceDocument.objects.filter(manual=reading.manual, digest=digest).defer("data").first()
        if document and 1 <= number <= len(document.figures):
            return document
    raise NotFound(NOT_SHOWN)


@lru_cache(KEPT_PICTURES)
def _drawn(key: int, digest: str, number: int) -> bytes:
    return in_child("picture", bytes(SourceDocument.objects.get(pk=key, digest=digest).data), number)
