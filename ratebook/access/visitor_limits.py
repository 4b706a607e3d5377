"""Limits the PDFs and uploads of someone who is not signed in."""

from django.http import HttpRequest, HttpResponseBase

from manual.jobs.pages import STEP
from ratebook.access.usage_limits import Allowance
from ratebook.serving.content_policy import Handler
from ratebook.serving.errors import error_page

PDFS = Allowance("PDFs", most=100, minutes=10)
UPLOADS = Allowance("uploads", most=30, minutes=10)


def limit_visitors(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        is_pdf = request.path.endswith(".pdf")
        is_upload = not is_pdf and _is_upload(request)
        if not (is_pdf or is_upload) or request.user.is_authenticated:
            return get_response(request)
        if is_upload:
            return get_response(request) if UPLOADS.spend(request) else _refusal(request, UPLOADS)
        if PDFS.is_used_up(request):
            return _refusal(request, PDFS)
        response = get_response(request)
        if response.status_code == 202:  # a job, which they ask after until it is done
            PDFS.spend(request, once_for=_document(request))
        elif response.get("Content-Type") == "application/pdf":
            PDFS.spend(request)
        return response

    return middleware


def _is_upload(request: HttpRequest) -> bool:
    """Signing in must stay open to someone who has used up their uploads."""
    is_sign_in = request.path.startswith(("/login/", "/admin/login/"))
    return request.method == "POST" and request.content_type == "multipart/form-data" and not is_sign_in


def _document(request: HttpRequest) -> str:
    return f"{request.path} {sorted(item for item in request.GET.lists() if item[0] != STEP)}"


def _refusal(request: HttpRequest, allowance: Allowance) -> HttpResponseBase:
    cause = f"Without signing in, one address may have {allowance.in_words}. Sign in, or wait a few minutes."
    response = error_page(request, 429, f"Too many {allowance.what}", cause)
    response["Retry-After"] = 60 * allowance.minutes
    return response
