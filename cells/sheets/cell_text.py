"""A worksheet's cell as text: what its format shows, but never rounded."""

import re
from datetime import date, datetime, time
from decimal import Decimal
from functools import lru_cache
from typing import Any

from cells.figures import plain

ESCAPED = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff]|FFF[EF])_")
LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')


def cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        return (ESCAPED.sub(lambda code: chr(int(code[1], 16)), value) if "_x" in value else value).strip()
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return number_text(value, cell.number_format or "")
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat(" ", "seconds")
    return value.isoformat() if isinstance(value, date | time) else str(value)


def number_text(value: float, number_format: str) -> str:
    """A spreadsheet keeps 15 digits, so any after those are noise from binary fractions."""
    percent, width, places = _shape(number_format)
    number = Decimal(value) if isinstance(value, int) else Decimal(f"{value:.15g}")
    if not number.is_finite():
        return str(value)
    whole, _, fraction = plain(number.scaleb(2) if percent else number).partition(".")
    fraction = fraction.rstrip("0").ljust(places, "0")
    return f"{whole.zfill(width)}{'.' if fraction else ''}{fraction}{'%' if percent else ''}"


@lru_cache(maxsize=256)
def _shape(number_format: str) -> tuple[bool, int, int]:
    """Whether it is a percentage, the width that zeros pad it to, and its least decimal places."""
    pattern = LITERALS.sub("", number_format).split(";")[0]
    places = re.search(r"\.(0{1,15})", pattern) if "E" not in pattern.upper() else None
    width = len(pattern) if re.fullmatch("0{2,30}", pattern) else 0
    return "%" in pattern, width, len(places[1]) if places else 0
