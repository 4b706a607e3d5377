"""Picks the part of a text that answers a query, and marks the words that matched."""

from collections.abc import Iterable
from functools import lru_cache
from html import escape
from typing import NamedTuple

from manual.search.index import Phrase
from manual.search.words import WORD, pieces, stem

SNIPPET_LENGTH = 220  # characters
LEAD_IN = 70


class Marked(NamedTuple):
    text: str
    spans: list[tuple[int, int]]

    def html(self) -> str:
        parts, done = [], 0
        for start, stop in self.spans:
            if stop > done:
                start = max(start, done)
                parts += [escape(self.text[done:start]), "<mark>", escape(self.text[start:stop]), "</mark>"]
                done = stop
        return "".join([*parts, escape(self.text[done:])])


class Marker:
    def __init__(self, phrases: Iterable[Phrase]) -> None:
        self.starting: dict[str, list[Phrase]] = {}
        for phrase in phrases:
            self.starting.setdefault(phrase[0], []).append(phrase)

    def whole(self, text: str) -> Marked:
        return Marked(text, [(start, stop) for start, stop, _ in self._hits(text)])

    def snippet(self, text: str) -> Marked:
        hits = self._hits(text)[:40]
        start = 0
        if hits and len(text) > SNIPPET_LENGTH:
            reach = SNIPPET_LENGTH - LEAD_IN
            first = max(hits, key=lambda hit: len({term for at, _, term in hits if 0 <= at - hit[0] < reach}))[0]
            sentence = max(
                text.rfind("\n", 0, first) + 1, text.rfind(". ", 0, first) + 2 if ". " in text[:first] else 0
            )
            start = sentence if first - sentence <= LEAD_IN else text.rfind(" ", 0, first - LEAD_IN // 2) + 1
            start = max(start, first - LEAD_IN)
        stop = start + SNIPPET_LENGTH
        if stop < len(text):
            stop = max(text.rfind(" ", start, stop), stop - 30)
        starts_mid_sentence = start > 0 and text[start - 1] != "\n" and text[start - 2] != "."
        before = "…" if starts_mid_sentence else ""
        after = "…" if stop < len(text) else ""
        spans = [(a - start + len(before), b - start + len(before)) for a, b, _ in hits if start <= a and b <= stop]
        return Marked(before + text[start:stop].replace("\n", " ") + after, spans)

    def _hits(self, text: str) -> list[tuple[int, int, str]]:
        terms, spans, places = _read(text)
        hits = []
        for first in self.starting.keys() & places.keys():
            for *whole, last in self.starting[first]:
                for place in places[first]:
                    end = place + len(whole)
                    found = terms[end] if end < len(terms) and terms[place:end] == whole else ""
                    if found == last or (last[-1] == "*" and found.startswith(last[:-1])):
                        hits.append((spans[place][0], spans[end][1], first))
        return sorted(hits)


@lru_cache(maxsize=4096)
def _read(text: str) -> tuple[list[str], list[tuple[int, int]], dict[str, list[int]]]:
    """A text's terms, where each is written, and the places of each."""
    terms, spans, places = list[str](), [], dict[str, list[int]]()
    for word in WORD.finditer(text):
        for term in map(stem, pieces(word[0])):
            places.setdefault(term, []).append(len(terms))
            terms.append(term)
            spans.append(word.span())
    return terms, spans, places
