"""The API's routes for manuals, their editions and their sections."""

from datetime import date
from typing import Any, Literal

from django.http import HttpRequest
from ninja import Field, Router, Schema

from cells.records import did_you_mean
from cells.spellings import quoted
from manual.api.base import EditionName, Error, OfEdition, of_edition
from manual.content import Node
from manual.editions import NotFound, VisibleManual, manual_for, manuals_for
from manual.reading import Reading, reading_of
from manual.text.rendering import SectionHtml

router = Router(tags=["manuals"])


class Edition(Schema):
    slug: str
    title: str
    standing: Literal["current", "future", "superseded", "proposal", "withdrawn", "draft"]
    effective_date: date | None
    renewal_date: date | None = Field(description="When it starts for renewals.")
    note: str
    url: str


class Manual(Schema):
    slug: str
    title: str
    insurer: str
    line: str
    jurisdiction: str
    origin: str
    edition: str = Field(description="The edition that a request gets without naming one.")
    editions: list[Edition]
    url: str


class Manuals(Schema):
    results: list[Manual]


class Editions(Schema):
    results: list[Edition]


class SectionTitle(Schema):
    slug: str
    title: str
    parent: str | None
    url: str


class Sections(OfEdition):
    results: list[SectionTitle] = Field(description="In reading order.")


class Note(Schema):
    printed: str = Field(description="What the source document prints.")
    stored: str = Field(description="What this manual has.")
    reason: str
    heading: str
    row: list[str]
    column: str


class Section(SectionTitle, OfEdition):
    children: list[str]
    markdown: str = Field(description="As stored, with references to cells and tables.")
    html: str = Field(description="With those figures and tables in place.")
    notes: list[Note]


@router.get("/manuals", response=Manuals, summary="List the manuals")
def list_manuals(request: HttpRequest) -> dict[str, Any]:
    return {"results": [_manual(visible) for visible in manuals_for(request.user)]}


@router.get("/manuals/{manual}", response={200: Manual, 404: Error}, summary="Get a manual")
def get_manual(request: HttpRequest, manual: str) -> dict[str, Any]:
    return _manual(manual_for(request.user, manual))


@router.get("/manuals/{manual}/editions", response={200: Editions, 404: Error}, summary="List a manual's editions")
def list_editions(request: HttpRequest, manual: str) -> dict[str, Any]:
    return {"results": get_manual(request, manual)["editions"]}


@router.get("/manuals/{manual}/sections", response={200: Sections, 404: Error}, summary="List the sections")
def list_sections(request: HttpRequest, manual: str, edition: EditionName) -> dict[str, Any]:
    reading = reading_of(request, manual)
    return of_edition(reading) | {"results": [_title(reading, node) for node in reading.content.nodes.values()]}


@router.get("/manuals/{manual}/sections/{section}", response={200: Section, 404: Error}, summary="Get a section")
def get_section(request: HttpRequest, manual: str, section: str, edition: EditionName) -> dict[str, Any]:
    reading = reading_of(request, manual)
    content, links = reading.content, reading.links
    node = content.nodes.get(section)
    if node is None:
        raise NotFound(f"{reading.edition} has no section {quoted(section)}.{did_you_mean(section, content.nodes)}")
    return {
        **of_edition(reading),
        **_title(reading, node),
        "children": [child.section.slug for child in node.children],
        "markdown": node.section.body,
        "html": content.keep(("html", section, links.pinned), SectionHtml(content, links, node.section).render),
        "notes": content.section_notes(node.section),
    }


def _manual(visible: VisibleManual) -> dict[str, Any]:
    reading = Reading(visible, visible.default())
    return {
        **vars(visible.manual),
        "edition": reading.edition.slug,
        "editions": [_edition(Reading(visible, edition)) for edition in visible.editions],
        "url": reading.links.page(),
    }


def _edition(reading: Reading) -> dict[str, Any]:
    return {
        **vars(reading.edition),
        "standing": reading.standing,
        "renewal_date": reading.edition.starts(renewal=True),
        "url": reading.links.page(),
    }


def _title(reading: Reading, node: Node) -> dict[str, Any]:
    section = node.section
    return {
        "slug": section.slug,
        "title": section.title,
        "parent": node.parent.section.slug if node.parent else None,
        "url": reading.links.section(section.slug),
    }
