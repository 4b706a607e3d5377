"""Orders the entries that match a query, without visiting those that will not be shown."""

import heapq
import math
import re
from collections.abc import Iterator
from functools import cached_property, lru_cache, reduce
from itertools import islice
from operator import or_

from cells.spellings import quoted
from manual.search.index import Phrase, positions
from manual.search.query import LONGER, LOOSE, Query, Want
from manual.search.words import STOP_WORDS, stem, words

FIELD_WEIGHTS = (1.0, 0.9, 0.68, 0.58, 0.48)  # in the order of Fields
IN_NAMED_MANUAL = 0.7  # for a word of the manual's own title, insurer or place
NEIGHBOURS = 0.15  # what two words earn for standing together, as a share of an average word
TITLE_FILLED = 0.35  # what a title earns for having no other words
SHORTLIST = 40
NEAREST = "Nothing has all the words, so these are the nearest."
Levels = list[tuple[float, int]]  # a score and the entries that earn it, best first; no entry is in two


class Ranking:
    def __init__(self, query: Query) -> None:
        self.query, self.scope = query, query.scope
        self.missing: list[str] = []  # typed words that nothing has
        self.levels: list[Levels] = []
        self.matches: list[int] = []  # for each want that is met, the entries that surely meet it
        self.phrases: set[Phrase] = set()
        for want in query.wants:
            levels = self._levels(want, {})
            if not levels:
                self.missing.append(want.typed)
                continue
            sure = reduce(or_, (bits for score, bits in levels if score > LOOSE), 0) or levels[0][1]
            rarity = 1 + math.log(1 + min(self.scope.size / sure.bit_count(), 2000))
            named = reduce(or_, (self.scope.named(p) for p, way in want.readings.items() if way[0] > LONGER), 0)
            if named:
                levels = self._levels(want, {IN_NAMED_MANUAL: named})
            self.levels.append([(score * rarity, bits) for score, bits in levels])
            self.matches.append(sure)
            self.phrases.update(want.readings)
        # "ram 1500" must not find another make's 1500.
        if self.missing and all(want.typed[0].isdigit() for want in query.wants if want.typed not in self.missing):
            self.levels, self.matches = [], []
        self.levels.sort(key=lambda levels: -levels[0][0])
        bonus = NEIGHBOURS * sum(levels[0][0] for levels in self.levels) / (len(self.levels) or 1)
        for phrase in query.neighbours:
            if fields := self.scope.holding(phrase):
                self.levels.append([(bonus, reduce(or_, fields))])

    def _levels(self, want: Want, scores: dict[float, int]) -> Levels:
        for phrase, (weight, manuals) in want.readings.items():
            for field, bits in zip(FIELD_WEIGHTS, self.scope.holding(phrase), strict=True):
                if manuals is not None:
                    bits &= self.scope.of_manuals(manuals)
                if bits:
                    scores[weight * field] = scores.get(weight * field, 0) | bits
        levels, seen = [], 0
        for score in sorted(scores, reverse=True):
            if new := scores[score] ^ (scores[score] & seen):
                levels.append((score, new))
                seen |= new
        return levels

    @cached_property
    def _having(self) -> list[int]:
        """The entries that meet at least one want, at least two, and so on while any do."""
        having: list[int] = []
        for bits in self.matches:
            more = [bits, *(fewer & bits for fewer in having)]
            having = [old | new for old, new in zip([*having, 0], more, strict=True) if old or new]
        return having

    @property
    def fullest(self) -> int:
        """The entries that meet the most wants."""
        return self._having[-1] if self._having else 0

    @property
    def any(self) -> int:
        return self._having[0] if self._having else 0

    @property
    def met(self) -> int:
        """How many wants the fullest entries meet."""
        return len(self._having)

    @property
    def complete(self) -> bool:
        return self.met == len(self.query.wants)

    @property
    def is_respelt(self) -> bool:
        return any(want.corrected for want in self.query.wants)

    @property
    def is_as_typed(self) -> bool:
        """Some entry has every word, with none corrected."""
        return self.complete and not self.is_respelt

    @property
    def caveat(self) -> str:
        """How what was found differs from what was asked."""
        if not self.any:
            return ""
        said = [f"Read {quoted(w.typed)} as {quoted(w.corrected)}." for w in self.query.wants if w.corrected]
        if self.missing:
            said.append(f"Nothing has {' or '.join(map(quoted, self.missing))}, so these match the other words.")
        elif self.met < len(self.matches):
            said.append(NEAREST)
        return " ".join(said)

    def groups(self, among: int) -> Iterator[tuple[float, int]]:
        """Sets of entries that rank alike, best first. It splits word by word, the most promising part first."""
        to_come = [sum(levels[0][0] for levels in self.levels[depth:]) for depth in range(len(self.levels) + 1)]
        by_length = [(0.0, bits) for bits in self.scope.by_title_length]
        waiting, count = [(0.0, 0, 0, 0.0, among)], 0
        while waiting:
            _, _, depth, score, bits = heapq.heappop(waiting)
            if depth == len(self.levels):
                yield from ((score, part) for _, part in _split(bits, by_length))
                continue
            for gain, part in _split(bits, self.levels[depth]):
                count += 1
                bound = score + gain + to_come[depth + 1]
                heapq.heappush(waiting, (-bound, count, depth + 1, score + gain, part))

    def ordered(self, among: int) -> Iterator[int]:
        scored = ((score, position) for score, bits in self.groups(among) for position in positions(bits))
        shortlist = [(self.refined(score, position), position) for score, position in islice(scored, SHORTLIST)]
        yield from (position for _, position in sorted(shortlist, key=lambda pair: -pair[0]))
        yield from (position for _, position in scored)

    def refined(self, score: float, position: int) -> float:
        """More for a title that is all about what was asked."""
        whole, *parts = (
            len(part & self._terms) / len(part) for part in _title_parts(self.scope.entry(position)[1].title)
        )
        return score * (1 + TITLE_FILLED * (whole + max(parts, default=whole)) / 2)

    @cached_property
    def _terms(self) -> set[str]:
        return {term for phrase in self.phrases for term in phrase}


def _split(bits: int, levels: Levels) -> Iterator[tuple[float, int]]:
    for gain, earning in levels:
        if part := bits & earning:
            yield gain, part
            bits ^= part
        if not bits:
            return
    yield 0, bits


@lru_cache(maxsize=8192)
def _title_parts(title: str) -> list[set[str]]:
    """The terms of a title, then of its head and each side of a colon: a rule's number or a proviso is no name."""
    sides = re.split(" [-–(/]", title)[0].split(":")
    parts = [title, *sides] if sides != [title] else sides
    return [{stem(word) for word in words(part) if word not in STOP_WORDS} or {""} for part in parts]
