"""The brand's stylesheet and logo, and its place in every page's context."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.functional import SimpleLazyObject

from ratebook.branding.colours import tint_of
from ratebook.branding.models import Brand


def brand(request: HttpRequest) -> dict[str, Any]:
    return {"brand": SimpleLazyObject(Brand.current)}


def stylesheet(request: HttpRequest) -> HttpResponse:
    current = Brand.current()
    css = f"html:root {{ --accent: {current.colour}; --accent-wash: {tint_of(current.colour)}; }}\n"
    return _kept(request, current, HttpResponse(css, content_type="text/css"))


def logo(request: HttpRequest) -> HttpResponse:
    current = Brand.current()
    if not current.has_logo:
        raise Http404
    return _kept(request, current, HttpResponse(bytes(current.logo), content_type="image/png"))


def _kept(request: HttpRequest, current: Brand, response: HttpResponse) -> HttpResponse:
    if request.GET.get("v") == str(current.stamp):
        response["Cache-Control"] = "public, max-age=31536000, immutable"
    return response
