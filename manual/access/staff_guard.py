"""Keeps an editor who is limited to some manuals out of the admin pages of the others.

It goes by what the request names, so a new admin page is covered as long as it takes its record as `pk`,
`object_id` or `history_id` under its model's address, or in an `edition` or `manual` field.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from django.apps import apps
from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponseBase

from manual.access.rules import Access
from manual.models import Edition, Manual


class StaffGuard:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        return self.get_response(request)

    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: dict[str, Any]) -> None:
        if not request.path_info.startswith("/admin/"):
            return
        allowed = Access(request.user).limited_to
        if allowed is not None and not set(_manuals_named(request, kwargs)) <= allowed:
            raise PermissionDenied("Your account is limited to other manuals.")


def within_limit(records: QuerySet[Any], user: Any) -> QuerySet[Any]:
    """Those in the manuals that they work on, for a list or a form's choices."""
    allowed, path = Access(user).limited_to, _path_to_manual(records.model)
    if allowed is None or path is None:
        return records
    return records.filter(**{f"{path}__in": allowed})


def _path_to_manual(model: type[Model]) -> str | None:
    if model is Manual:
        return "id"
    fields = {field.name for field in model._meta.fields if field.is_relation}
    if "manual" in fields:
        return "manual_id"
    return "edition__manual_id" if "edition" in fields else None


def _manuals_named(request: HttpRequest, kwargs: dict[str, Any]) -> Iterator[int | None]:
    """None stands for a record of every manual, such as a shared synonym."""
    named: list[tuple[Any, Any]] = []
    for fields in (request.GET, request.POST):
        named += [(Edition, key) for key in fields.getlist("edition")]
        named += [(Manual, key) for key in fields.getlist("manual")]
    model = _model_at(request.path_info)
    if model:
        named += [(model, kwargs[name]) for name in ("pk", "object_id") if name in kwargs]
    for kind, key in named:
        if path := _path_to_manual(kind):
            with suppress(ValueError, ValidationError):  # no record has such a key
                yield from kind._default_manager.filter(pk=key).values_list(path, flat=True)
    if model and "history_id" in kwargs:
        yield from model.history.filter(pk=kwargs["history_id"]).values_list(_path_to_manual(model), flat=True)


def _model_at(path: str) -> Any:
    """A model's pages are under /admin/APP/MODEL/."""
    try:
        app, model = path.split("/")[2:4]
        return apps.get_model(app, model)
    except (ValueError, LookupError):
        return None
