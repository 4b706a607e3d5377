"""An edition's history: who changed which of its parts, newest first."""

from datetime import datetime, timedelta
from itertools import groupby
from typing import Any, NamedTuple

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from manual.admin.differences import differences
from manual.admin.editions.pages import edition_page
from manual.admin.navigation import admin_url, part_admins
from manual.reading import Reading

PAGE = 20
TOGETHER = timedelta(seconds=1)  # copying or importing adds parts faster than anyone types
SMALLEST_BATCH = 4


class Event(NamedTuple):
    when: datetime
    history_id: int
    kind: str  # + added, ~ changed, - deleted
    user_id: int | None
    admin: Any


@require_safe
def activity_page(request: HttpRequest, reading: Reading) -> HttpResponse:
    events = [
        Event._make((*row, each))
        for each in part_admins()
        if each.has_view_permission(request)
        for row in each.model.history.filter(edition_id=reading.edition.pk).values_list(
            "history_date", "history_id", "history_type", "history_user_id"
        )
    ]
    deleted = "deleted" in request.GET
    if deleted:
        events = [event for event in events if event.kind == "-"]
    events.sort(key=lambda event: (event.when, event.history_id), reverse=True)
    page = Paginator(_batches(events), PAGE).get_page(request.GET.get("page"))
    entries = [_entry(request, batch) for batch in page]
    return edition_page(
        request, reading, "admin/parts/activity.html", "History", page=page, entries=entries, deleted=deleted
    )


def _batches(events: list[Event]) -> list[list[Event]]:
    runs: list[list[Event]] = []
    for event in events:
        last = runs[-1][-1] if runs else None
        if (
            last
            and last.kind == event.kind == "+"
            and last.user_id == event.user_id
            and last.when - event.when < TOGETHER
        ):
            runs[-1].append(event)
        else:
            runs.append([event])
    batches = []
    for run in runs:
        if len(run) >= SMALLEST_BATCH:
            batches.append(run)
        else:
            batches += [[event] for event in run]
    return batches


def _entry(request: HttpRequest, batch: list[Event]) -> dict[str, Any]:
    each = batch[0].admin
    version = each.model.history.select_related("history_user").get(history_id=batch[0].history_id)
    if len(batch) > 1:
        in_order = sorted((event.admin for event in batch), key=lambda admin: admin.tab_position)
        counts = [(admin.opts, len(list(same))) for admin, same in groupby(in_order)]
        words = [f"{n} {opts.verbose_name if n == 1 else opts.verbose_name_plural}" for opts, n in counts]
        return {"version": version, "added": ", ".join(words)}
    name = getattr(version, "title", None) or version.reason
    entry = {"version": version, "kind": each.opts.verbose_name, "name": name}
    if each.model.objects.filter(pk=version.id).exists():
        entry["url"] = admin_url(each.model, "history", version.id)
    elif version.history_type == "-" and version.next_record is None and each.can_revert(request, version.instance):
        entry["restore_url"] = admin_url(each.model, "revert", version.history_id)
    earlier = version.prev_record if version.history_type == "~" else None
    if earlier:
        entry["differences"] = differences(earlier, version)
    return entry
