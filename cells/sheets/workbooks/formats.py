"""A number as text: what its format shows, but never rounded."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from cells.figures import plain
from cells.spellings import EXCEL_EPOCH

EPOCH_1904 = date(1904, 1, 1)  # day 0 in workbooks from older Macs
LITERALS = re.compile(r'"[^"]*"|\[(?![hms]+\])[^\]]*\]|[\\_*].', re.IGNORECASE)
WEIGHT_UNIT = re.compile(r"\b(kgs?|lbs?)\b", re.IGNORECASE)
# Workbooks name these by number alone. Those left out show a number as General does.
BUILT_IN_FORMATS = {
    **dict.fromkeys([2, 4, 7, 8, 39, 40, 43, 44], "0.00"),
    9: "0%",
    10: "0.00%",
    **dict.fromkeys([14, 15, 16, 17, 22, *range(27, 37), *range(50, 59)], "yyyy-mm-dd"),
    **dict.fromkeys([18, 19, 20, 21, 45, 46, 47], "h:mm"),
}


class NumberFormat(NamedTuple):
    is_date: bool = False
    is_percent: bool = False
    width: int = 0  # that zeros pad it to
    places: int = 0  # the fewest decimal places
    unit: str = ""  # shown after it


@lru_cache(maxsize=256)
def parse_format(code: str) -> NumberFormat:
    pattern = LITERALS.sub("", code[:300]).split(";")[0]
    if re.search("[dmyhs]", pattern.lower().replace("standard", "")):
        return NumberFormat(is_date=True)
    places = re.search(r"\.(0{1,15})", pattern) if "E" not in pattern.upper() else None
    unit = WEIGHT_UNIT.search(code[:300].replace("\\", ""))
    return NumberFormat(
        is_percent="%" in pattern,
        width=len(pattern) if re.fullmatch("0{2,30}", pattern) else 0,
        places=len(places[1]) if places else 0,
        unit=f" {unit[1]}" if unit else "",
    )


@lru_cache(maxsize=4096)
def number_text(stored: str | float, shown_as: NumberFormat, epoch: date) -> str:
    """A spreadsheet keeps 15 digits, so any after those are noise from binary fractions."""
    value = float(stored)
    if shown_as.is_date and 0 <= value < 2_900_000:
        return _day_text(value, epoch)
    is_whole = isinstance(stored, str) and stored.isdecimal()
    number = Decimal(stored) if is_whole else Decimal(f"{value:.15g}")
    if not number.is_finite():
        return str(value)
    whole, _, fraction = plain(number.scaleb(2) if shown_as.is_percent else number).partition(".")
    text = whole.zfill(shown_as.width)
    fraction = fraction.rstrip("0").ljust(shown_as.places, "0")
    if fraction:
        text += f".{fraction}"
    return f"{text}%" if shown_as.is_percent else text + shown_as.unit


def _day_text(days: float, epoch: date) -> str:
    moment = datetime.combine(epoch, time()) + timedelta(seconds=round(days * 86_400))
    if days < 1:
        return moment.time().isoformat()
    if days < 60 and epoch == EXCEL_EPOCH:  # Excel counts a 29 February 1900
        moment += timedelta(days=1)
    return moment_text(moment)


def moment_text(moment: datetime) -> str:
    if moment.time() == time():
        return moment.date().isoformat()
    return moment.replace(tzinfo=None).isoformat(" ", "seconds")
