"""How figures and bands are written out."""

import re
from decimal import ROUND_HALF_UP, Decimal, localcontext
from typing import NamedTuple

from cells.spellings import SpellingError, quoted, read_number, tidy

OPEN_END = Decimal("Infinity")


def plain(number: Decimal) -> str:
    """No exponent and no negative zero."""
    return f"{number if number else abs(number):f}"


def grouped(number: Decimal) -> str:
    """With commas from 10,000, so that a year has none."""
    return f"{number:,f}" if abs(number) >= 10_000 else plain(number)


def dollars(amount: Decimal) -> str:
    whole, _, cents = f"{amount.copy_abs():,f}".partition(".")
    return f"{'−' if amount < 0 else ''}${whole}{'.' + cents.ljust(2, '0') if cents else ''}"


def show_number(number: Decimal, kind: str) -> str:
    if kind == "money":
        return dollars(number)
    return f"{plain(number)}%" if kind == "percent" else grouped(number)


class Movement(NamedTuple):
    """A figure before and after a change."""

    old: Decimal
    new: Decimal

    @property
    def change(self) -> Decimal:
        return self.new - self.old

    @property
    def percent(self) -> Decimal | None:
        return self.change * 100 / abs(self.old) if self.old else None

    @property
    def shown_percent(self) -> str:
        """`+5.0%`, or nothing for a change from zero."""
        if not self.change or self.percent is None:
            return "" if self.change else "0%"
        with localcontext(rounding=ROUND_HALF_UP):
            return f"{'+' if self.change > 0 else '−'}{abs(self.percent):,.1f}%"


class Band(NamedTuple):
    """A range cell. Both ends are included."""

    low: Decimal
    high: Decimal

    @property
    def stored(self) -> str:
        if self.high == OPEN_END:
            return f"{plain(self.low)}+"
        return plain(self.low) if self.low == self.high else f"{plain(self.low)}-{plain(self.high)}"

    @property
    def shown(self) -> str:
        if self.high == OPEN_END:
            return f"{self.low:,f} and over"
        return f"{self.low:,f}" if self.low == self.high else f"{self.low:,f}–{self.high:,f}"

    def follows(self, lower: "Band") -> bool:
        """Whether this band starts at the next figure that can be written after the other's end."""
        if lower.high == OPEN_END:
            return False
        places = min(int(self.low.as_tuple().exponent), int(lower.high.as_tuple().exponent), 0)
        return 0 < self.low - lower.high <= Decimal(1).scaleb(places)


def _in_full(amount: re.Match[str]) -> str:
    return str(int(Decimal(amount[1]) * (1000 if amount[2] == "K" else 1_000_000)))


def read_band(value: object, *, decimal_mark: str = "") -> Band:
    """Read `7`, `3,401 - 4,500`, `1 to 3`, `354+`, `354 and over`, `up to $50K` or `over $1M`."""
    text = re.sub(r"(?i)^up to(?: and including)? ", "0-", tidy(str(value)[:200]))
    text = re.sub(r"(?<=\$)(\d{1,3}(?:\.\d{1,2})?)([KM])\b", _in_full, text)  # with no $, 1M may be a class
    try:
        if beyond := re.fullmatch(r"(?i)over (\$?\d{1,3}(?:,\d{3})+|\$?\d+)", text):
            return Band(Decimal(re.sub(r"\D", "", beyond[1])) + 1, OPEN_END)
        if endless := re.fullmatch(r"(.+?) ?(\+|(and|or) (over|more|up)|(et|ou) plus)", text, re.IGNORECASE):
            return Band(read_number(endless[1], decimal_mark=decimal_mark), OPEN_END)
        ends = re.fullmatch(r"(.+?) ?(?:-|\bto\b|\bà\b) ?(.+)", text, re.IGNORECASE)
        low, high = (read_number(end, decimal_mark=decimal_mark) for end in (ends.groups() if ends else (text, text)))
    except SpellingError:
        dated = re.fullmatch(r"\d+[-/]\d+[-/]\d+|\d+-[^\W\d]+\.?|[^\W\d]+\.?-\d+", text)
        cause = " A spreadsheet may have turned it into a date: format the column as text." if dated else ""
        raise SpellingError(f"{quoted(value)} is not a range.{cause} Write it like 1-3, 7 or 354+.") from None
    if low > high:
        raise SpellingError(f"The range {quoted(value)} ends before it starts.")
    return Band(low, high)
