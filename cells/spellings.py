"""Reads numbers, dates and yes/no the way people type them. Forms, files and the API all come here."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from cells.footnote_marks import FOOTNOTE_MARK

DateOrder = Literal["", "day first", "month first"]
MAX_DIGITS = 24
YES = {"yes", "y", "true", "t", "1", "on", "x", "oui", "o", "vrai"}
NO = {"no", "n", "false", "f", "0", "off", "non", "faux"}
MONTHS = [
    ("january", "janvier"),
    ("february", "fevrier"),
    ("march", "mars"),
    ("april", "avril"),
    ("may", "mai"),
    ("june", "juin"),
    ("july", "juillet"),
    ("august", "aout"),
    ("september", "septembre"),
    ("october", "octobre"),
    ("november", "novembre"),
    ("december", "decembre"),
]
WEEKDAY = re.compile(
    r"^(le )?(((mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|(lun|mar|mercre|jeu|vendre|same)di|dimanche)\b)?"
)
CLOCK = re.compile(r"[t ]\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]\.?m\.?)? ?(z|utc|[+-]\d\d:?\d\d)?$")
ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
EXCEL_EPOCH = date(1899, 12, 30)
EXCEL_SERIALS = range(20_000, 80_000)  # 1954 to 2119, so that a bare year is never taken for one
# Text in straight or curly quotes. A curly mark before a letter is an apostrophe, as in ‘L’Île’.
QUOTED = r"""'[^']*'|"[^"]*"|[‘’](?:[^‘’']|’(?=\w))*[‘’']|[“”][^“”"]*[“”"]"""
PLAIN = re.compile(r"(?:-(?![0.]+$))?[0-9]{1,18}(\.[0-9]{1,6})?")
CURRENCY = r"(?:(?:CAD|CDN|CA|C) ?\$|\$(?: ?(?:CAD|CDN|CA))?|CAD)"
UNITS = re.compile(rf"^([(+-]? ?){CURRENCY} ?| ?(?:{CURRENCY}|%)(?=\)?$)", re.IGNORECASE)
PUNCTUATION = str.maketrans(
    {**dict.fromkeys("‐‑‒–—―−", "-"), **dict.fromkeys("‘’`´", "'"), **dict.fromkeys("“”«»", '"')}
    | dict.fromkeys("\u200b\ufeff\u00ad", "")
)
AROUND_MARKS = re.compile(f"({FOOTNOTE_MARK.pattern})")
STRIKES = "\u0335\u0336"  # a line through the character before, which is no accent


class SpellingError(ValueError):
    """A value cannot be read. The message says why, for the person who typed it."""


def quoted(value: object) -> str:
    text = str(value)
    return f"“{text[:60]}…”" if len(text) > 60 else f"“{text}”"


def first_few(items: Sequence[object], most: int) -> str:
    """`3, 4, 9 and 12 more`."""
    listed = ", ".join(map(str, items[:most]))
    return f"{listed} and {len(items) - most:,} more" if len(items) > most else listed


def tidy(text: str) -> str:
    """One kind of space, dash and quote. A footnote mark stays raised, so that 2¹ is never 21."""
    if not text.isascii():
        pieces = AROUND_MARKS.split(text)
        pieces[::2] = [unicodedata.normalize("NFKC", piece) for piece in pieces[::2]]
        text = "".join(pieces)
    return " ".join(text.translate(PUNCTUATION).split())


def printable(text: str) -> str:
    """Safe for a terminal, a page and either database."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def fold(text: str) -> str:
    """The form in which two spellings of one key are equal."""
    return _fold(text) if len(text) > 400 else _fold_cached(text)


def _fold(text: str) -> str:
    text = tidy(text).casefold()
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFD", text) if c in STRIKES or not unicodedata.combining(c))
    return re.sub(r" ?([-/])\1* ?", r"\1", text)


_fold_cached = lru_cache(maxsize=8192)(_fold)


def read_number(value: object, *, fractional: bool = False, decimal_mark: str = "") -> Decimal:
    """Read `$1,000,000`, `1 000 000`, `0,52`, `(25)` or `52%`.

    `fractional` says that three decimals are as likely as thousands, which makes `1,005` ambiguous.
    `decimal_mark` settles that when the rest of a file shows which mark it uses.
    """
    if type(value) is int and abs(value) < 10**MAX_DIGITS:
        return Decimal(value)
    if isinstance(value, int) and not isinstance(value, bool):
        raise SpellingError(f"The number has more than {MAX_DIGITS} digits.")
    if not isinstance(value, str | float | Decimal):
        raise SpellingError(f"{quoted(value)} is not a number.")
    if isinstance(value, str):
        if not decimal_mark and PLAIN.fullmatch(value):
            return Decimal(value)
        number = _read_typed_number(value, fractional, decimal_mark)
    else:
        number = Decimal(f"{value:.15g}") if isinstance(value, float) else value
    if not number.is_finite():
        raise SpellingError(f"{quoted(value)} is not a number.")
    _, digits, exponent = number.as_tuple()
    if max(len(digits), number.adjusted(), -int(exponent)) > MAX_DIGITS:
        raise SpellingError(f"{quoted(value)} has more than {MAX_DIGITS} digits.")
    return Decimal(f"{number:f}") if number else abs(Decimal(f"{number:f}"))


@lru_cache(maxsize=4096)
def _read_typed_number(typed: str, fractional: bool, decimal_mark: str) -> Decimal:
    refusal = SpellingError(f"{quoted(typed)} is not a number.")
    if len(typed) > 80 or any(unicodedata.category(c) == "No" for c in typed):  # 175¹ is not 1751
        raise refusal
    text = UNITS.sub(r"\1", tidy(typed).removeprefix("'"))
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1].strip()
    sign, text = ("-", text[1:].strip()) if text.startswith("-") else ("", text.removeprefix("+"))
    if re.fullmatch(r"[0-9](\.[0-9]+)?[eE][+-]?[0-9]{1,2}", text):
        return Decimal(sign + text)
    if re.fullmatch(r"0*[1-9][0-9]*,[0-9]{3,}", text):
        thousands = bool(re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", text))
        if thousands and (decimal_mark == "." or not (fractional or decimal_mark)):
            return Decimal(sign + text.replace(",", ""))
        if not fractional or (thousands and not decimal_mark):
            raise SpellingError(
                f"{quoted(typed)} could be {text.replace(',', '')} or {text.replace(',', '.')}. Write one of those."
            )
    if re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", text) and decimal_mark == "," and not fractional:
        if not text.endswith("00"):
            raise _doubtful_point(typed)
        return Decimal(sign + text.replace(".", ""))
    if re.fullmatch(r"[0-9]+[.,]?[0-9]*|[.,][0-9]+", text):
        return Decimal(sign + text.replace(",", "."))
    grouped = re.fullmatch(r"([1-9][0-9]{0,2}([ ,.'])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?", text)
    if not grouped:
        raise refusal
    return Decimal(f"{sign}{grouped[1].replace(grouped[2], '')}.{grouped[3] or ''}")


def _doubtful_point(typed: str) -> SpellingError:
    return SpellingError(f"The point in {quoted(typed)} could mark thousands or decimals. Leave it out.")


def check_unit(value: object, kind: str) -> None:
    """A factor written as 52% may mean 0.52, and a percentage is never in dollars."""
    if isinstance(value, str) and "%" in value and kind != "percent":
        raise SpellingError(f"{quoted(value)} is a percentage, and this is not one. Write the figure without %.")
    if isinstance(value, str) and "$" in value and kind == "percent":
        raise SpellingError(f"{quoted(value)} is in dollars, and this is a percentage.")


def decimal_mark_of(cells: Iterable[str]) -> str:
    """What a file's figures show: "," for decimal commas, "." for commas between thousands, or "" if unclear."""
    figures = {re.sub(r"[\s$%()+−-]", "", cell) for cell in cells if len(cell) < 40}
    comma, thousands, point = (
        any(map(re.compile(pattern).fullmatch, figures))
        for pattern in (
            r"0,[0-9]+|[0-9]+,([0-9]{1,2}|[0-9]{4,})|[0-9]{1,3}(\.[0-9]{3})+(,[0-9]+|\.[0-9]{3})",
            r"[0-9]{1,3}(,[0-9]{3})+(\.[0-9]+|,[0-9]{3})",
            r"0\.[0-9]+|[0-9]+\.([0-9]{1,2}|[0-9]{4,})",
        )
    )
    if comma:
        return "" if thousands or point else ","
    return "." if thousands else ""


def read_whole_number(value: object, *, decimal_mark: str = "") -> Decimal:
    if isinstance(value, str) and not decimal_mark and re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", value.strip()):
        raise _doubtful_point(value)
    number = read_number(value, decimal_mark=decimal_mark)
    if number != number.to_integral_value():
        raise SpellingError(f"{quoted(value)} is not a whole number.")
    return number.to_integral_value()


def read_boolean(value: object) -> bool:
    if isinstance(value, bool):
        return value
    word = fold(str(value).strip()[:20]).removesuffix(".0")
    if word in YES or word in NO:
        return word in YES
    raise SpellingError(f"{quoted(value)} is neither yes nor no.")


def read_date(value: object, *, order: DateOrder = "", epoch: date = EXCEL_EPOCH) -> date:
    """Read `2027-04-03`, `3 April 2027`, `Apr 3, 2027`, `25/12/2027` or an Excel day number.

    `order` settles `03/04/2027`, which is otherwise refused. `epoch` is day number 0.
    """
    if isinstance(value, date):
        return _in_range(value.date() if isinstance(value, datetime) else value, value)
    if type(value) is str and ISO_DATE.fullmatch(value):
        with suppress(ValueError):
            return _in_range(date.fromisoformat(value), value)
    text = WEEKDAY.sub("", CLOCK.sub("", fold(str(value).strip()[:80])))
    serial = re.fullmatch(r"([0-9]{5})(\.[0-9]*)?", text)
    if serial and int(serial[1]) in EXCEL_SERIALS:
        return epoch + timedelta(days=int(serial[1]))
    if re.fullmatch(r"[0-9]{8}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = re.findall(r"[0-9]+|[^\W\d_]+", re.sub(r"(?<=\d)(st|nd|rd|th|er)\b|\bof\b", "", text))
    try:
        return _in_range(date(*_year_month_day(parts, value, order)), value)
    except SpellingError:
        raise
    except (ValueError, OverflowError):
        raise SpellingError(f"{quoted(value)} is not a date. Write it as year-month-day, like 2027-04-03.") from None


def _year_month_day(parts: list[str], typed: object, order: DateOrder) -> tuple[int, int, int]:
    words = [part for part in parts if not part.isdigit()]
    numbers = [part for part in parts if part.isdigit()]
    if len(parts) != 3 or len(words) > 1 or any(len(word) < 3 for word in words):
        raise ValueError
    if words:
        (month,) = (i for i, names in enumerate(MONTHS, 1) if any(name.startswith(words[0]) for name in names))
    if len(numbers[0]) != 4 and len(numbers[-1]) != 4:
        raise SpellingError(f"{quoted(typed)} does not show which part is the year. Write the year with four digits.")
    if words:
        year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
        return int(year), month, int(day)
    first, second, third = map(int, numbers)
    if len(numbers[0]) == 4:
        return first, second, third
    if not order and first != second and first <= 12 and second <= 12:
        one, other = date(third, second, first), date(third, first, second)
        raise SpellingError(
            f"{quoted(typed)} is ambiguous: it could be {long_date(one)} or {long_date(other)}. Write {one} or {other}."
        )
    if first > 12 or (order == "day first" and second <= 12):
        return third, second, first
    return third, first, second


def _in_range(day: date, typed: object) -> date:
    if not 1900 <= day.year <= 2200:
        raise SpellingError(f"{quoted(typed)} is not between the years 1900 and 2200.")
    return day


def long_date(day: date) -> str:
    return f"{day.day} {MONTHS[day.month - 1][0].title()} {day.year}"
