"""Reads a query as the things asked for, each with the ways that a manual might have written it."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from manual.search.index import Phrase
from manual.search.scope import Scope
from manual.search.synonyms import Manuals, Synonyms
from manual.search.typed import in_figures
from manual.search.words import STOP_WORDS, WORD, pieces, stem

MAX_WANTS = 12  # further words are passed over
LONGEST_SYNONYM = 4  # in words
# How surely each reading means what was typed.
SAME_FORM, SYNONYM, BEGUN, SLIP, RELATED, LONGER, LOOSE = 0.9, 0.85, 0.85, 0.8, 0.75, 0.6, 0.35
TRADE = re.compile(r"(.{4,})(?:ing|ers?|ors?|ists?)")  # a stemmer keeps roofing and roofer apart
NUMBER_SIGNS = ("no", "number", "num")


class Word(NamedTuple):
    text: str
    typed: str
    joined: bool  # written as one with the word before it, like the 150 of f150

    @property
    def term(self) -> str:
        return stem(self.text)

    @property
    def is_number(self) -> bool:
        return self.text[0].isdigit()


@dataclass
class Want:
    """A word of the query, or a code such as `form 20`."""

    typed: str
    readings: dict[Phrase, tuple[float, Manuals]] = field(default_factory=dict)
    corrected: str = ""


class Query:
    def __init__(self, text: str, scope: Scope, synonyms: Synonyms) -> None:
        self.scope, self.synonyms = scope, synonyms
        self.words = self._read(text)
        self.wants: list[Want] = []
        self._want_at: dict[int, Want] = {}
        telling = [i for i, word in enumerate(self.words) if word.text not in STOP_WORDS]
        for i in range(len(self.words)):
            if len(self.wants) < MAX_WANTS and not self._as_code(i) and (i in telling or not telling):
                self._want_at[i] = want = Want(self.words[i].typed)
                self.wants.append(want)
                self._add(want, (self.words[i].term,), 1)
        self._read_spans()
        for i, want in self._want_at.items():
            if want.typed == self.words[i].typed and not self._is_code(want):
                self._forgive(want, self.words[i].text, last=i == len(self.words) - 1)

    @property
    def neighbours(self) -> list[Phrase]:
        """Each two wanted words as they were typed, with any small words between them."""
        pairs = [(a, b) for a, b in pairwise(self._want_at) if self._want_at[a] is not self._want_at[b]]
        return [tuple(word.term for word in self.words[a : b + 1]) for a, b in pairs]

    def _is_code(self, want: Want) -> bool:
        return sum(other is want for other in self._want_at.values()) > 1

    def _read(self, text: str) -> list[Word]:
        read: list[Word] = []
        for typed in WORD.findall(in_figures(text)):
            for i, piece in enumerate(pieces(typed)):
                if len(read) > 1 and read[-1].text in NUMBER_SIGNS and piece[0].isdigit():
                    read.pop()
                read.append(Word(piece, typed, i > 0))
                # Letters typed apart, as in "s e f" or "13 d".
                for size in (3, 2):
                    run = read[-size:]
                    whole = "".join(word.text for word in run)
                    spaced = all(len(w.text) == 1 for w in run) if size == 3 else run[0].is_number and len(piece) < 3
                    if len(run) == size and spaced and piece.isalpha() and whole in self.scope.homes:
                        read[-size:] = [Word(whole, " ".join(word.typed for word in run), run[0].joined)]
                        break
        return read

    def _add(self, want: Want, phrase: Phrase, weight: float, manuals: Manuals = None) -> bool:
        if not self.scope.holding(phrase):
            return False
        if weight > want.readings.get(phrase, (0, None))[0]:
            want.readings[phrase] = weight, manuals
        return True

    def _alike(self, phrase: Phrase) -> dict[Phrase, Manuals]:
        return self.synonyms.get(phrase, {})

    def _as_code(self, i: int) -> bool:
        """Take a number or a letter together with the word before it, if a manual writes them together."""
        word, last = self.words[i], i == len(self.words) - 1
        if i == 0 or not (word.is_number or self._is_letter(i)):
            return False
        label, before = self.words[i - 1], self._want_at.get(i - 1)
        measure = word.is_number and word.text[-2:].isalpha()  # 4wd belongs to no word in particular
        if not word.joined and (before is None or self._is_code(before) or label.is_number or measure):
            return False
        code = Want(word.typed if word.joined else f"{label.typed} {word.typed}")
        endings = self._numbers_like(word.text) | {(word.term,): 1.0}
        labels = {(label.term,): (1, None)} | {p: (SAME_FORM, m) for p, m in self._alike((label.term,)).items()}
        for phrase, (weight, manuals) in labels.items():
            for ending, sureness in endings.items():
                self._add(code, (*phrase, *ending), weight * sureness, manuals)
        if last and word.is_number and not code.readings:
            self._add(code, (label.term, f"{word.term}*"), LONGER)
        model = (word.joined and len(label.text) <= 3) or (len(label.text) == 1 and len(word.text) > 1)
        if not code.readings and not model:  # a model that no manual has must not find its neighbours
            return False
        if len(label.text) > 3 and word.is_number:
            self._add(code, (word.term,), LOOSE)
        if before:
            self.wants.remove(before)
        self.wants.append(code)
        self._want_at[i - 1] = self._want_at[i] = code
        return True

    def _numbers_like(self, text: str) -> dict[Phrase, float]:
        """7 may mean 07, 13 may mean 13d, and 309b may be written 309 B."""
        if not text[0].isdigit():
            return {}
        lettered = [other for other in self.scope.completions(text) if text.isdigit() and other[len(text)].isalpha()]
        padded = {text.lstrip("0") or "0": LONGER} if text[0] == "0" else {f"0{text}": SYNONYM, f"00{text}": LONGER}
        apart: dict[Phrase, float] = {(text[:-1], text[-1]): 1.0} if text[-1].isalpha() else {}
        return {**apart, **{(other,): weight for other, weight in (dict.fromkeys(lettered, LONGER) | padded).items()}}

    def _is_letter(self, i: int) -> bool:
        """The a of "note a", but not of "cancel a policy"."""
        word, after = self.words[i], self.words[i + 1 : i + 2]
        plain_word = word.text in STOP_WORDS and word.typed != "A" and after and after[0].text not in STOP_WORDS
        return len(word.text) == 1 and not plain_word and not (after and after[0].is_number)

    def _read_spans(self) -> None:
        """A synonym or a compound stands for every word that it replaces."""
        for start in range(len(self.words)):
            for stop in range(start + 1, min(start + LONGEST_SYNONYM, len(self.words)) + 1):
                span = self.words[start:stop]
                others = {p: (SYNONYM, m) for p, m in self._alike(tuple(word.term for word in span)).items()}
                if len(span) == 2 and not span[0].is_number and span[0].text not in STOP_WORDS:
                    others[stem(span[0].text + span[1].text),] = 1, None
                outside = [self._want_at.get(start - 1), self._want_at.get(stop)]
                for want in filter(None, map(self._want_at.get, range(start, stop))):
                    if not any(want is other for other in outside):
                        for phrase, (weight, manuals) in others.items():
                            self._add(want, phrase, weight, manuals)

    def _forgive(self, want: Want, text: str, *, last: bool) -> None:
        """Read a word as another form, run together, unfinished or mistyped."""
        known = bool(want.readings)
        if text[0].isdigit():
            for phrase, weight in self._numbers_like(text).items():
                self._add(want, phrase, weight)
            for other in self.scope.completions(text) if last and not known else []:
                self._add(want, (other,), LONGER)
            return
        if trade := TRADE.fullmatch(text):
            for ending in ("ing", "er", "or", "ist"):
                self._add(want, (stem(trade[1] + ending),), RELATED)
        for cut in range(3, len(text) - 2) if known else range(1, len(text)):
            halves = stem(text[:cut]), stem(text[cut:])
            if all(half in self.scope.homes for half in halves):
                self._add(want, halves, SYNONYM)
        if (last and (not known or len(text) > 3)) or (not known and len(text) > 3):
            for other in self.scope.completions(text):
                self._add(want, (stem(other),), LONGER if known else BEGUN)
        if not want.readings:
            for other in self.scope.near(text):
                self._add(want, (stem(other),), SLIP)
                for phrase, manuals in self._alike((stem(other),)).items():
                    self._add(want, phrase, SLIP * SYNONYM, manuals)
                want.corrected = want.corrected or other
