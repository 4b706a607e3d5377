"""Lets API tokens in, keeps visitors out when the site requires login, and sends htmx to the login page."""

from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import reverse
from django.utils.cache import patch_cache_control

from manual.editions import manuals_for
from ratebook.models import ApiToken
from ratebook.serving.content_policy import Handler
from ratebook.serving.errors import error_page, is_api


def gate(get_response: Handler) -> Handler:
    logins = (reverse("login"), reverse("admin:login"))
    open_pages = ("logout", "healthz", "readyz", "metrics", "brand-stylesheet", "brand-logo")
    always_open = {*logins, reverse("login").rstrip("/"), *map(reverse, open_pages)}

    def middleware(request: HttpRequest) -> HttpResponseBase:
        refusal = _check_api(request) if is_api(request) else None
        is_a_door = request.path in always_open or request.path.startswith(logins[0])
        guarded = settings.RATEBOOK_REQUIRE_LOGIN and not is_a_door
        if refusal is None and guarded and not request.user.is_authenticated:
            refusal = _turn_away(request)
        response = refusal or get_response(request)
        if guarded or _is_for_an_account(request, response):
            patch_cache_control(response, private=True)
        if response.status_code >= 300 and "HTTP_HX_REQUEST" in request.META:
            return _follow_with_page(request, response, logins)
        return response

    return middleware


def _is_for_an_account(request: HttpRequest, response: HttpResponseBase) -> bool:
    """It may hold a manual that is not open to all, so no proxy may keep it for others."""
    has_credentials = settings.SESSION_COOKIE_NAME in request.COOKIES or "HTTP_AUTHORIZATION" in request.META
    return has_credentials and not response.has_header("Cache-Control")


def _check_api(request: HttpRequest) -> HttpResponse | None:
    scheme, _, secret = request.META.get("HTTP_AUTHORIZATION", "").partition(" ")
    if scheme.lower() == "bearer":
        user = ApiToken.user_of(secret.strip())
        if user is None:
            return _unauthorized(request, "This API token is unknown or revoked, or its account is inactive.")
        request.user = user
    elif request.method == "POST" and _from_another_site(request) and request.user.is_authenticated:
        # The API takes no CSRF token, so another site's page must not borrow a signed-in browser.
        return error_page(request, 403, "Not allowed", "Another site may not use your sign-in. Send an API token.")
    return None


def _from_another_site(request: HttpRequest) -> bool:
    origin = request.META.get("HTTP_ORIGIN")
    return origin not in (None, settings.RATEBOOK_URL, f"{request.scheme}://{request.get_host()}")


def _unauthorized(request: HttpRequest, cause: str) -> HttpResponse:
    response = error_page(request, 401, "Sign in", cause)
    response["WWW-Authenticate"] = "Bearer"
    return response


def _turn_away(request: HttpRequest) -> HttpResponse:
    if is_api(request):
        return _unauthorized(request, "This site requires login. Send the header Authorization: Bearer YOUR-API-TOKEN")
    return redirect_to_login(request.get_full_path())


def _follow_with_page(request: HttpRequest, response: HttpResponseBase, logins: tuple[str, ...]) -> HttpResponseBase:
    """Left alone, htmx would swap the login form into the page, and login would lead back to a bare fragment."""
    if response.get("Location", "").partition("?")[0] in logins:
        response = HttpResponse("Sign in to go on.", content_type="text/plain", status=401)
    elif not _may_need_login(request, response):
        return response
    try:
        page = urlsplit(request.META.get("HTTP_HX_CURRENT_URL", ""))._replace(scheme="", netloc="").geturl()
    except ValueError:
        page = ""
    response["HX-Redirect"] = redirect_to_login(page or request.get_full_path())["Location"]
    return response


def _may_need_login(request: HttpRequest, response: HttpResponseBase) -> bool:
    """A draft, or a manual that is not open to all, becomes a 404 when its reader's login expires."""
    if response.status_code != 404 or request.user.is_authenticated:
        return False
    manual = request.resolver_match.kwargs.get("manual") if request.resolver_match else None
    is_open = any(visible.manual.slug == manual for visible in manuals_for(request.user))
    return "edition" in request.GET or (manual is not None and not is_open)
