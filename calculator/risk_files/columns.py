"""A plan's inputs as columns, and what to make of any other column.

An answer under a heading that is nearly right must not be priced as if it were absent. So a heading
is the broker's own only when it does not look like an input.
"""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from rapidfuzz.distance import OSA

from calculator.engine import CompiledPlan
from calculator.engine.inputs import Input
from cells.sheets import Header
from cells.spellings import fold

READ_ITEMS = 50  # of a list input, such as drivers
RESULT = "Result: "  # starts the headings that a results file adds, which reading passes over
UNREAD = RESULT + "not read"  # marks a row whose cells may be out of place
OWN = "own"  # a heading that starts with this word is the broker's, whatever follows
FILLER = frozenset("a an and at by for in is of on or the to with".split())  # noqa: SIM905
# A heading that ends in one of these names a thing rather than rates it.
NAMING = frozenset("id no nr num number ref reference name vin plate description colour color address".split())  # noqa: SIM905
OWN_WORDS = frozenset(
    """unit fleet client customer insured broker owner driver operator vehicle policy quote note notes comment comments
    remarks location branch garage status total premium current previous expiring old new row item line""".split()  # noqa: SIM905
)


class InputColumn(NamedTuple):
    label: str
    item: Input


def input_columns(plans: Iterable[CompiledPlan], items: int = READ_ITEMS) -> dict[str, InputColumn]:
    """By name. A list's fields are numbered, as in `drivers.1.age`. The first plan to have an input describes it."""
    columns: dict[str, InputColumn] = {}
    for plan in plans:
        for name, item in plan.inputs.items():
            if item.fields is None:
                columns.setdefault(name, InputColumn(item.spec.label, item))
            for number in range(1, items + 1):
                for part, field in (item.fields or {}).items():
                    label = f"{item.spec.label} {number}: {field.spec.label}"
                    columns.setdefault(f"{name}.{number}.{part}", InputColumn(label, field))
    return columns


def is_result(title: str) -> bool:
    return fold(title).startswith(fold(RESULT))


def meant_input(title: str, columns: Mapping[str, InputColumn], header: Header) -> str | None:
    """The input that an unknown heading may stand for, or None for a column of the broker's own."""
    words = _words(title.replace("#", " number "))
    if not words or words[0] == OWN:
        return None
    if slip := _slip_for("".join(words), columns):
        return None if words[-1] in NAMING and "".join(words[:-1]) == "".join(_words(slip)) else slip
    if words[-1] in NAMING and len(words) == 1:
        return None
    telling = [word for word in words if word not in OWN_WORDS | NAMING and not word.isdigit()]
    absent = {name: column for name, column in columns.items() if name not in header.known}
    if not telling:  # but “Number of drivers” asks what `drivers` asks
        return next((name for name in absent if words[0] in NAMING and _words(name) == words[1:]), None)
    if title in header.misspelt:
        return header.misspelt[title]
    scores = {name: _likeness(words, telling, name, column.label) for name, column in absent.items()}
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best and scores[best] else None


def _words(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:300]).replace(".", "" if text[:1].isupper() else " ")
    return [word for word in re.findall(r"[^\W\d_]+|\d+", fold(spaced)) if word not in FILLER]


def _slip_for(typed: str, columns: Mapping[str, InputColumn]) -> str | None:
    """A typing slip counts even when the file has the right column too."""
    allowed = 0 if len(typed) < 3 else 1 if len(typed) < 8 else 2
    distances = {
        name: min(OSA.distance(typed, "".join(_words(spelling))) for spelling in (name, column.label))
        for name, column in columns.items()
    }
    best = min(distances, key=distances.__getitem__, default=None)
    return best if best and distances[best] <= allowed else None


def _likeness(words: list[str], telling: list[str], name: str, label: str) -> float:
    """Above zero when the heading shares a telling word with the name, or says nothing that the label does not."""
    named, labelled = _words(name), _words(label)
    in_name = sum(_among(word, named) for word in telling)
    if not in_name and not all(_among(word, labelled) for word in telling):
        return 0
    return in_name + sum(_among(word, named + labelled) for word in words) + 1 / (len(named) + 1)


def _among(word: str, others: list[str]) -> bool:
    """Allowing for a plural, a short form such as “coll”, or a slip."""
    return any(
        word == other
        or (len(word) > 2 and other.startswith(word))
        or (len(other) > 4 and OSA.distance(word, other) < 2)
        for other in others
    )
