"""Reads the mail server and the sign-in provider from the environment."""

from dataclasses import dataclass
from email.utils import parseaddr
from typing import Any
from urllib.parse import unquote, urlsplit

from ratebook.environment import BadSetting, refuse, text

MAIL_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}
PROVIDER_ID = "provider"
ROLES = ("brokers", "editors", "publishers", "administrators")
LOOPBACK = ("127.0.0.1", "localhost", "::1")


@dataclass(frozen=True)
class MailServer:
    host: str
    port: int
    user: str
    password: str
    starttls: bool
    tls_at_once: bool
    sender: str


def mail_server(*, can_link_safely: bool) -> MailServer | None:
    if not text("RATEBOOK_MAIL_URL"):
        return None
    # The value may hold a password, so the message never repeats it.
    fault = BadSetting(
        "RATEBOOK_MAIL_URL must look like smtp+starttls://USER:PASSWORD@HOST:587, smtps://USER:PASSWORD@HOST or "
        "smtp://HOST, with any of @ : / ? # in the user or password percent-encoded."
    )
    try:
        url = urlsplit(text("RATEBOOK_MAIL_URL"))
        port = url.port or MAIL_PORTS[url.scheme]
    except (ValueError, KeyError):
        raise fault from None
    if url.scheme not in MAIL_PORTS or not url.hostname or url.path.strip("/") or url.query or url.fragment:
        raise fault
    if url.scheme == "smtp" and url.password and url.hostname not in LOOPBACK:
        raise BadSetting("RATEBOOK_MAIL_URL would send its password unencrypted. Use smtp+starttls:// or smtps://.")
    if "@" not in parseaddr(text("RATEBOOK_MAIL_FROM"))[1]:
        raise refuse("RATEBOOK_MAIL_FROM", "the address that mail comes from, such as rates@example.com")
    if not can_link_safely:
        raise BadSetting("With RATEBOOK_HOSTS=*, a request could steer the links in email. Set RATEBOOK_URL too.")
    return MailServer(
        host=url.hostname,
        port=port,
        user=unquote(url.username or ""),
        password=unquote(url.password or ""),
        starttls=url.scheme == "smtp+starttls",
        tls_at_once=url.scheme == "smtps",
        sender=text("RATEBOOK_MAIL_FROM"),
    )


@dataclass(frozen=True)
class Provider:
    name: str
    issuer: str
    client_id: str
    client_secret: str
    scopes: list[str]
    groups_claim: str
    roles: dict[str, set[str]]  # the provider's groups for each role that the settings map

    def for_allauth(self) -> dict[str, Any]:
        options = {"server_url": self.issuer, "scope": self.scopes, "oauth_pkce_enabled": True}
        app = {"provider_id": PROVIDER_ID, "name": self.name, "client_id": self.client_id, "secret": self.client_secret}
        return {"openid_connect": {"APPS": [app | {"settings": options}]}}


def sign_in_provider() -> Provider | None:
    needed = ["RATEBOOK_OIDC_ISSUER", "RATEBOOK_OIDC_CLIENT_ID", "RATEBOOK_OIDC_CLIENT_SECRET"]
    missing = [name for name in needed if not text(name)]
    if missing == needed:
        return None
    if missing:
        raise BadSetting(f"Sign-in through OpenID Connect also needs {' and '.join(missing)}.")
    issuer = text("RATEBOOK_OIDC_ISSUER").partition("/.well-known/")[0].rstrip("/")
    if not _is_private_line(issuer):
        raise refuse("RATEBOOK_OIDC_ISSUER", "the provider's https:// address")
    roles = {role: _names(f"RATEBOOK_OIDC_{role.upper()}") for role in ROLES}
    return Provider(
        name=text("RATEBOOK_OIDC_NAME") or "your organization",
        issuer=issuer,
        client_id=text("RATEBOOK_OIDC_CLIENT_ID"),
        client_secret=text("RATEBOOK_OIDC_CLIENT_SECRET"),
        scopes=sorted({"openid", "profile", "email", *text("RATEBOOK_OIDC_SCOPES").replace(",", " ").split()}),
        groups_claim=text("RATEBOOK_OIDC_GROUPS_CLAIM") or "groups",
        roles={role: groups for role, groups in roles.items() if groups},
    )


def _is_private_line(address: str) -> bool:
    try:
        url = urlsplit(address)
    except ValueError:
        return False
    return bool(url.hostname) and (url.scheme == "https" or (url.scheme == "http" and url.hostname in LOOPBACK))


def _names(variable: str) -> set[str]:
    return {name.strip() for name in text(variable).split(",")} - {""}
