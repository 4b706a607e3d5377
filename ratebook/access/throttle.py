"""What django-axes needs to throttle sign-in: whose attempt it is, how many it may make, and what it is told."""

from ipaddress import ip_address
from typing import Any

from axes.models import AccessAttempt
from django.conf import settings
from django.db.models import Sum
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from ratebook.serving.errors import error_page

MAX_FAILURES = 5  # for one name from one address
MAX_ADDRESS_FAILURES = 50  # for all names from one address, which a whole office may share


def client_address(request: HttpRequest) -> str | None:
    """Each proxy appends to X-Forwarded-For. Anything before our own proxies' entries is only the client's claim."""
    peer = request.META.get("REMOTE_ADDR", "")
    hops = [*request.META.get("HTTP_X_FORWARDED_FOR", "").split(","), peer]
    trusted = hops[-1 - settings.RATEBOOK_PROXIES :]
    for hop in (trusted[0].strip(), peer):
        # Some load balancers add the client's port.
        for spelling in (hop, hop.rpartition(":")[0].strip("[]")):
            try:
                return str(ip_address(spelling.partition("%")[0]))
            except ValueError:
                continue
    return None


def name_tried(request: HttpRequest, credentials: Any) -> str:
    """An address signs in whatever its capitals, so its spellings share one count."""
    name = (credentials or request.POST).get("username") or ""
    return name.lower() if "@" in name else name


def failure_limit(request: HttpRequest, credentials: Any) -> int:
    recent = AccessAttempt.objects.filter(
        ip_address=client_address(request), attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME
    )
    failures = recent.aggregate(all=Sum("failures_since_start", default=0))["all"]
    return MAX_FAILURES if failures < MAX_ADDRESS_FAILURES else 0


def locked_out(request: HttpRequest, *details: Any) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    cause = (
        f"There were too many wrong passwords, so sign-in is locked for {seconds // 60} minutes.\n"
        "Try again then, or ask an administrator to unlock it now under Failed sign-ins in the admin."
    )
    response = error_page(request, 429, "Sign-in is locked", cause)
    response["Retry-After"] = seconds
    return response
