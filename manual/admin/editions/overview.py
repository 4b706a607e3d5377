"""The pages on which staff look an edition over: its overview and its checks."""

from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from manual import registry
from manual.actions.cautions import descends
from manual.admin.editions.pages import edition_page
from manual.admin.navigation import admin_url, part_admins, parts_url
from manual.approvals.standing import standing_of
from manual.checks import Fault, check_edition
from manual.importing.pairing import unmatched
from manual.models import SourceNote
from manual.reading import Reading

LISTED_FAULTS = 300


def review_of(reading: Reading) -> dict[str, Any]:
    """What to look at before publishing."""
    faults = check_edition(reading.content)
    errors = sum(fault.is_error for fault in faults)
    return {
        "approval": standing_of(reading.edition),
        "errors": errors,
        "warnings": len(faults) - errors,
        "moved": sum(fault.example is not None for fault in faults),
        "previous": reading.visible.previous(reading.edition),
        "changes_url": reading.links.page("changes/"),
        "plan_pages": registry.plans.staff_pages(reading.edition) if reading.content.plans else {},
    }


@require_safe
def overview_page(request: HttpRequest, reading: Reading) -> HttpResponse:
    edition = reading.edition
    parts = [
        (each.opts, each.model.objects.filter(edition=edition).count(), parts_url(each.model, edition))
        for each in part_admins()
        if each.has_view_permission(request)
    ]
    context = review_of(reading) | {"parts": parts, "overtaken_by": _overtaken_by(reading)}
    sources = [table.source for table in reading.content.tables.values() if table.source]
    context["has_pdf"] = bool(sources) or any(node.section.source for node in reading.content.nodes.values())
    context["unconfirmed"] = sum(not source.get("confirmed") for source in sources)
    context["unmatched"] = sum(len(each["missing"]) for each in unmatched(reading))
    return edition_page(request, reading, "admin/editions/overview.html", edition.title, **context)


def _overtaken_by(reading: Reading) -> Reading | None:
    """The latest edition, if it has come out since the draft was started from another."""
    draft, timeline = reading.edition, reading.visible.timeline()
    if draft.is_draft and draft.based_on and timeline and not descends(draft, timeline[-1]):
        return Reading(reading.visible, timeline[-1], named=True)
    return None


class Mend(NamedTuple):
    fault: Fault
    title: str
    url: str  # where it is mended
    cell_url: str  # the cell among its neighbours


def checks_page(request: HttpRequest, reading: Reading) -> HttpResponse:
    places = {
        (each.opts.model_name, slug): (title, each.model, pk)
        for each in part_admins()
        if hasattr(each.model, "slug")
        for pk, slug, title in each.model.objects.filter(edition=reading.edition).values_list("pk", "slug", "title")
    }
    context, mends = review_of(reading), []
    faults = check_edition(reading.content)
    # However many examples one rate change moves, they must not bury the other faults.
    for fault in sorted(faults, key=lambda fault: fault.example is not None)[:LISTED_FAULTS]:
        title, model, pk = places.get((fault.part, fault.slug), (fault.slug, None, None))  # just deleted
        page, *arguments = fault.page or ["change"]
        if page == "source":
            url = f"{reverse('admin:manual_edition_source', args=[reading.edition.pk])}?table={fault.slug}"
        else:
            url = admin_url(model, str(page), pk, *arguments) + _row_filter(reading, fault) if model else ""
        if fault.note:
            url = admin_url(SourceNote, "change", fault.note.pk)
        elif fault.on_spread:
            url = f"{context['plan_pages']['impact']}?{urlencode({'plan': fault.slug, 'book': 'spread'})}"
        url = url if fault.example is None else context["plan_pages"]["examples"]
        mends.append(Mend(fault, title, url, _cell_url(reading, fault)))
    context |= {"faults": mends, "left_out": len(faults) - len(mends), "unreached": {}}
    for note in registry.plans.unreached(reading.content):
        title, model, pk = places.get((note.part, note.slug), (note.slug, None, None))
        url = admin_url(model, str(note.page[0]), pk, *note.page[1:]) if model else ""
        context["unreached"].setdefault(title, []).append((note.message, url))
    context["unreached"] = list(context["unreached"].items())
    return edition_page(request, reading, "admin/editions/checks.html", "Checks", **context)


def _row_filter(reading: Reading, fault: Fault) -> str:
    if fault.cell is None:
        return ""
    grid = reading.content.grids[fault.slug]
    return "?" + urlencode({f"is.{key.name}": grid.anchors[fault.cell[0]].get(key.name, "") for key in grid.keys})


def _cell_url(reading: Reading, fault: Fault) -> str:
    if fault.cell is None:
        return ""
    grid = reading.content.grids[fault.slug]
    return reading.links.cell(grid, grid.anchors[fault.cell[0]], fault.cell[1])
