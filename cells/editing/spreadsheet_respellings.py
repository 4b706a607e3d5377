"""Tells an edit from what a spreadsheet program does to a cell unasked, such as saving 07 as 7."""

import re
from collections.abc import Hashable
from contextlib import suppress
from decimal import Decimal
from unicodedata import normalize

from cells.columns import Column
from cells.figures import plain
from cells.spellings import MONTHS, SpellingError, fold, read_date, read_number

SHORT_DATE = re.compile(r"([0-9]{1,2}|[a-z]{3,9})\.?[-/ ]([0-9]{1,2}|[a-z]{3,9})\.?")


def meaning(text: str) -> Hashable:
    """Equal for two texts that a spreadsheet program takes for one value. None where it would leave the text be."""
    if len(text) > 30:
        return None
    word = fold(text)
    if word in ("true", "false", "vrai", "faux"):
        return "boolean", word in ("true", "vrai")
    with suppress(SpellingError):
        return "%" in text, read_number(text)
    with suppress(SpellingError):
        return read_date(text)
    if short := SHORT_DATE.fullmatch(word):
        for month, day in (short.groups(), short.groups()[::-1]):
            for number, names in enumerate(MONTHS, 1):
                if day.isdigit() and any(name.startswith(month) for name in names):
                    return "day", number, int(day)
    return None


def is_resaved(column: Column, stored: str, cell: str) -> bool:
    """Whether `cell` is only `stored` in another spelling. Both are clean and not empty."""
    if column.numeric or column.type == "range":
        return column.value(stored) == column.value(cell)
    if normalize("NFC", stored).replace("\xa0", " ") == normalize("NFC", cell).replace("\xa0", " "):
        return True
    value = meaning(cell)
    return value is not None and value == meaning(stored)


def padded(cell: str, like: str) -> str:
    """A new figure gets back the zeros that make it as long as the one it replaces: 0.9 for 0.890 is 0.900."""
    missing = len(like.partition(".")[2]) - len(cell.partition(".")[2])
    return f"{plain(Decimal(cell))}{'' if '.' in cell else '.'}{'0' * missing}" if missing > 0 else cell
