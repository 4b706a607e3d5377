"""Reads risks from JSON and JSON Lines."""

import json
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any


class Unreadable(ValueError):
    """One risk cannot be read. The others in its file still can."""


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        names = [name for name, _ in pairs]
        raise ValueError(f"“{next(name for name in fields if names.count(name) > 1)}” is given twice")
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


def read_risks(path: Path) -> Iterator[dict[str, Any] | Unreadable]:
    text = path.read_text(encoding="utf-8-sig")
    if path.suffix.lower() == ".json":
        document = parse_json(text)
        yield from map(as_risk, document if isinstance(document, list) else [document])
        return
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            try:
                yield as_risk(parse_json(line))
            except Unreadable as error:
                yield Unreadable(f"Line {number}: {error}")
