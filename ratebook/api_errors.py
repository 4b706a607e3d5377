"""Every error under /api/ is JSON, with its cause in words as `detail`."""

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponseBase, JsonResponse
from ninja import NinjaAPI
from ninja.errors import ValidationError

from calculator.engine import PlanError
from manual.editions import NotFound
from manual.search.typed import BadQuery
from ratebook.content_policy import Handler
from ratebook.errors import NO_ROUTE


def _error(detail: str, status: int) -> JsonResponse:
    return JsonResponse({"detail": detail}, status=status)


def explain_errors(api: NinjaAPI) -> None:
    @api.exception_handler(NotFound)
    def not_found(request: HttpRequest, error: NotFound) -> JsonResponse:
        return _error(str(error), 404)

    @api.exception_handler(BadQuery)
    def bad_query(request: HttpRequest, error: BadQuery) -> JsonResponse:
        return _error(str(error), 422)

    @api.exception_handler(PlanError)
    def broken_plan(request: HttpRequest, error: PlanError) -> JsonResponse:
        return _error(f"This calculator needs mending. {error}", 409)

    @api.exception_handler(RequestDataTooBig)
    def too_big(request: HttpRequest, error: RequestDataTooBig) -> JsonResponse:
        return _error(f"A body has at most {settings.DATA_UPLOAD_MAX_MEMORY_SIZE:,} bytes.", 413)

    @api.exception_handler(ValidationError)
    def bad_parameter(request: HttpRequest, error: ValidationError) -> JsonResponse:
        return _error(" ".join(f"{fault['loc'][-1]}: {fault['msg']}." for fault in error.errors), 422)


def json_errors(get_response: Handler) -> Handler:
    """For the errors that arise before a route is reached, or after it has failed."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        status = response.status_code
        if status < 400 or not request.path_info.startswith("/api/") or "json" in response.get("Content-Type", ""):
            return response
        causes = {
            404: NO_ROUTE,
            405: f"This route takes {response.get('Allow')}, not {request.method}.",
        }
        error = _error(causes.get(status, f"{response.reason_phrase}."), status)
        for name, value in response.items():
            if not name.startswith(("Content-Type", "Content-Length", "Content-Encoding")):
                error[name] = value
        return error

    return middleware
