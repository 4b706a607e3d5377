"""Refuses an oversized request by its headers, before any of the body is read."""

from django.http import HttpRequest, HttpResponseBase

from ratebook.serving.content_policy import Handler
from ratebook.serving.errors import MEGABYTE, error_page

# Above the largest upload, so that a file just past its own limit is refused beside its field.
MAX_REQUEST_BYTES = 64 * MEGABYTE
MAX_ADDRESS_BYTES = 8190  # the most that gunicorn allows


def limit_size(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        length = str(request.META.get("CONTENT_LENGTH") or "")
        if length.isdecimal() and (len(length) > 18 or int(length) > MAX_REQUEST_BYTES):
            cause = f"The request is larger than {MAX_REQUEST_BYTES // MEGABYTE} MB, so nothing was saved."
            return error_page(request, 413, "Too large", cause, account=False)
        if not length and "HTTP_TRANSFER_ENCODING" in request.META:  # Django would read it as an empty body
            cause = "Send the body with a Content-Length header, not in chunks."
            return error_page(request, 411, "Request refused", cause, account=False)
        return get_response(request)

    return middleware
