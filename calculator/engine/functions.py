"""The functions that formulas may call, apart from those that read tables."""

import calendar
import re
from collections.abc import Callable
from datetime import date, timedelta
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from functools import lru_cache, reduce
from typing import Any

from calculator.engine.arithmetic import ZERO, absolute, add, percent, power, remainder, round_to, rounding, whole
from cells.figures import OPEN_END, Band, plain
from cells.spellings import fold, read_number


class NoRate(Exception):
    """The manual prints no rate. `generic` marks wording that a step's own message improves on."""

    def __init__(self, message: str = "", *, generic: bool = False, table: str = "") -> None:
        super().__init__(message)
        self.message, self.generic, self.table = message, generic, table


def _items(values: tuple[Any, ...]) -> Any:
    return values[0] if len(values) == 1 and type(values[0]) is list else values


def _list(value: Any) -> list[Any]:
    if type(value) is not list:
        raise ValueError("it needs a list")
    return value


def _given(value: Any) -> bool:
    return value is not None and (bool(value) or type(value) not in (str, list))


def _first(*values: Any) -> Any:
    for value in _items(values):
        if value is not None:
            return value
    return None


def _text(value: Any) -> str:
    if not isinstance(value, Decimal | str | date):
        raise TypeError
    return plain(value) if isinstance(value, Decimal) else str(value)


@lru_cache(maxsize=4096, typed=True)
def _words(text: Any) -> str:
    """Letters and digits are parted, so that `F550` and `F-550` are the same words."""
    return " ".join(re.findall(r"[^\W\d_]+|\d+", fold(_text(text))))


def _mentions(text: Any, *phrases: Any) -> bool:
    if not _given(text):
        return False
    said = f" {_words(text)} "
    return _any_of(phrases).search(said) is not None


@lru_cache(maxsize=256)
def _any_of(phrases: tuple[Any, ...]) -> re.Pattern[str]:
    return re.compile(f" (?:{'|'.join(re.escape(_words(phrase)) for phrase in phrases)}) ")


def _joined(*lists: Any) -> list[Any]:
    if sum(len(_list(items)) for items in lists) > MOST_JOINED:
        raise ValueError(f"it joins more than {MOST_JOINED:,} items")
    return [item for items in lists for item in items]


def _no_rate(message: Any = "") -> None:
    raise NoRate(_text(message))


def _band_end(band: Band) -> Decimal | None:
    return None if band.high == OPEN_END else band.high


def add_months(start: date, months: Decimal) -> date:
    year, month = divmod(start.year * 12 + start.month - 1 + whole(months), 12)
    return date(year, month + 1, min(start.day, calendar.monthrange(year, month + 1)[1]))


def months_between(start: date, end: date) -> Decimal:
    if end < start:
        return -months_between(end, start)
    months = Decimal((end.year - start.year) * 12 + end.month - start.month)
    return months - 1 if add_months(start, months) > end else months


def day_of_year(day: date) -> Decimal:
    number = day.timetuple().tm_yday
    if calendar.isleap(day.year) and number >= 60:
        number -= 1  # 29 February counts as the 28th
    return Decimal(number)


MANY, MOST_JOINED = 100, 2000
# name: (function, fewest arguments, most arguments)
FUNCTIONS: dict[str, tuple[Callable[..., Any], int, int]] = {
    "round": (rounding(ROUND_HALF_UP), 1, 2),
    "round_up": (rounding(ROUND_UP), 1, 2),
    "round_down": (rounding(ROUND_DOWN), 1, 2),
    "round_to": (round_to, 2, 2),
    "percent": (percent, 1, 1),
    "abs": (absolute, 1, 1),
    "power": (power, 2, 2),
    "mod": (remainder, 2, 2),
    "clamp": (lambda number, low, high: max(low, min(number, high)), 3, 3),
    "min": (lambda *values: min(_items(values)), 1, MANY),
    "max": (lambda *values: max(_items(values)), 1, MANY),
    "sum": (lambda *values: reduce(add, (v for v in _items(values) if v is not None), ZERO), 1, MANY),
    "count": (lambda items: Decimal(len(_list(items))), 1, 1),
    "joined": (_joined, 2, MANY),
    "any": (lambda items: any(_list(items)), 1, 1),
    "all": (lambda items: all(_list(items)), 1, 1),
    "given": (_given, 1, 1),
    "first": (_first, 1, MANY),
    "no_rate": (_no_rate, 0, 1),
    "text": (_text, 1, 1),
    "mentions": (_mentions, 2, MANY),
    "number": (read_number, 1, 1),
    "band_start": (lambda band: band.low, 1, 1),
    "band_end": (_band_end, 1, 1),
    "date": (lambda year, month, day: date(whole(year), whole(month), whole(day)), 3, 3),
    "year": (lambda day: Decimal(day.year), 1, 1),
    "month": (lambda day: Decimal(day.month), 1, 1),
    "day": (lambda day: Decimal(day.day), 1, 1),
    "days_between": (lambda start, end: Decimal((end - start).days), 2, 2),
    "months_between": (months_between, 2, 2),
    "add_days": (lambda day, days: day + timedelta(days=whole(days)), 2, 2),
    "add_months": (add_months, 2, 2),
    "day_of_year": (day_of_year, 1, 1),
}
