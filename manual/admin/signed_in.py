"""Tells a staff page, before it sends a form, that its user is still signed in."""

from django.http import HttpRequest, JsonResponse
from django.middleware.csrf import get_token
from django.views.decorators.http import require_safe


@require_safe
def signed_in(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"token": get_token(request)})
