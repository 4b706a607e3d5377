"""The pages on which staff look an edition over: its overview and its checks."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from manual import registry
from manual.admin.editions_pages import edition_page
from manual.admin.navigation import admin_url, part_admins, parts_url
from manual.checks import Fault, check_edition
from manual.reading import Reading


def review_of(reading: Reading) -> dict[str, Any]:
    """What to look at before publishing."""
    faults = check_edition(reading.content)
    errors = sum(fault.is_error for fault in faults)
    return {
        "errors": errors,
        "warnings": len(faults) - errors,
        "moved": sum(fault.example is not None for fault in faults),
        "previous": reading.shelf.previous(reading.edition),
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
    context = review_of(reading) | {"parts": parts}
    return edition_page(request, reading, "admin/editions/overview.html", edition.title, **context)


def checks_page(request: HttpRequest, reading: Reading) -> HttpResponse:
    places = {
        (each.opts.model_name, slug): (title, admin_url(each.model, "change", pk))
        for each in part_admins()
        if hasattr(each.model, "slug")
        for pk, slug, title in each.model.objects.filter(edition=reading.edition).values_list("pk", "slug", "title")
    }
    context = review_of(reading)
    faults = [
        (fault, *places.get((fault.part, fault.slug), (fault.slug, "")), _cell_url(reading, fault))
        for fault in check_edition(reading.content)
    ]
    return edition_page(request, reading, "admin/editions/checks.html", "Checks", faults=faults, **context)


def _cell_url(reading: Reading, fault: Fault) -> str:
    if fault.cell is None:
        return ""
    grid = reading.content.grids[fault.slug]
    return reading.links.cell(grid, grid.anchors[fault.cell[0]], fault.cell[1])
