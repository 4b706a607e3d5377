"""The page where staff pair what an import could not match with the earlier edition, or keep the earlier part."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from manual.actions.base import ActionRefused
from manual.admin.editions.pages import edition_page
from manual.content import Content, content_of
from manual.folders.format import Parts
from manual.folders.parts import parts_of, record_of_table, store_parts, update_table
from manual.importing.earlier_tables import inherit
from manual.models import Edition, Section, Table
from manual.reading import Reading
from manual.sources.mending import embed_of, replace_embed

KEEP = "(keep)"


def _titles(content: Content, kind: str) -> dict[str, str]:
    if kind == "table":
        return {slug: table.title for slug, table in content.tables.items()}
    return {slug: node.section.title for slug, node in content.nodes.items()}


def unmatched(reading: Reading) -> list[dict[str, Any]]:
    """For tables and for sections: the earlier edition's that the draft lacks, and the draft's that are new."""
    earlier, kinds = reading.edition.based_on, []
    for kind in ("table", "section") if earlier and reading.edition.is_draft else ():
        assert earlier is not None
        old, new = _titles(content_of(earlier), kind), _titles(reading.content, kind)
        missing = {slug: title for slug, title in old.items() if slug not in new}
        if missing:
            kinds.append({"kind": kind, "missing": missing, "new": {s: t for s, t in new.items() if s not in old}})
    return kinds


def pairing_page(request: HttpRequest, reading: Reading) -> HttpResponse:
    kinds = unmatched(reading)
    if request.method == "POST":
        if not request.user.has_perms(["manual.change_table", "manual.change_section"]):
            raise PermissionDenied
        try:
            count = _settle(request, reading.edition, kinds)
        except ActionRefused as error:
            messages.error(request, str(error))
        else:
            messages.success(request, f"Paired or kept: {count}.")
            return redirect(request.path)
    context = {"kinds": kinds, "keep": KEEP, "chosen": [f"{name} {value}" for name, value in request.POST.items()]}
    return edition_page(request, reading, "admin/importing/pairing.html", "Pair with the earlier edition", **context)


@transaction.atomic
def _settle(request: HttpRequest, draft: Edition, kinds: list[dict[str, Any]]) -> int:
    if not kinds or draft.based_on is None:
        return 0
    earlier, kept, count = parts_of(draft.based_on), Parts(), 0
    for each in kinds:
        kind, free = each["kind"], dict(each["new"])
        for slug, title in each["missing"].items():
            choice = request.POST.get(f"{kind}.{slug}") or (KEEP if "keep_all" in request.POST else "")
            if choice == KEEP:
                getattr(kept, f"{kind}s")[slug] = getattr(earlier, f"{kind}s")[slug]
            elif free.pop(choice, None):
                (_pair_table if kind == "table" else _pair_section)(draft, choice, slug, earlier)
            elif choice:
                raise ActionRefused(f"What you chose for “{title}” is chosen twice, or is no longer new.")
            count += bool(choice)
    _store_kept(draft, kept)
    return count


def _pair_table(draft: Edition, new_slug: str, slug: str, earlier: Parts) -> None:
    table = Table.objects.get(edition=draft, slug=new_slug)
    replace_embed(table, embed_of(slug))
    table.slug = slug
    update_table(table, *inherit((record_of_table(table), table.rows), earlier.tables[slug]))


def _pair_section(draft: Edition, new_slug: str, slug: str, earlier: Parts) -> None:
    section, was = Section.objects.get(edition=draft, slug=new_slug), earlier.sections[slug]
    section.slug, section.keywords, section.defines = slug, was.keywords, "\n".join(was.defines)
    section.save()


def _store_kept(draft: Edition, kept: Parts) -> None:
    """A section whose parent is not among them goes under the draft's own, if it has that."""
    parents = {slug: record.parent for slug, record in kept.sections.items() if record.parent not in kept.sections}
    for slug in parents:
        kept.sections[slug] = kept.sections[slug].model_copy(update={"parent": ""})
    store_parts(draft, kept)
    for slug, parent in parents.items():
        above = Section.objects.filter(edition=draft, slug=parent).first()
        if above:
            section = Section.objects.get(edition=draft, slug=slug)
            section.parent = above
            section.save()
