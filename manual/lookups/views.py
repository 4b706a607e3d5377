"""A table's own page, and the brokers' lookups."""

from typing import Any

from django.http import HttpRequest, HttpResponse

from cells.grid import Grid
from cells.records import did_you_mean
from cells.spellings import quoted
from manual.content import Content
from manual.editions import NotFound
from manual.fragments import page_or_part
from manual.lookups import Asked, Selection, select_lookup
from manual.lookups.answers import Vehicle
from manual.lookups.facts import facts_of
from manual.lookups.lookup_page import LookupPage
from manual.lookups.menus import menus_of
from manual.lookups.rate_groups import group_by_price, is_by_price, price_table
from manual.lookups.table_page import TablePage
from manual.missed_searches.models import record_miss
from manual.models import Table
from manual.reading import LOOKUPS, Reading, reading_of
from manual.search import BadQuery
from manual.sources.views import source_pages
from manual.text import syntax

PROMPTS = {
    Table.Role.CLASSES: "Trade, use or class",
    Table.Role.RATE_GROUPS: "Make, model and series",
    Table.Role.TERRITORIES: "Place or territory",
    Table.Role.ENDORSEMENTS: "Form number or subject",
    Table.Role.CONVICTIONS: "Offence",
}


def table(request: HttpRequest, manual: str, slug: str) -> HttpResponse:
    reading = reading_of(request, manual)
    content = reading.content
    grid = content.grids.get(slug)
    if grid is None:
        raise NotFound(f"{reading.edition} has no table {quoted(slug)}.{did_you_mean(slug, content.grids)}")
    context: dict[str, Any] = {
        "reading": reading,
        "table": content.tables[slug],
        "prompt": "" if grid.across else "Filter the rows",
        "lookup": reading.lookup(grid.role),
        "source_pages": source_pages(request.user, reading, content.tables[slug].source),
        "sections": [content.nodes[home].section for home in syntax.embedding_sections(content).get(slug, [])],
        "notes": [note for note in content.table_notes(slug) if grid.find_stored(note.row) is None],
    }
    try:
        asked = Asked.read(request.GET.dict(), grid.role, facts_of(content))
    except BadQuery as error:
        context |= {"fault": str(error), "menus": menus_of(content, grid, Asked())}
    else:
        anchor = request.GET.get("row")
        wanted = grid.anchors.get(anchor) if anchor else None
        selection = Selection(content, grid, asked)
        context |= {"menus": menus_of(content, grid, asked), "lost": anchor and wanted is None, "asked": asked}
        context |= {"page": TablePage(request, reading.links, selection, wanted), "caveat": selection.caveat}
    return page_or_part(request, "manual/table.html", "manual/_table_rows.html", context)


def lookup(request: HttpRequest, manual: str, role: Table.Role) -> HttpResponse:
    reading = reading_of(request, manual)
    content, grids = reading.content, lookup_tables(reading, role)
    context: dict[str, Any] = {"reading": reading, "title": LOOKUPS[role][1], "prompt": PROMPTS[role]}
    context["role"] = role
    if role == Table.Role.RATE_GROUPS:
        context |= _fact_fields(request, content)
    try:
        asked = Asked.read(request.GET.dict(), role, facts_of(content))
    except BadQuery as error:
        asked, context["fault"] = Asked(), str(error)
    else:
        context |= found_in(request, reading, role, asked)
        is_met = any(page.selection.is_complete for page in context["pages"])
        if asked.words and not is_met and role != Table.Role.RATE_GROUPS:
            record_miss(reading.manual, asked.words)
    context["menus"] = menus_of(content, grids[0], asked) if len(grids) == 1 else []
    return page_or_part(request, "manual/lookup.html", "manual/_lookup_rows.html", context)


def _fact_fields(request: HttpRequest, content: Content) -> dict[str, Any]:
    facts, has_bands = facts_of(content), price_table(content) is not None
    boxes = [(facts.column, "numeric"), (facts.band if has_bands else None, "decimal")]
    return {
        "facts": facts,
        "fact_boxes": [(fact, request.GET.get(fact.name, ""), keypad) for fact, keypad in boxes if fact],
        "fact_switch": facts.band_only if has_bands else None,
    }


def lookup_tables(reading: Reading, role: Table.Role) -> list[Grid]:
    if grids := reading.content.with_role(role):
        return grids
    raise NotFound(f"{reading.edition} has no table of {role.label.lower()}.")


def found_in(request: HttpRequest, reading: Reading, role: str, asked: Asked) -> dict[str, Any]:
    content = reading.content
    selections, first = select_lookup(content, role, asked), content.with_role(role)[0]
    found: dict[str, Any] = {"asked": asked}
    found["referrals"] = Vehicle(asked.year, asked.list_price, asked.heavy).referrals(content)
    fallback = price_table(content) if role == Table.Role.RATE_GROUPS else None
    unlisted = not any(s.ranking and s.ranking.complete and not s.caveat for s in selections)
    if fallback and unlisted and not asked.row and (asked.words or asked.heavy or asked.list_price):
        found["fallback"] = group_by_price(content, fallback, asked.list_price, asked.year)
        found["near"] = any(selection.ranking for selection in selections)
        if not any(selection.ranking and selection.ranking.complete for selection in selections):
            selections.sort(key=lambda selection: not is_by_price(selection.grid))
    elif fallback and asked.words:
        selections = [s for s in selections if not is_by_price(s.grid)]  # a listed vehicle's own row has its group
    found["pages"] = [
        LookupPage(request, reading.links, s, "" if s.grid is first else f"{s.grid.slug}-") for s in selections
    ]
    return found
