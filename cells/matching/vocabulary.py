"""Reads text as the terms that one table knows: through its abbreviations, spacing and spelling mistakes."""

import re
from collections.abc import Iterable
from itertools import groupby, pairwise
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from cells.matching.abbreviations import Abbreviations, Kind
from cells.matching.words import ANY_NUMBER, Piece, as_term, pieces, term_of, with_any_numbers

PLACEHOLDERS = (ANY_NUMBER, f"{ANY_NUMBER}.{ANY_NUMBER}")
LONGEST_RUN = 7  # of pieces that make one term
SHORTEST_CORRECTED = 4  # letters; a shorter word is too like too many others
SHORTEST_COMPLETED = 5
SHORTEST_OPTIONAL = 7  # an optional word is passed over, so a correction to one would lose what may be a series
TWO_MISTAKES_FROM = 8


class Correction(NamedTuple):
    typed: str
    read_as: str
    terms: tuple[str, ...]


class TypedWords(NamedTuple):
    terms: list[str]  # in the order typed, with the corrected ones
    corrections: list[Correction]
    unknown: list[str]


class Vocabulary:
    def __init__(self, texts: Iterable[str], abbreviations: Abbreviations) -> None:
        """`texts` are the labels and other cells whose words the table knows."""
        self.abbreviations = abbreviations
        self.spellings = dict(abbreviations.spellings)
        self._meanings = dict(abbreviations.meanings)
        self._pairs: dict[str, str] = {}  # two neighbouring words run together, and apart
        for text in set(texts):
            words = re.findall(r"[^\s/,;()&–—]+", text)
            for word in words:
                term = term_of(word)
                if with_any_numbers(term) not in abbreviations.meanings:
                    self._meanings.setdefault(term, [term])
                self.spellings.setdefault(term, word.strip(".").lower())
            for pair in map(" ".join, pairwise(words)):
                self._pairs[term_of(pair)] = pair
        self._meanings.pop("", None)
        self._plain_words = sorted(term for term in self._meanings if term.isalpha())
        self._undoubled = [_undoubled(term) for term in self._plain_words]

    def terms(self, text: str) -> list[str]:
        """Of a cell of the table."""
        return [term for run, meaning in self._runs(pieces(text)) for term in meaning or [as_term(run)]]

    def read(self, text: str) -> TypedWords:
        read = TypedWords([], [], [])
        for run, meaning in self._runs(pieces(text)):
            word = "".join(piece.text for piece in run)
            if meaning:
                read.terms.extend(meaning)
            elif as_term(run) in self._pairs:
                read.terms.extend(self.terms(self._pairs[as_term(run)]))
            elif corrected := self._corrected(as_term(run)):
                read.terms.extend(self._meanings[corrected])
                read.corrections.append(Correction(word, self.spellings[corrected], tuple(self._meanings[corrected])))
            else:
                read.unknown.append(word)
        return read

    def _runs(self, typed: list[Piece]) -> list[tuple[list[Piece], list[str] | None]]:
        """Cut the pieces into known terms, leaving as little unknown as can be, in as few runs as can be."""
        best: dict[int, tuple[tuple[int, int], int]] = {len(typed): ((0, 0), 0)}  # from a piece: the cost, the stop
        for start in reversed(range(len(typed))):
            (unknown, count), _ = best[start + 1]
            options = [((unknown + len(typed[start].text), count + 1), start + 1)]
            for stop in range(min(start + LONGEST_RUN, len(typed)), start, -1):
                if _can_run(typed, start, stop) and self._meaning(typed[start:stop]):
                    (unknown, count), _ = best[stop]
                    options.append(((unknown, count + 1), stop))
            best[start] = min(options, key=lambda option: option[0])
        runs, start = [], 0
        while start < len(typed):
            stop = best[start][1]
            runs.append((typed[start:stop], self._meaning(typed[start:stop])))
            start = stop
        return _unknown_joined(runs)

    def _meaning(self, run: list[Piece]) -> list[str] | None:
        term = as_term(run)
        if term in self._meanings:
            return self._meanings[term]
        numbers = [piece.text for piece in run if piece.text[0].isdigit()]
        if not numbers or any(a.text[0].isdigit() and b.text[0].isdigit() for a, b in pairwise(run)):
            return None
        meaning = self._meanings.get(with_any_numbers(term))
        return meaning and [numbers[0] if meant in PLACEHOLDERS else meant for meant in meaning]

    def _corrected(self, word: str) -> str | None:
        """The one known word that this is a mistake for, or the start of. Never a name that the table lacks."""
        if len(word) < SHORTEST_CORRECTED or not word.isalpha():
            return None
        allowed = 2 if len(word) >= TWO_MISTAKES_FROM else 1
        near = process.extract(_undoubled(word), self._undoubled, scorer=OSA.distance, score_cutoff=allowed, limit=None)
        distances = {self._plain_words[index]: distance for _, distance, index in near}
        distances = {term: d for term, d in distances.items() if term[0] == word[0] and len(term) >= SHORTEST_CORRECTED}
        found = [term for term, distance in distances.items() if distance == min(distances.values())]
        if not found and len(word) >= SHORTEST_COMPLETED:
            found = [term for term in self._plain_words if term.startswith(word)]
        if len(word) < SHORTEST_OPTIONAL:
            found = [term for term in found if self._kind(term) != Kind.OPTIONAL]
        if len({tuple(self._meanings[term]) for term in found}) != 1 or self._kind(found[0]) == Kind.NOT_LISTED:
            return None
        return found[0]

    def _kind(self, spelling: str) -> Kind:
        return self.abbreviations.kind(self._meanings[spelling][0])


def _can_run(typed: list[Piece], start: int, stop: int) -> bool:
    """A term is part of one written word, or else several whole ones: ATS V6 does not hold ATS-V."""
    first, last = typed[start].word, typed[stop - 1].word
    starts_word = start == 0 or typed[start - 1].word != first
    ends_word = stop == len(typed) or typed[stop].word != last
    return first == last or (starts_word and ends_word)


def _undoubled(word: str) -> str:
    """A doubled letter is the commonest mistake, so it counts for nothing."""
    return re.sub(r"(.)\1", r"\1", word)


def _unknown_joined(runs: list[tuple[list[Piece], list[str] | None]]) -> list[tuple[list[Piece], list[str] | None]]:
    """The unknown pieces of one written word are one unknown word."""
    joined: list[tuple[list[Piece], list[str] | None]] = []
    for (unknown, _), group in groupby(runs, key=lambda run: (run[1] is None, run[0][0].word)):
        if unknown:
            joined.append(([piece for run, _ in group for piece in run], None))
        else:
            joined.extend(group)
    return joined
