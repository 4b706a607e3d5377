"""Cuts a heading into words, and reads brokers' terms as the usual ones. The lists are in heading-words.toml."""

import re
import tomllib
from functools import lru_cache
from pathlib import Path

from cells.spellings import fold

Words = tuple[str, ...]

_LISTS = tomllib.loads(Path(__file__).with_name("heading-words.toml").read_text(encoding="utf-8"))
FILLER, NAMING, NUMBERED, EVERYDAY, VAGUE, PLACES, HAZARDS = (
    frozenset(_LISTS[name].split())
    for name in ("filler", "naming", "numbered", "everyday", "vague", "places", "hazards")
)


@lru_cache(maxsize=4096)
def words_of(text: str) -> Words:
    """`D.R.` is one word, but `drivers.1.age` is three and `modelYear` two."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:300]).replace(".", "" if text[:1].isupper() else " ")
    return tuple(word for word in re.findall(r"[^\W\d_]+|\d+", fold(spaced)) if word not in FILLER)


def _terms(name: str) -> list[list[Words]]:
    return [[words_of(term) for term in line.split(",")] for line in _LISTS[name].splitlines()]


OWN_HEADINGS = frozenset(term for line in _terms("own") for term in line)
USUAL_TERMS = {term: "".join(line[0]) for line in _terms("synonyms") for term in line}


def meaning_of(words: Words) -> Words:
    """With each broker's term in its usual form."""
    if not words:
        return ()
    for term in (words[:2], words[:1]):
        singular = (*term[:-1], re.sub("(?<=ss)es$|s$", "", term[-1]))
        if usual := USUAL_TERMS.get(term) or USUAL_TERMS.get(singular):
            return (usual, *meaning_of(words[len(term) :]))
    return (words[0], *meaning_of(words[1:]))
