"""Tells a cell that holds one value, such as a rate or a code, from words that may wrap or head a column."""

import re
from collections.abc import Sequence
from functools import lru_cache

from manual.importing.blocks import RAISED

NUMBER = r"[-−–+±(<>≤≥]{0,2} ?\$? ?[-(]?(\d{1,3}( \d{3})+(,\d+)?|\.?\d[\d,]*(\.\d*)?)[KMk]? ?[%$]?\)?"
FIGURE = re.compile(rf"{NUMBER}( ?(-|–|—|to|/) ?{NUMBER})*( ?\+)?(?<!,)")
CODE = re.compile(r"(?=\S*\d)\S{1,14}(?<![,;:/-])")
NO_FIGURE = re.compile(r"(?i)\$? ?[-–—]{1,3}|n/?a|n\.a\.|nil|n/c|incl(uded|\.)?|refer|none|free")


@lru_cache(maxsize=20_000)
def is_value(text: str) -> bool:
    text = text.rstrip(f"{RAISED}*†‡ ")
    return len(text) < 40 and bool(FIGURE.fullmatch(text) or CODE.fullmatch(text))


def stands_for_value(text: str) -> bool:
    return is_value(text) or bool(NO_FIGURE.fullmatch(text))


def is_column_number(text: str) -> bool:
    """Exhibits number their columns (1), (2) and (3)."""
    return bool(re.fullmatch(r"\((\d{1,2}|[a-zA-Z])\)|\[\d{1,2}\]", text))


def shape_of(text: str) -> str:
    """Alike for `1.25` and `10.00`, but not for `1.25` and `500`."""
    text = re.sub(r"(?<![.\d])\d[\d,]*", "9", text.strip("()-−+"))
    return re.sub(r"[^\W\d]+( [^\W\d]+)*", "a", re.sub(r"\d", "9", text))


def is_scale(labels: Sequence[str]) -> bool:
    """Limits, deductibles, ages and years head columns: whole numbers or bands, in order."""
    numbers = [re.match(r"[$<≤ ]*(\d[\d,]*)(?![.\d])", label) for label in labels]
    starts = [int(number[1].replace(",", "")[:18]) for number in numbers if number]
    if len(starts) < max(2, len(labels) - 2) or len(set(labels)) < len(labels):
        return False
    return starts in (sorted(starts), sorted(starts, reverse=True))
