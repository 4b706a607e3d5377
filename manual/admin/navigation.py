"""Where a staff page stands: manual, then edition, then its parts."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse

from manual.links import Links
from manual.models import Edition

Crumb = tuple[str, str]  # label, URL


def edition_url(edition: Edition) -> str:
    return f"{reverse('admin:index')}manual/edition/{edition.pk}/change/"


def admin_url(model: Any, action: str, *args: Any) -> str:
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_{action}", args=args)


def parts_url(model: Any, edition: Edition, action: str = "changelist") -> str:
    """An edition's list of sections, tables, plans or notes; or with "add", the form for a new one."""
    return f"{admin_url(model, action)}?edition={edition.pk}"


def part_admins() -> list[Any]:
    admins = (each for each in admin.site._registry.values() if hasattr(each, "tab_position"))
    return sorted(admins, key=lambda each: each.tab_position)


def edition_context(request: HttpRequest, edition: Edition, *crumbs: Crumb) -> dict[str, Any]:
    """Gives any template that extends admin/base_site.html the edition's breadcrumbs, tabs and draft notice."""
    tabs = [("Overview", edition_url(edition))]
    for each in part_admins():
        if each.has_view_permission(request):
            tabs.append((each.opts.verbose_name_plural.capitalize(), parts_url(each.model, edition)))
    return {
        "edition": edition,
        "edition_url": edition_url(edition),
        "reading_url": Links(edition, pinned=True).page(),
        "trail": [(str(edition.manual), reverse("admin:index")), (edition.title, edition_url(edition)), *crumbs],
        "tabs": tabs,
        "current_tab": crumbs[0][1] if crumbs and crumbs[0][1] in dict(tabs).values() else edition_url(edition),
    }
