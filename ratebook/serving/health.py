"""The health check that a load balancer polls."""

from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse

from manual.models import Edition


def healthz(request: HttpRequest) -> JsonResponse:
    """Healthy means that the database answers and is set up."""
    try:
        Edition.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "the database does not answer"}, status=503)
    return JsonResponse({"status": "ok"})
