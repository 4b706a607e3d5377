"""What to make of a heading that is not an input's name or label.

An answer under a heading that is nearly right must not be priced as if it were absent. So a heading
is the broker's own only when it does not look like an input.
"""

from collections.abc import Collection, Mapping

from rapidfuzz.distance import OSA

from calculator.risk_files.columns import InputColumn
from calculator.risk_files.heading_words import (
    EVERYDAY,
    NAMING,
    NUMBERED,
    OWN_HEADINGS,
    PLACES,
    USUAL_TERMS,
    VAGUE,
    Words,
    meaning_of,
    words_of,
)
from cells.sheets import Header

Columns = Mapping[str, InputColumn]
OWN = "own"  # a heading that starts with this word is the broker's, whatever follows


def meant_input(title: str, columns: Columns, header: Header, taken: Collection[str]) -> str | None:
    """The input that an unknown heading may stand for, or None for a column of the broker's own.

    `taken` are the inputs that have a column.
    """
    if is_plainly_own(title):
        return None
    words = words_of(title.replace("#", " number "))
    if words not in USUAL_TERMS and (slip := _slip_for("".join(words), columns)):
        return slip  # even when the file has the right column too
    absent = {name: column for name, column in columns.items() if name not in taken and not _is_vin(column)}
    meaning = meaning_of(words)
    near_miss = header.misspelt.get(title) if header.misspelt.get(title) in absent else None
    if _telling(meaning):
        return _most_like(meaning, absent) or near_miss or _shortened("".join(words), absent)
    # “Number of drivers” asks what `drivers` asks, and “Garage location” what `location` asks.
    return next((name for name in absent if words_of(name) == words[-1:]), None) or _shortened("".join(words), absent)


def _is_vin(column: InputColumn) -> bool:
    """It only fills in other answers, so a column that is nearly one, such as its last digits, is no fault."""
    return column.item.spec.type == "vin"


def is_plainly_own(title: str) -> bool:
    words = words_of(title.replace("#", " number "))
    if not words or words[0] == OWN or words in OWN_HEADINGS:
        return True
    if len(words) == 1:
        return words[0] in NAMING | EVERYDAY
    if words[-1] not in NAMING or words in USUAL_TERMS:
        return False
    return words[-2] in NUMBERED | EVERYDAY | NAMING or words[:-1] in OWN_HEADINGS


def _telling(meaning: Words) -> list[str]:
    return [word for word in meaning if len(word) > 1 and word not in EVERYDAY | NAMING and not word.isdigit()]


def _slip_for(typed: str, columns: Columns) -> str | None:
    """“Driver 1” is no slip for “Drivers”."""
    allowed = 0 if len(typed) < 3 else 1 if len(typed) < 8 else 2
    slips = [
        (distance, name)
        for name, column in columns.items()
        for spelling in ("".join(words_of(name)), "".join(words_of(column.label)))
        if spelling.isalpha() == typed.isalpha() and (distance := OSA.distance(typed, spelling)) <= allowed
    ]
    return min(slips, key=lambda slip: slip[0])[1] if slips else None


def _shortened(typed: str, columns: Columns) -> str | None:
    """The input that has these initials, or this endorsement number."""
    for name, column in columns.items():
        if (
            "." not in name
            and typed[:2].isdigit()
            and typed in ("".join(words_of(name)[1:]), "".join(words_of(name)[1:2]))
        ):
            return name
        for words in (words_of(name), words_of(column.label)):
            if len(words) > 1 and typed == "".join(word[0] for word in words):
                return name
    return None


def _most_like(meaning: Words, columns: Columns) -> str | None:
    scores = {name: score for name, column in columns.items() if (score := _likeness(meaning, name, column))}
    return max(scores, key=scores.__getitem__, default=None)


def _likeness(meaning: Words, name: str, column: InputColumn) -> float:
    """Above zero when the heading shares a telling word with the name, or says nothing that the label does not."""
    named = meaning_of(words_of(name))
    described = named + meaning_of(words_of(column.label))
    telling = _telling(meaning)
    if column.item.spec.type == "boolean" and PLACES.issuperset(telling):
        return 0
    in_name = sum(_among(word, named) for word in telling if word not in VAGUE)
    if not in_name and not all(_among(word, described) for word in telling):
        return 0
    shared = sum(1 if word in telling or word.isdigit() else 0.1 for word in meaning if _among(word, described))
    length = sum(2 if word.isdigit() else 1 for word in named)  # among equals, the plainest name wins
    return in_name / 2 + shared + 1 / (length + 1)


def _among(word: str, others: Words) -> bool:
    """Allowing for a plural, a short form such as “coll”, or a slip."""
    return any(
        word == other
        or (len(word) > 2 and other.startswith(word))
        or (len(other) > 4 and OSA.distance(word, other) < 2)
        for other in others
    )
