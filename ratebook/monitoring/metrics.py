"""The Prometheus metrics, at /metrics for whoever has the token."""

import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import DatabaseError
from django.db.models import Count
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache

from manual.jobs.models import JobRun
from ratebook import __version__
from ratebook.serving.health import why_not_ready

SHARED_FOLDER = "PROMETHEUS_MULTIPROC_DIR"
SECONDS = (0.01, 0.025, 0.05, 0.1, 0.2, 0.5, 1, 2.5, 10)
MEMORY = Path("/dev/shm")


def share_among_processes() -> Callable[[], None]:
    """Call it before a server's first request. Gives the function that cleans up.

    prometheus_client reads the variable as it is imported, so this module imports it only when it is needed.
    """
    if not settings.RATEBOOK_METRICS_TOKEN or SHARED_FOLDER in os.environ:
        return lambda: None
    # The counts are mapped files, and on a full disk a write to one would kill the process.
    folder = tempfile.mkdtemp(prefix="ratebook-metrics-", dir=MEMORY if os.access(MEMORY, os.W_OK) else None)
    os.environ[SHARED_FOLDER] = folder
    return lambda: shutil.rmtree(folder, ignore_errors=True)


@cache
def _request_seconds() -> Any:
    from prometheus_client import Histogram

    labels = ["method", "route", "status"]
    return Histogram("ratebook_request_seconds", "Time taken to answer", labels, buckets=SECONDS, registry=None)


def count_request(method: str, route: str, status: int, seconds: float) -> None:
    _request_seconds().labels(method, route, status).observe(seconds)


class SiteCollector:
    """What is read afresh for each scrape."""

    def collect(self) -> Iterator[Any]:
        from prometheus_client.core import GaugeMetricFamily, InfoMetricFamily

        yield InfoMetricFamily("ratebook", "The release", {"version": __version__})
        is_ready = not why_not_ready()
        yield GaugeMetricFamily("ratebook_ready", "1 while /readyz answers 200", int(is_ready))
        try:
            kept = JobRun.objects.values_list("lane", "state").annotate(Count("pk"))
            counts = {(lane, state): count for lane, state, count in kept}
        except DatabaseError:
            return
        jobs = GaugeMetricFamily("ratebook_jobs", "Long jobs of the whole site", labels=["lane", "state"])
        for lane in settings.TASKS["default"]["QUEUES"]:
            for state in ("waiting", "running", "failed"):
                jobs.add_metric([lane, state], counts.get((lane, state), 0))
        yield jobs


@never_cache
def metrics_page(request: HttpRequest) -> HttpResponse:
    if not settings.RATEBOOK_METRICS_TOKEN:
        raise Http404
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not constant_time_compare(token.strip(), settings.RATEBOOK_METRICS_TOKEN):
        cause = "Send the header Authorization: Bearer, with the value of RATEBOOK_METRICS_TOKEN.\n"
        return HttpResponse(cause, "text/plain", status=401, headers={"WWW-Authenticate": "Bearer"})
    from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, generate_latest, multiprocess

    registry: Any = CollectorRegistry()
    registry.register(SiteCollector())
    if SHARED_FOLDER in os.environ:
        multiprocess.MultiProcessCollector(registry)
    else:
        registry.register(_request_seconds())
    return HttpResponse(generate_latest(registry), CONTENT_TYPE_LATEST)
