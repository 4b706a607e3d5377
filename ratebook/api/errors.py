"""Every error under /api/ is JSON, with its cause in words as `detail`."""

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponseBase, JsonResponse
from ninja import NinjaAPI
from ninja.errors import ValidationError

from calculator.engine import PlanError
from manual.editions import NotFound
from manual.search.typed import BadQuery
from ratebook.serving.content_policy import Handler
from ratebook.serving.errors import is_api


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
    """django-ninja answers a wrong method in plain text."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        if response.status_code != 405 or not is_api(request):
            return response
        error = _error(f"This route takes {response.get('Allow')}, not {request.method}.", 405)
        error["Allow"] = response.get("Allow", "")
        return error

    return middleware
