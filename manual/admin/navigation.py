"""Where a staff page stands: manual, then edition, then its parts."""

from collections.abc import Collection
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse

from manual.links import Links
from manual.models import Edition

Crumb = tuple[str, str]  # label, URL


def edition_url(edition: Edition) -> str:
    return admin_url(Edition, "change", edition.pk)


def admin_url(model: Any, action: str, *args: Any) -> str:
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_{action}", args=args)


def parts_url(model: Any, edition: Edition, action: str = "changelist") -> str:
    """An edition's list of sections, tables, plans or notes; or with "add", the form for a new one."""
    return f"{admin_url(model, action)}?edition={edition.pk}"


def part_admins() -> list[Any]:
    admins = (each for each in admin.site._registry.values() if hasattr(each, "tab_position"))
    return sorted(admins, key=lambda each: each.tab_position)


def part_links(edition: Edition, parts: Collection[tuple[str, str]]) -> list[Crumb]:
    """Links to the forms of some (kind, slug) pairs."""
    links = []
    for each in part_admins():
        if slugs := [slug for kind, slug in parts if kind == each.opts.model_name]:
            for pk, title in each.model.objects.filter(edition=edition, slug__in=slugs).values_list("pk", "title"):
                links.append((f"{each.opts.verbose_name.capitalize()} “{title}”", admin_url(each.model, "change", pk)))
    return links


def edition_context(request: HttpRequest, edition: Edition, *crumbs: Crumb) -> dict[str, Any]:
    """Gives any template that extends admin/base_site.html the edition's breadcrumbs, tabs and draft notice."""
    tabs = [("Overview", edition_url(edition))]
    for each in part_admins():
        if each.has_view_permission(request):
            tabs.append((each.opts.verbose_name_plural.capitalize(), parts_url(each.model, edition)))
    tabs.append(("History", admin_url(Edition, "activity", edition.pk)))
    here = [request.path, crumbs[0][1]] if crumbs else [request.path]
    return {
        "edition": edition,
        "edition_url": edition_url(edition),
        "reading_url": Links(edition, pinned=True).page(),
        "trail": [(str(edition.manual), reverse("admin:index")), (edition.title, edition_url(edition)), *crumbs],
        "tabs": tabs,
        "current_tab": next((url for _, url in tabs if url in here), edition_url(edition)),
    }
