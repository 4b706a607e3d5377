"""Error pages. The API gets the same cause as JSON."""

import sys

from django.conf import settings
from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, JsonResponse
from django.template.loader import render_to_string
from django.urls import reverse

from manual.editions import NotFound
from manual.renamed import new_address
from ratebook.serving.outages import outage_behind, typed_fields

MEGABYTE = 1024 * 1024
TRY_LATER = {"Retry-After": "30", "Cache-Control": "private, no-cache"}
NO_ROUTE = "There is no such route. /api/v1/docs lists them; none ends in a slash."


def is_api(request: HttpRequest) -> bool:
    """The API's reference is a page for people, though it stands under /api/."""
    return request.path.startswith("/api/") and request.path.rstrip("/") != reverse("api:openapi-view").rstrip("/")


def error_page(request: HttpRequest, status: int, title: str, cause: str, *, account: bool = True) -> HttpResponse:
    """Without `account` it reads no session, so it works when the database does not."""
    if is_api(request):
        return JsonResponse({"detail": cause}, status=status)
    context = {"title": title, "cause": cause, "bare": not account}
    return HttpResponse(render_to_string("error.html", context, request if account else None), status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    status, cause = 400, "The request could not be read. Go back and try again."
    if isinstance(exception, DisallowedHost):
        cause = "This site does not answer to this host name. Its administrator can add it to RATEBOOK_HOSTS."
    elif isinstance(exception, RequestDataTooBig):
        most = settings.DATA_UPLOAD_MAX_MEMORY_SIZE / MEGABYTE
        status, cause = 413, f"That is more than {most:g} MB of text, so nothing was saved. Go back and shorten it."
    elif isinstance(exception, TooManyFieldsSent):
        cause = f"The request has more than {settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,} fields, so nothing was saved."
    return error_page(request, status, "Request refused", cause, account=False)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    cause = (
        "Nothing was saved. This happens if you signed in or out after opening the form, or if cookies are off.\n"
        "Go back, copy anything that you typed, reload the page and send it again."
    )
    if reason.startswith(("Origin checking", "Referer checking")):
        cause = (
            "The form came from an address that is not this site's, so nothing was saved.\n"
            "If the site is behind a proxy, its administrator must set RATEBOOK_URL to the address in your browser."
        )
    response = error_page(request, 403, "The form was not accepted", cause)
    if "HTTP_HX_REQUEST" in request.META and not request.user.is_authenticated:
        response["HX-Refresh"] = "true"  # the page itself then asks for a login, if it needs one
    return response


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(request, 403, "Not allowed", str(exception) or "Your account may not do this.")


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    moved_to = new_address(request)
    if moved_to:
        return HttpResponseRedirect(moved_to)
    unknown = NO_ROUTE if is_api(request) else "There is no page at this address."
    return error_page(request, 404, "Not found", str(exception) if isinstance(exception, NotFound) else unknown)


def too_many_requests(request: HttpRequest) -> HttpResponse:
    return error_page(request, 429, "Too many requests", "You have asked for this too often. Try again in an hour.")


def server_error(request: HttpRequest) -> HttpResponse:
    if outage := outage_behind(sys.exception()):
        return _unavailable(request, outage)
    cause = "The server failed, and the cause is in its log. Try again; if it keeps failing, tell your administrator."
    return error_page(request, 500, "Something went wrong", cause, account=False)


def _unavailable(request: HttpRequest, outage: str) -> HttpResponse:
    cause = f"The site cannot do this just now, because {outage}. If that lasts, tell its administrator."
    if is_api(request):
        return JsonResponse({"detail": cause}, status=503, headers=TRY_LATER)
    context = {"cause": cause, "was_sent": request.method == "POST", "typed": typed_fields(request)}
    return HttpResponse(render_to_string("outage.html", context), status=503, headers=TRY_LATER)
