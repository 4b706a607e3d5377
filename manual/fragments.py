"""One URL serves a page and the part of it that htmx replaces."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import patch_vary_headers


def page_or_part(request: HttpRequest, page: str, part: str, context: dict[str, Any]) -> HttpResponse:
    """A `fault` in the context makes a page a 400. A part stays a 200, or htmx would not show the fault."""
    partial = request.headers.get("HX-Request") == "true"
    status = 400 if context.get("fault") and not partial else 200
    response = render(request, part if partial else page, context, status=status)
    patch_vary_headers(response, ["HX-Request"])
    return response
