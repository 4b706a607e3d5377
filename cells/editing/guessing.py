"""Guesses a new table's columns from its cells, for staff to confirm."""

import re
from collections.abc import Sequence

from cells.columns import Column, ColumnType
from cells.editing.merging import TypedRows
from cells.figures import read_band
from cells.spellings import SpellingError, fold

CODE_WORDS = re.compile(r"\b(class|classe|code|territory|territoire|zone|group|groupe)$")
MONEY_WORDS = re.compile(r"\$|\b(premiums?|primes?|limits?|deductibles?|franchise|price|fee|amount|charge)$")
MOST_KEYS = 5


def guess_columns(typed: TypedRows) -> list[Column]:
    """The keys are the fewest leading columns that tell the rows apart."""
    keys = _key_count(typed)
    columns: list[Column] = []
    for position, title in enumerate(typed.names):
        kind = guess_type(title, {row[position] for row in typed.rows} - {""}, typed.decimal_mark)
        name = name_from(title, [column.name for column in columns])
        columns.append(Column(name=name, label="" if title == name else title[:200], type=kind, key=position < keys))
    return columns


def guess_type(title: str, cells: set[str], decimal_mark: str = "") -> ColumnType:
    def all_are(kind: ColumnType) -> bool:
        column = Column(name="guess", type=kind)
        try:
            return all(column.clean(cell, decimal_mark=decimal_mark) for cell in cells)
        except SpellingError:
            return False

    words = fold(title).replace("_", " ")
    short = all(re.fullmatch(r"[0-9A-Z]{1,8}", cell) for cell in cells)
    if not cells:
        return "text"
    if any(re.fullmatch(r"0[0-9]+", cell) for cell in cells) or (short and CODE_WORDS.search(words)):
        return "code"
    if any("%" in text for text in (words, *cells)) and all_are("percent"):
        return "percent"
    if (MONEY_WORDS.search(words) or any("$" in cell for cell in cells)) and all_are("money"):
        return "money"
    if all(re.fullmatch(r"[-0-9\s]+", cell) for cell in cells) and all_are("integer"):
        return "integer"
    if not all_are("decimal") and all_are("money"):  # 1,005: as a decimal it is refused, so someone must choose
        return "integer" if any(cell.count(",") > 1 or cell.endswith("00") for cell in cells) else "decimal"
    if all_are("decimal"):
        return "decimal"
    if all_are("range") and not any(_is_split_limit(cell, decimal_mark) for cell in cells):
        return "range"
    return "code" if short and any(map(str.isdigit, "".join(cells))) else "text"


def _is_split_limit(cell: str, decimal_mark: str) -> bool:
    """As a range, 50-50 would be stored as 50."""
    band = read_band(cell, decimal_mark=decimal_mark)
    return band.low == band.high and bool(re.search(r"\d\D*(-|to|a)\D*\d", fold(cell)))


def _key_count(typed: TypedRows) -> int:
    for count in range(1, min(max(len(typed.names), 2), MOST_KEYS + 1)):
        keys = {tuple(map(fold, row[:count])) for row in typed.rows}
        if len(keys) == len(typed.rows) and all(map(all, keys)):
            return count
    return 0


def name_from(title: str, taken: Sequence[str] = ()) -> str:
    name = re.sub(r"[^a-z0-9]+", "_", fold(title)).strip("_")[:60]
    name = name if name[:1].isalpha() else f"column_{name}".rstrip("_")
    return next(each for each in (name, *(f"{name}_{n}" for n in range(2, len(taken) + 3))) if each not in taken)
