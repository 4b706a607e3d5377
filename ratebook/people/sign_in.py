"""What the sign-in page offers besides a password."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest


def provider(request: HttpRequest) -> dict[str, Any]:
    """A context processor, since the admin has a sign-in view of its own."""
    return {"provider_name": settings.RATEBOOK_PROVIDER.name if settings.RATEBOOK_PROVIDER else ""}
