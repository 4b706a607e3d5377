"""Reads settings from the environment. A bad value stops the command with the variable's name."""

import os
import re
from typing import Any
from urllib.parse import SplitResult, urlsplit
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import dj_database_url

KNOWN = (
    "RATEBOOK_ACCESS_LOG",
    "RATEBOOK_BUNDLED_MANUALS",
    "RATEBOOK_HOME",
    "RATEBOOK_HOSTS",
    "RATEBOOK_MAIL_FROM",
    "RATEBOOK_MAIL_URL",
    "RATEBOOK_METRICS_TOKEN",
    "RATEBOOK_OIDC_ADMINISTRATORS",
    "RATEBOOK_OIDC_BROKERS",
    "RATEBOOK_OIDC_CLIENT_ID",
    "RATEBOOK_OIDC_CLIENT_SECRET",
    "RATEBOOK_OIDC_EDITORS",
    "RATEBOOK_OIDC_GROUPS_CLAIM",
    "RATEBOOK_OIDC_ISSUER",
    "RATEBOOK_OIDC_NAME",
    "RATEBOOK_OIDC_PUBLISHERS",
    "RATEBOOK_OIDC_SCOPES",
    "RATEBOOK_PRINT_AHEAD",
    "RATEBOOK_PROXIES",
    "RATEBOOK_REQUIRE_LOGIN",
    "RATEBOOK_SECRET_KEY",
    "RATEBOOK_TIME_ZONE",
    "RATEBOOK_URL",
    "RATEBOOK_WORKER",
)
HOST = re.compile(r"\*|\.?[a-z0-9-]+(\.[a-z0-9-]+)*|\[[0-9a-f:.]+\]")
SHORTEST_KEY = 50
SHORTEST_TOKEN = 16
CONNECT_SECONDS = 10


class BadSetting(Exception):
    pass


def text(name: str) -> str:
    return os.environ.get(name, "").strip()


def words(name: str) -> list[str]:
    return text(name).lower().replace(",", " ").split()


def refuse(name: str, wanted: str) -> BadSetting:
    return BadSetting(f"{name} is “{text(name)}”, but it must be {wanted}.")


def unknown_names() -> list[str]:
    return sorted(name for name in os.environ if name.startswith("RATEBOOK_") and name not in KNOWN)


def switch(name: str, default: bool = False) -> bool:
    if not text(name):
        return default
    if text(name).lower() in ("1", "true", "yes", "on"):
        return True
    if text(name).lower() in ("0", "false", "no", "off"):
        return False
    raise refuse(name, "true or false")


def count(name: str, default: int) -> int:
    if not re.fullmatch(r"[0-9]?", text(name)):
        raise refuse(name, "a number from 0 to 9")
    return int(text(name) or default)


def hosts(name: str) -> list[str]:
    if not all(HOST.fullmatch(host) for host in words(name)):
        raise refuse(name, "host names with commas between them and no scheme or port, such as rates.example.com")
    return words(name)


def site_url(name: str) -> SplitResult | None:
    if not text(name):
        return None
    found = re.fullmatch(r"(https?)://([^*/]+?)(?::([0-9]{1,5}))?/?", text(name).lower())
    if not found or not HOST.fullmatch(found[2]) or found[2].startswith(".") or int(found[3] or 0) > 65535:
        raise refuse(name, "the site's address with no path, such as https://rates.example.com")
    scheme, host, port = found.groups()
    usual = port in (None, "443" if scheme == "https" else "80")  # browsers leave these out of an origin
    return urlsplit(f"{scheme}://{host}" if usual else f"{scheme}://{host}:{port}")


def time_zone(name: str, default: str) -> str:
    try:
        return ZoneInfo(text(name) or default).key
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise refuse(name, "a time zone's name, such as America/Edmonton") from None


def chosen(name: str, choices: list[str]) -> list[str]:
    if words(name) in ([], ["all"]):
        return choices
    if words(name) != ["none"] and not set(words(name)) <= set(choices):
        raise refuse(name, f"all, none or some of: {', '.join(choices)}")
    return [choice for choice in choices if choice in words(name)]


def secret(name: str) -> str:
    if text(name) and (len(text(name)) < SHORTEST_KEY or len(set(text(name))) < 5):
        raise BadSetting(f"{name} must be at least {SHORTEST_KEY} random characters. Unset it to have one made.")
    return text(name)


def token(name: str) -> str:
    if 0 < len(text(name)) < SHORTEST_TOKEN:
        raise BadSetting(f"{name} must be at least {SHORTEST_TOKEN} random characters.")
    return text(name)


def postgresql(name: str) -> dict[str, Any] | None:
    if not text(name):
        return None
    # The value holds a password, so the message never repeats it.
    fault = BadSetting(
        f"{name} must look like postgresql://USER:PASSWORD@HOST:5432/DATABASE, with any of @ : / ? # in the password "
        "percent-encoded. Unset it to use SQLite in the data folder."
    )
    try:
        database = dict(dj_database_url.parse(text(name), conn_max_age=600, conn_health_checks=True))
    except ValueError:
        raise fault from None
    if database.get("ENGINE") != "django.db.backends.postgresql" or not database.get("NAME"):
        raise fault
    options: Any = database.get("OPTIONS", {})
    return database | {"OPTIONS": {"connect_timeout": CONNECT_SECONDS} | options}
