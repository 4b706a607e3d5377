"""The indexes that one search covers, read as one."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate, islice, takewhile

from rapidfuzz import process
from rapidfuzz.distance import OSA

from cells.matching.real_words import is_real_word
from manual.content import Content
from manual.search.entries import LARGE_TABLE
from manual.search.index import CONTEXT, FIELDS, LONGEST_TITLE, Entry, Index, Phrase, positions

KEPT_PHRASES = 4096
COMPLETIONS = 10


class Scope:
    def __init__(self, parts: Iterable[tuple[Content, Index]]) -> None:
        # Large tables go last, so that a set of entries without them is a short integer.
        self.parts = sorted(parts, key=lambda part: len(part[1].entries) > 5 * LARGE_TABLE)
        *self.starts, self.size = accumulate((len(index.entries) for _, index in self.parts), initial=0)
        self.by_title_length = [0] * (LONGEST_TITLE + 1)
        self.by_manual: dict[int, int] = {}
        self._manual_entries = 0
        self.homes: dict[str, list[int]] = {}  # the parts that have each term
        for number, ((content, index), start) in enumerate(zip(self.parts, self.starts, strict=True)):
            for length, bits in enumerate(index.by_title_length):
                self.by_title_length[length] |= bits << start
            manual = content.edition.manual_id
            self.by_manual[manual] = self.by_manual.get(manual, 0) | ((1 << len(index.entries)) - 1) << start
            self._manual_entries |= any(entry.kind == "manual" for entry in index.entries[:1]) << start
            for term in index.terms:
                self.homes.setdefault(term, []).append(number)
        self.words = sorted(set().union(*(index.words for _, index in self.parts)))
        self._by_length: dict[int, list[str]] = {}
        for word in filter(str.isalpha, self.words):
            self._by_length.setdefault(len(word), []).append(word)
        self.holding = lru_cache(KEPT_PHRASES)(self._holding)
        self.near = lru_cache(KEPT_PHRASES)(self._near)
        self.named = lru_cache(KEPT_PHRASES)(self._named)
        self.of_manuals = lru_cache(KEPT_PHRASES)(self._of_manuals)

    def entry(self, position: int) -> tuple[Content, Entry]:
        number = bisect_right(self.starts, position) - 1
        content, index = self.parts[number]
        return content, index.entries[position - self.starts[number]]

    def rows_beside(self, position: int) -> int:
        """Every row of the table that this row is in."""
        number = bisect_right(self.starts, position) - 1
        return self.parts[number][1].by_table[self.entry(position)[1].slug] << self.starts[number]

    def completions(self, start: str) -> list[str]:
        """The shortest longer words that begin this way."""
        first = bisect_left(self.words, start)
        following = takewhile(lambda word: word.startswith(start), self.words[first : first + 200])
        return list(islice((word for word in sorted(following, key=len) if word != start), COMPLETIONS))

    def _holding(self, phrase: Phrase) -> list[int]:
        """For each field, the entries that have the phrase in it. Empty when none has."""
        whole = [term for term in phrase if not term.endswith("*")]
        fields = [0] * FIELDS
        for number in min((self.homes.get(term, []) for term in whole), key=len, default=[]):
            for field, bits in enumerate(self.parts[number][1].holding(phrase)):
                if bits:
                    fields[field] |= bits << self.starts[number]
        return fields if any(fields) else []

    def _near(self, word: str) -> list[str]:
        """The words that this may be a slip for. A short word is too like too many others, and a real one is meant."""
        slips = 0 if len(word) < 4 else 1 if len(word) < 7 else 2
        found = [
            (distance + (other[0] != word[0]) / 2, other)
            for length in range(len(word) - slips, len(word) + slips + 1)
            for other, distance, _ in process.extract(
                word, self._by_length.get(length, []), scorer=OSA.distance, score_cutoff=slips
            )
        ]
        if found and is_real_word(word):
            return []
        most = min(slips + (len(word) in (5, 6)) / 2, min(found, default=(0, ""))[0])
        return [other for distance, other in sorted(found) if distance <= most][:4]

    def _of_manuals(self, manuals: frozenset[int]) -> int:
        return sum(self.by_manual.get(manual, 0) for manual in manuals)

    def _named(self, phrase: Phrase) -> int:
        """Everything in the manuals whose title, insurer or place has the phrase."""
        manuals = positions(self.holding(phrase)[CONTEXT] & self._manual_entries)
        return self._of_manuals(frozenset(self.entry(position)[0].edition.manual_id for position in manuals))
