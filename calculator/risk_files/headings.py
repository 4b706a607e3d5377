"""What to make of a heading that is not an input's name or label.

An answer under a heading that is nearly right must not be priced as if it were absent. So a heading
is the broker's own only when it does not look like an input.
"""

import re
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path

from rapidfuzz.distance import OSA

from calculator.risk_files.columns import InputColumn
from cells.sheets import Header
from cells.spellings import fold

Words = tuple[str, ...]


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


OWN = "own"  # a heading that starts with this word is the broker's, whatever follows
FILLER = _set("a an and any at by for in is of on or per the to with y n yes d de des du en et l la le les")
# A heading that ends in one of these names a thing rather than rates it.
NAMING = _set("id no nr num number numero ref reference code name nom vin plate description colour color address")
NUMBERED = _set(
    "trailer licence license claim loss ticket lease taxi equipment business"
)  # things with a number of their own
OWN_WORDS = _set(
    """unit fleet client customer insured broker owner driver operator vehicle truck car policy quote note notes comment
    comments remarks location branch garage status total premium current previous expiring old new row item line
    veh vehicule reg lic insurer named"""
)
VAGUE = _set("date type kind cost service sef")  # sharing only one of these with an input means little


def meant_input(title: str, columns: Mapping[str, InputColumn], header: Header) -> str | None:
    """The input that an unknown heading may stand for, or None for a column of the broker's own."""
    words = _words(title.replace("#", " number "))
    if not words or words[0] == OWN or (len(words) == 1 and words[0] in NAMING | OWN_WORDS):
        return None
    if words[-1] in NAMING and words[-2] in NUMBERED | OWN_WORDS:
        return None
    if words not in _trade_words() and (slip := _slip_for("".join(words), columns)):
        return slip
    absent = {name: column.label for name, column in columns.items() if name not in header.known}
    meaning = _meaning(words)
    telling = [word for word in meaning if word not in OWN_WORDS | NAMING and not word.isdigit()]
    if not telling:  # but “Number of drivers” asks what `drivers` asks, and “Garage location” what `location` asks
        return next((name for name in absent if _words(name) == words[-1:]), None)
    scores = {name: _likeness(meaning, telling, name, label) for name, label in absent.items()}
    if any(scores.values()):
        return max(scores, key=scores.__getitem__)
    initialled = (name for name, label in absent.items() if "".join(words) in (_initials(name), _initials(label)))
    return header.misspelt.get(title) or next(initialled, None)


@lru_cache(maxsize=4096)
def _words(text: str) -> Words:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:300]).replace(".", "" if text[:1].isupper() else " ")
    return tuple(word for word in re.findall(r"[^\W\d_]+|\d+", fold(spaced)) if word not in FILLER)


@cache
def _trade_words() -> dict[Words, Words]:
    """Each line of the file lists brokers' words for one thing. All of them are read as the first."""
    lines = Path(__file__).with_name("heading-words.txt").read_text(encoding="utf-8").splitlines()
    groups = [[_words(term) for term in line.split(",")] for line in lines]
    return {term: ("".join(group[0]),) for group in groups for term in group}


def _meaning(words: Words) -> Words:
    """With each trade term, of one word or two, in its usual form."""
    known = _trade_words()
    for term in (words[:2], words[:1]) if words else ():
        singular = (*term[:-1], re.sub("(?<=ss)es$|s$", "", term[-1]))
        if usual := known.get(term) or known.get(singular):
            return usual + _meaning(words[len(term) :])
    return words[:1] + _meaning(words[1:]) if words else ()


def _initials(text: str) -> str:
    return "".join(word[0] for word in words) if len(words := _words(text)) > 1 else ""


def _slip_for(typed: str, columns: Mapping[str, InputColumn]) -> str | None:
    """A typing slip counts even when the file has the right column too."""
    allowed = 0 if len(typed) < 3 else 1 if len(typed) < 8 else 2
    distances = {
        name: min(OSA.distance(typed, "".join(_words(spelling))) for spelling in (name, column.label))
        for name, column in columns.items()
    }
    best = min(distances, key=distances.__getitem__, default=None)
    return best if best and distances[best] <= allowed else None


def _likeness(words: Words, telling: list[str], name: str, label: str) -> float:
    """Above zero when the heading shares a telling word with the name, or says nothing that the label does not."""
    named, labelled = _meaning(_words(name)), _meaning(_words(label))
    in_name = sum(_among(word, named) for word in telling if word not in VAGUE)
    if not in_name and not all(_among(word, named + labelled) for word in telling):
        return 0
    shared = sum(1 if word in telling or word.isdigit() else 0.1 for word in words if _among(word, named + labelled))
    return in_name / 2 + shared + 1 / (len(named) + 1)


def _among(word: str, others: Words) -> bool:
    """Allowing for a plural, a short form such as “coll”, or a slip."""
    return any(
        word == other
        or (len(word) > 2 and other.startswith(word))
        or (len(other) > 4 and OSA.distance(word, other) < 2)
        for other in others
    )
