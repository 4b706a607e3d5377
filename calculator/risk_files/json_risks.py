"""Reads risks from JSON and JSON Lines."""

import json
import re
from collections import Counter
from decimal import Decimal
from itertools import islice
from typing import Any

from cells.sheets import MAX_SHEET_ROWS
from cells.spellings import quoted

LINE = re.compile(r"([^\r\n]*)(?:\r\n?|\n|\Z)")
FILLED = re.compile(r"[^ \t\r\n]")
SKIMMER = json.JSONDecoder(object_pairs_hook=lambda pairs: None, parse_int=len)  # finds ends, and keeps nothing


class Unreadable(ValueError):
    """One risk cannot be read. The others in its file still can."""


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        ((name, _),) = Counter(name for name, _ in pairs).most_common(1)
        raise ValueError(f"{quoted(name)} is given twice")
    return fields


def parse_json(text: str | bytes) -> Any:
    """Amounts stay exact."""
    try:
        return json.loads(text, parse_float=Decimal, parse_constant=str, object_pairs_hook=_no_repeats)
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise Unreadable(f"This is not valid JSON: {error}.") from None


def as_risk(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise Unreadable("A risk must be a JSON object of input names and values.")
    return value


def risk_texts(text: str, *, lines: bool) -> list[tuple[int, int, int]]:
    """Each risk's number, start and end in a document or in JSON Lines, so that each is parsed only when priced.

    `lines` says that the file is meant to be JSON Lines. Without it, a document that cannot be parsed is refused.
    """
    start = _after(text, 0)
    try:
        end = SKIMMER.raw_decode(text, start)[1]
    except (ValueError, RecursionError) as error:
        if not lines:
            raise Unreadable(f"This is not valid JSON: {error}.") from None
    else:
        if _after(text, end) == len(text):
            return _items(text, start) if text[start] == "[" else [(1, start, end)]
        if not lines and "\n" in text[start:end]:
            raise Unreadable("There is more after the end of the JSON document. Put several risks in one list.")
    filled = ((number, *line.span(1)) for number, line in enumerate(LINE.finditer(text), 1) if line[1].strip())
    return list(islice(filled, MAX_SHEET_ROWS + 1))


def _items(text: str, start: int) -> list[tuple[int, int, int]]:
    items: list[tuple[int, int, int]] = []
    while text[start] != "]" and len(items) <= MAX_SHEET_ROWS:
        start = _after(text, start + 1)
        if text[start] == "]":
            break
        end = SKIMMER.raw_decode(text, start)[1]
        items.append((len(items) + 1, start, end))
        start = _after(text, end)
    return items


def _after(text: str, position: int) -> int:
    found = FILLED.search(text, position)
    return found.start() if found else len(text)
