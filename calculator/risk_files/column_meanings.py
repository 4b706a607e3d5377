"""Decides what each column of a client's own schedule means, and how sure that is."""

import re
from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

from calculator.engine.inputs import Input
from calculator.risk_files.columns import InputColumn, is_result
from calculator.risk_files.heading_words import HAZARDS, words_of
from calculator.risk_files.unknown_headings import is_plainly_own, meant_input
from cells.records import did_you_mean
from cells.sheets import Header, SheetError
from cells.spellings import fold, quoted
from cells.vehicles.weights import UNITS

OWN, REFER = "(own)", "(refer)"  # in place of an input: the column is passed through, or refers the rows that fill it
UNIT_IN_HEADING = re.compile(r"(?<![a-z])(kgs?|kilos?|kilograms?|lbs?|pounds?|livres?|tonnes?)(?![a-z])")
WEIGHTS = frozenset(["weight", "gvw", "gvwr", "gvm", "tonnage", "poids", "masse"])
Columns = Mapping[str, InputColumn]


class Sureness(StrEnum):
    EXACT = "exact"  # the input's own name or label, or plainly the broker's own
    USUAL = "usual"  # one of the input's usual headings
    CHOSEN = "chosen"
    GUESSED = "guessed"  # it looks like the input, so its rows are not priced until someone says
    UNKNOWN = "unknown"


class ColumnMeaning(NamedTuple):
    title: str
    position: int
    name: str  # an input's, or OWN or REFER
    sureness: Sureness
    unit: str = ""  # of a weight

    @property
    def choice(self) -> str:
        """As the broker's choice of it is written, such as `gross_weight:lb`."""
        return f"{self.name}:{self.unit}" if self.unit else self.name

    @property
    def is_read(self) -> bool:
        return self.name not in (OWN, REFER) and self.sureness != Sureness.GUESSED


class UsualHeadings:
    def __init__(self, columns: Columns) -> None:
        self.columns = columns
        self.names: dict[tuple[str, ...], str] = {}
        for name, column in columns.items():
            if "." not in name:
                spec = column.item.spec
                for heading in [*spec.headings, spec.label]:
                    self.names.setdefault(words_of(heading), name)
        self.names.pop((), None)

    def find(self, title: str) -> tuple[str, str] | None:
        """The input and the unit of its weights."""
        if re.search(r"\b000|'000|%", title):  # thousands, or a share of it
            return None
        plain = words_of(title)
        if plain in self.names:
            return self.names[plain], ""
        unit = UNIT_IN_HEADING.search(fold(title))
        name = self.names.get(words_of(UNIT_IN_HEADING.sub("", fold(title)))) if unit else None
        if unit and name and self.columns[name].item.spec.type == "weight":
            return name, next(short for short, spelling in UNITS.items() if re.fullmatch(spelling, unit[0]))
        return None


def meanings_of(header: Header, columns: Columns, chosen: Mapping[str, str]) -> list[ColumnMeaning]:
    """`chosen` gives a choice by heading, in any letter case. Raises SheetError for one that cannot be followed."""
    choices = {fold(title): choice for title, choice in chosen.items()}
    exact = {position: name for name, position in header.known.items()}
    titles = {position: title for title, position in header.others.items() if not is_result(title)}
    titles |= {position: header.titles[position] for position in exact}
    meanings = {}
    for position, title in titles.items():
        if fold(title) in choices:
            meanings[position] = _as_chosen(title, position, choices[fold(title)], columns)
        elif position in exact:
            meanings[position] = ColumnMeaning(title, position, exact[position], Sureness.EXACT)
    _refuse_two_for_one(list(meanings.values()), columns)
    given, usual = {meaning.name for meaning in meanings.values()}, UsualHeadings(columns)
    left = {position: title for position, title in sorted(titles.items()) if position not in meanings}
    for position, title in left.items():
        name, unit = usual.find(title) or ("", "")
        if not name or name in given or _only_works_out(name, given, columns):
            continue
        if can_be_joined(columns[name].item) or not any(other.name == name for other in meanings.values()):
            meanings[position] = ColumnMeaning(title, position, name, Sureness.USUAL, unit)
    taken = {meaning.name for meaning in meanings.values()}
    taken |= {name for name in columns if _only_works_out(name, given, columns)}
    for position, title in left.items():
        if position not in meanings:
            guess = meant_input(title, columns, header, taken)
            meanings[position] = _unrecognised(title, position, _weight_behind(guess, title, columns) or guess)
    return [meanings[position] for position in sorted(meanings)]


def can_be_joined(item: Input) -> bool:
    """As a make and a model are."""
    return item.spec.type == "text" and (item.spec.open or not item.choices)


def _only_works_out(name: str, given: set[str], columns: Columns) -> bool:
    """As a weight works out “heavy”, which has a column of its own."""
    return any(name in columns[other].item.worked_out_from for other in given if other in columns)


def _weight_behind(guess: str | None, title: str, columns: Columns) -> str | None:
    """A column of weights looks like “heavy”, but answers the weight that works that out."""
    if guess is None or not WEIGHTS.intersection(words_of(title)):
        return None
    return next(
        (name for name in columns[guess].item.worked_out_from if columns[name].item.spec.type == "weight"), None
    )


def _unrecognised(title: str, position: int, guess: str | None) -> ColumnMeaning:
    words = words_of(title)
    if words[:1] != ("own",) and HAZARDS.intersection(words):
        return ColumnMeaning(title, position, REFER, Sureness.UNKNOWN)
    if guess:
        return ColumnMeaning(title, position, guess, Sureness.GUESSED)
    return ColumnMeaning(title, position, OWN, Sureness.EXACT if is_plainly_own(title) else Sureness.UNKNOWN)


def _as_chosen(title: str, position: int, choice: str, columns: Columns) -> ColumnMeaning:
    name, _, unit = choice.partition(":")
    if name in (OWN, REFER):
        return ColumnMeaning(title, position, name, Sureness.CHOSEN)
    if name not in columns:
        raise SheetError(f"The column {quoted(title)}: {quoted(name)} is not an input.{did_you_mean(name, columns)}")
    is_weight = columns[name].item.spec.type == "weight"
    if unit and not (is_weight and unit in UNITS):
        raise SheetError(f"The column {quoted(title)}: only a weight takes a unit, which is kg, lb or t.")
    written = UNIT_IN_HEADING.search(fold(title))
    if is_weight and written and not unit:
        unit = next(short for short, spelling in UNITS.items() if re.fullmatch(spelling, written[0]))
    return ColumnMeaning(title, position, name, Sureness.CHOSEN, unit)


def _refuse_two_for_one(meanings: list[ColumnMeaning], columns: Columns) -> None:
    first_titles: dict[str, str] = {}
    for meaning in meanings:
        if meaning.is_read and not can_be_joined(columns[meaning.name].item):
            first = first_titles.setdefault(meaning.name, meaning.title)
            if first != meaning.title:
                label = columns[meaning.name].label
                raise SheetError(f"The columns {quoted(first)} and {quoted(meaning.title)} cannot both be “{label}”.")
