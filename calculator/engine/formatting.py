"""Writes a plan's values for people and for programs."""

import re
from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from cells.figures import Band, plain, show_number
from cells.spellings import long_date

PLACEHOLDER = re.compile(r"\{((?:item\.)?[a-z][a-z0-9_]*)\}")
Shows = Mapping[str, Callable[[Any], str]]


def trimmed(number: Decimal, kind: str = "") -> Decimal:
    """Without the zeros that multiplying leaves. A printed factor such as 0.890 keeps its own."""
    whole, _, fraction = plain(number).partition(".")
    if len(fraction) <= (2 if kind in ("money", "percent") else 3):
        return number
    return Decimal(f"{whole}.{fraction.rstrip('0').ljust(0 if kind == 'percent' else 2, '0')}")


def show(value: Any, kind: str = "") -> str:
    if isinstance(value, Decimal):
        whole, _, fraction = plain(trimmed(value, kind)).partition(".")
        figure = show_number(Decimal(f"{whole}.{fraction[:6]}"), kind)
        if kind == "weight":
            return f"{value:,f} kg"
        return f"{figure}…" if len(fraction) > 6 else figure
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, date):
        return long_date(value)
    if isinstance(value, Band):
        return value.shown
    if isinstance(value, list):
        flat = not any(isinstance(item, list | dict) for item in value)
        return ", ".join(show(item, kind) for item in value) if flat else f"{len(value)} listed"
    return value if isinstance(value, str) else "—"


def as_key_text(value: Any) -> str:
    return as_text(value) or ""


def as_text(value: Any) -> str | None:
    """The form that results carry: decimal strings, ISO dates, true and false."""
    if isinstance(value, Decimal):
        return plain(trimmed(value))
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Band):
        return value.stored
    if isinstance(value, list | dict):
        return show(value)
    return None if value is None else str(value)


def fill(template: str, scope: Mapping[str, Any], shows: Shows) -> str:
    """Put values in place of `{name}` and `{item.field}` in a label or message."""
    if "{" not in template:
        return template

    def shown(placeholder: re.Match[str]) -> str:
        name = placeholder[1]
        if not name.startswith("item."):
            return shows.get(name, show)(scope.get(name))
        if name not in shows:
            return placeholder[0]
        item = scope.get("item") or {}
        return shows[name](item.get(name.removeprefix("item.")))

    return PLACEHOLDER.sub(shown, template)
