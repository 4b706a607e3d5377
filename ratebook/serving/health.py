"""The health and readiness checks that a load balancer polls."""

import shutil
import tempfile
from pathlib import Path

from django.conf import settings
from django.db import DatabaseError, connection, transaction
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache

from manual.models import Edition
from ratebook.serving import outages

LEAST_FREE_BYTES = 16 * 2**20
TRIAL_BYTES = 2**16


def healthz(request: HttpRequest) -> JsonResponse:
    """Healthy means that the database answers and is set up."""
    try:
        Edition.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": outages.DATABASE_DOWN}, status=503)
    return JsonResponse({"status": "ok"})


@never_cache
def readyz(request: HttpRequest) -> JsonResponse:
    """Ready means that work could be saved too."""
    cause = why_not_ready()
    return JsonResponse({"status": cause or "ok"}, status=503 if cause else 200)


def why_not_ready() -> str:
    try:
        for folder in (settings.RATEBOOK_HOME, tempfile.gettempdir()):
            if not _has_room(Path(folder)):
                return outages.DISK_FULL
        Edition.objects.exists()
        if connection.vendor == "postgresql":  # its disk is not ours to look at
            _try_a_write()
    except OSError as error:
        return outages.outage_behind(error) or outages.DISK_FAULT
    except DatabaseError as error:
        return outages.outage_behind(error) or outages.DATABASE_DOWN
    return ""


def _has_room(folder: Path) -> bool:
    with tempfile.TemporaryFile(dir=folder) as trial:  # a quota does not show in the free space
        trial.write(bytes(TRIAL_BYTES))
    return shutil.disk_usage(folder).free >= LEAST_FREE_BYTES


def _try_a_write() -> None:
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("INSERT INTO ratebook_cache VALUES (pg_backend_pid()::text, '', %s)", [timezone.now()])
        transaction.set_rollback(True)
