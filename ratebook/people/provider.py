"""Sign-in through an OpenID Connect provider: which account it opens, and the roles that its groups give."""

import logging
from collections.abc import Callable
from typing import Any

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialAccount
from allauth.socialaccount.providers.openid_connect import views
from allauth.utils import generate_unique_username
from django.conf import settings
from django.contrib.auth.models import Group, User
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from requests import RequestException

from manual.brokerages.models import Brokerage, Membership
from manual.staff_groups import EDITORS, PUBLISHERS
from ratebook.models import digest_of
from ratebook.people.environment import Provider
from ratebook.serving.errors import error_page

STAFF_GROUPS = {"editors": EDITORS, "publishers": PUBLISHERS}
logger = logging.getLogger(__name__)


def start(request: HttpRequest, provider_id: str) -> HttpResponse:
    return _through(views.login, request, provider_id)


def callback(request: HttpRequest, provider_id: str) -> HttpResponse:
    return _through(views.callback, request, provider_id)


def _through(view: Callable[..., HttpResponse], request: HttpRequest, provider_id: str) -> HttpResponse:
    # allauth would also tie a provider's identity to whoever is signed in, if the address asked for that.
    if settings.RATEBOOK_PROVIDER is None or "process" in request.GET or "process" in request.POST:
        raise Http404
    try:
        return view(request, provider_id)
    except RequestException as error:
        logger.error("The sign-in provider does not answer: %s", error)
        return error_page(request, 503, "Sign-in is not available", "The sign-in provider does not answer. Try again.")


class ProviderAdapter(DefaultSocialAccountAdapter):
    def populate_user(self, request: HttpRequest, sociallogin: Any, data: dict[str, Any]) -> Any:
        """An identity is the issuer's and the subject together: a later provider may reuse a subject."""
        sociallogin.account.uid = digest_of(f"{_provider().issuer} {sociallogin.account.uid}")
        return super().populate_user(request, sociallogin, data)

    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        """Finds or makes the account itself, so allauth never matches an address or shows a sign-up form."""
        groups = _groups_in(sociallogin.account.extra_data)
        is_admitted = _is_admitted(groups)
        with transaction.atomic():
            if is_admitted and not sociallogin.is_existing:
                sociallogin.connect(request, _account_for(sociallogin))
            if sociallogin.is_existing:
                _give_roles(sociallogin.user, groups)
                _give_brokerage(sociallogin.user, groups)
        if not is_admitted or not sociallogin.user.is_active:
            cause = "The provider knows you, but this site is not open to you. Ask the site's administrator."
            raise ImmediateHttpResponse(error_page(request, 403, "Not allowed", cause))

    def on_authentication_error(
        self, request: HttpRequest, provider: Any, error: Any = None, exception: Any = None, extra_context: Any = None
    ) -> None:
        if exception:
            logger.warning("A sign-in through the provider failed: %s", exception)
        cause = "The provider did not sign you in, or the attempt took too long. Try again."
        raise ImmediateHttpResponse(error_page(request, 401, "You are not signed in", cause))


def _provider() -> Provider:
    assert settings.RATEBOOK_PROVIDER is not None  # `_through` has seen to it
    return settings.RATEBOOK_PROVIDER


def _groups_in(answer: dict[str, Any]) -> set[str]:
    """Some providers put the groups only in the ID token, and some inside another claim."""
    found: set[str] = set()
    name = _provider().groups_claim
    for claims in (answer.get("id_token") or {}, answer.get("userinfo") or {}):
        value = claims.get(name)
        if value is None:
            value = claims
            for step in name.split("."):
                value = value.get(step) if isinstance(value, dict) else None
        found.update(group for group in (value if isinstance(value, list) else [value]) if isinstance(group, str))
    return found - {""}


def _is_admitted(groups: set[str]) -> bool:
    roles = _provider().roles
    if "brokers" not in roles:
        return True
    return any(groups & given for given in roles.values()) or _brokerages_of(groups).exists()


def _brokerages_of(groups: set[str]) -> Any:
    return Brokerage.objects.filter(provider_group__in=groups)


def _account_for(sociallogin: Any) -> User:
    """An existing account only if both sides vouch for the address. Otherwise a new one, with no password."""
    verified = next((address.email.lower() for address in sociallogin.email_addresses if address.verified), "")
    holders = list(User.objects.filter(email__iexact=verified)) if verified else []
    if len(holders) == 1 and _may_be_joined(holders[0]):
        return holders[0]
    user: User = sociallogin.user
    user.email = "" if holders else verified
    is_free = bool(user.email) and len(user.email) <= 150 and not User.objects.filter(username__iexact=user.email)
    names = [name.partition("@")[0] for name in (user.username, verified, user.first_name, "user") if name]
    user.username = user.email if is_free else generate_unique_username(names)
    user.first_name, user.last_name = user.first_name[:150], user.last_name[:150]
    user.set_unusable_password()
    return user


def _may_be_joined(user: User) -> bool:
    """Not one made from an invitation that was passed on by hand: its inviter could have made it, and waited."""
    unconfirmed = user.emailaddress_set.filter(email__iexact=user.email, verified=False)  # type: ignore[attr-defined]
    return not unconfirmed.exists() and not SocialAccount.objects.filter(user=user).exists()


def _give_roles(user: User, groups: set[str]) -> None:
    """A role that the settings map follows the provider at each sign-in. The others are the administrator's."""
    roles = _provider().roles
    if not roles.keys() - {"brokers"}:
        return
    for role, name in STAFF_GROUPS.items():
        if role in roles:
            change = user.groups.add if groups & roles[role] else user.groups.remove
            change(*Group.objects.filter(name=name))
    if "administrators" in roles:
        user.is_superuser = bool(groups & roles["administrators"])
    has_rights = user.groups.filter(permissions__isnull=False).exists() or user.user_permissions.exists()
    user.is_staff = user.is_superuser or has_rights
    user.save(update_fields=["is_superuser", "is_staff"])


def _give_brokerage(user: User, groups: set[str]) -> None:
    theirs = _brokerages_of(groups)
    Membership.objects.filter(user=user).exclude(brokerage__provider_group="").exclude(brokerage__in=theirs).delete()
    if brokerage := theirs.first():
        Membership.objects.get_or_create(user=user, defaults={"brokerage": brokerage})
