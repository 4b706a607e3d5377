"""A number typed with a comma, which a formula would silently take as two values."""

import re

from cells.spellings import QUOTED

TOKEN = re.compile(rf"{QUOTED}|[^\W\d]\w*|(\d[\d_.]*(?:,\d[\d_.]*)+)|\d[\d_.]*")


def split_number(formula: str) -> re.Match[str] | None:
    return next((token for token in TOKEN.finditer(formula) if token[1]), None)


def comma_advice(number: re.Match[str]) -> str:
    return (
        f"“{number[0]}” could be one number or several. Write a number without commas, like 100000 or 1.5, "
        "and put a space after a comma that parts two values."
    )
