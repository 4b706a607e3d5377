"""Times each request for the access log and the metrics. Neither learns who asked, or for which client."""

import logging
import time

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponseBase

from ratebook.monitoring import metrics
from ratebook.serving.content_policy import Handler

METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}
access_log = logging.getLogger("ratebook.access_log")


def time_requests(get_response: Handler) -> Handler:
    if not settings.RATEBOOK_ACCESS_LOG and not settings.RATEBOOK_METRICS_TOKEN:
        raise MiddlewareNotUsed

    def middleware(request: HttpRequest) -> HttpResponseBase:
        started = time.perf_counter()
        response = get_response(request)
        seconds = time.perf_counter() - started
        method = request.method if request.method in METHODS else "OTHER"
        route = _route_of(request)
        if settings.RATEBOOK_ACCESS_LOG:
            access_log.info("%s %s %d %.0fms", method, route, response.status_code, seconds * 1000)
        if settings.RATEBOOK_METRICS_TOKEN:
            metrics.count_request(method, route, response.status_code, seconds)
        return response

    return middleware


def _route_of(request: HttpRequest) -> str:
    """The route's pattern. The address itself may hold a client's answers, or a quote's or an invitation's key."""
    if request.resolver_match:
        return "/" + request.resolver_match.route
    return "/static/" if request.path.startswith("/static/") else "-"
