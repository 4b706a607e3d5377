"""Fills the `<cover>` placeholders of an input, step or rule that is written once and used several times."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from calculator.engine.spec import FORMULA_FIELDS, NAME_FIELDS
from cells.records import Record

PLACEHOLDER = re.compile(r"<([A-Za-z][a-z0-9_]*)>")
SLUG_FIELDS = ("table", "section", "part")
# The parts of a formula that name a table, and the parts of a label that name a value.
TABLE_SLUG = re.compile(
    r"""(\b(?:lookup|listed|lowest|highest|interpolate|tiered)\w*\s*\(\s*['"‘“][^'"’”]*)""", re.IGNORECASE
)
SHOWN_NAME = re.compile(r"(\{[\w.<>]*\})")
RowT = TypeVar("RowT", bound=Record)


def members(for_each: str) -> list[str]:
    """The words of each cover, or whatever else a row is repeated for."""
    return list(dict.fromkeys(words.strip() for words in for_each.split(",") if words.strip()))


def name_of(words: str) -> str:
    """`Specified Perils` is `specified_perils` in a name."""
    unaccented = "".join(letter for letter in unicodedata.normalize("NFKD", words) if not unicodedata.combining(letter))
    return "_".join(re.findall(r"[a-z0-9_]+", unaccented.lower()))


def with_text(row: RowT, texts: Mapping[str, str]) -> RowT:
    """Each of these placeholders becomes its text, exactly as it is given."""

    def fill(field: str, text: str) -> str:
        return PLACEHOLDER.sub(lambda found: texts.get(found[1], found[0]), text)

    return _filled(row, fill) if texts else row


def for_member(row: RowT, words: str) -> RowT:
    """Every placeholder becomes the member: its name, its slug or its words, as the place calls for."""
    name = name_of(words)

    def as_name(text: str) -> str:
        return PLACEHOLDER.sub(name, text)

    def as_slug(text: str) -> str:
        return PLACEHOLDER.sub(name.replace("_", "-"), text)

    def as_words(text: str) -> str:
        capitalized = words[0].upper() + words[1:]
        return PLACEHOLDER.sub(lambda found: capitalized if found[1][0].isupper() else words, text)

    def fill(field: str, text: str) -> str:
        if field in SLUG_FIELDS:
            return as_slug(text)
        if field in NAME_FIELDS:
            return as_name(text)
        if field in (*FORMULA_FIELDS, "from_vin"):
            return _inside_and_outside(TABLE_SLUG, text, as_slug, as_name)
        return _inside_and_outside(SHOWN_NAME, text, as_name, as_words)

    return _filled(row, fill).model_copy(update={"for_each": ""})


def _inside_and_outside(
    pattern: re.Pattern[str], text: str, inside: Callable[[str], str], outside: Callable[[str], str]
) -> str:
    pieces = pattern.split(text)
    return "".join(inside(piece) if index % 2 else outside(piece) for index, piece in enumerate(pieces))


def _filled(row: RowT, fill: Callable[[str, str], str]) -> RowT:
    def filled(field: str, value: Any) -> Any:
        if isinstance(value, list | tuple):
            return type(value)(filled(field, item) for item in value)
        return fill(field, value) if isinstance(value, str) and "<" in value else value

    return row.model_copy(update={field: filled(field, getattr(row, field)) for field in row.model_fields_set})
