"""Matches typed words to a table's rows. It says which rows fit, and never chooses between them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import takewhile

from rapidfuzz.distance import OSA

from cells.columns import Column
from cells.grid import Grid, Row
from cells.matching.abbreviations import Abbreviations, Kind
from cells.matching.labels import Label, Terms, read_label, texts_of
from cells.matching.trades import trade_finder
from cells.matching.vocabulary import Correction, TypedWords, Vocabulary
from cells.matching.words import SMALL_WORDS, singular

KEPT_MATCHES = 4096
MAX_LENGTH = 500
SHORT_NAME = 3  # letters; such a model, like GT, is another make's series


@dataclass(frozen=True)
class Match:
    """At most one of `rows` and `near` has any. With neither, the words name nothing that the table lists."""

    rows: list[Row] = field(default_factory=list)  # those that answer every word
    near: list[Row] = field(default_factory=list)  # those to ask about, the likeliest first
    corrections: list[Correction] = field(default_factory=list)


class Matcher:
    def __init__(self, grid: Grid, columns: Iterable[Column], grids: Mapping[str, Grid]) -> None:
        """A row's label is its cells in `columns`."""
        self.grid, self.columns, self.grids = grid, list(columns), grids
        self.match = lru_cache(KEPT_MATCHES)(self._match)

    @cached_property
    def abbreviations(self) -> Abbreviations:
        slug = next((column.abbreviations for column in self.columns if column.abbreviations), "")
        return Abbreviations(self.grids.get(slug))

    @cached_property
    def vocabulary(self) -> Vocabulary:
        texts = (text for row in self.grid.rows for text in texts_of(self.grid, row, self._label(row)))
        return Vocabulary([*texts, *SMALL_WORDS], self.abbreviations)

    @cached_property
    def labels(self) -> list[Label]:
        return [read_label(self.grid, row, self._label(row), self.vocabulary) for row in self.grid.rows]

    def _label(self, row: Row) -> str:
        return " – ".join(row[column.name] for column in self.columns if column.name in row)

    @cached_property
    def _having(self) -> dict[str, list[Label]]:
        having: dict[str, list[Label]] = {}
        for label in self.labels:
            for term in label.terms:
                having.setdefault(term, []).append(label)
        return having

    @cached_property
    def _makes(self) -> Terms:
        return frozenset(term for label in self.labels for term in label.make)

    def terms(self, words: str) -> Terms:
        """As they are written, with nothing corrected."""
        return frozenset(self.vocabulary.terms(words)) - SMALL_WORDS

    def _match(self, words: str) -> Match:
        typed = self.vocabulary.read(words[:MAX_LENGTH])
        terms = frozenset(typed.terms) - SMALL_WORDS
        sharing = list(dict.fromkeys(label for term in typed.terms for label in self._having.get(term, [])))
        needed = {term for term in terms if self.abbreviations.kind(term) != Kind.OPTIONAL}
        answering = [label for label in sharing if needed and not typed.unknown and self._answers(label, terms, needed)]
        named = [label for label in sharing if label.is_named_by(terms)]
        named_answers = [label for label in answering if label.is_named_by(terms)]
        if self.grid.having("model"):
            rows = self._fitting_series(typed, terms, named_answers)
            near = [] if rows else self._near_models(typed, terms, named, answering)
        else:
            # With no make to bear it out, a correction may turn one real word into another.
            rows = answering if named_answers and not typed.corrections else []
            near = [] if rows else answering or self._near_labels(typed)
            finder = trade_finder(self.grid)
            if finder and not rows:
                offered = finder.find(words[:MAX_LENGTH])
                return Match([], [self.grid.rows[position] for position in offered.positions], offered.corrections)
        near = sorted(near, key=lambda label: self._distance(label, terms))
        corrections = [c for c in typed.corrections if any(label.terms & set(c.terms) for label in rows + near)]
        return Match([label.row for label in rows], [label.row for label in near], corrections)

    def _answers(self, label: Label, terms: Terms, needed: set[str]) -> bool:
        return needed <= label.terms and not self.conflicts(label, terms)

    def conflicts(self, label: Label, terms: Terms) -> int:
        """How many of the typed terms the row has another word for, as 2WD is for 4WD."""
        group = self.abbreviations.group
        its_groups = {group(term) for term in label.terms} - {""}
        return sum(group(term) in its_groups for term in terms - label.terms)

    def _distance(self, label: Label, terms: Terms) -> tuple[int, int, int]:
        unwritten = len(self._unwritten(label, terms))
        return self.conflicts(label, terms) - len(label.terms & terms), unwritten, len(label.own - terms)

    def _unwritten(self, label: Label, terms: Terms) -> set[str]:
        """The label's words, such as diesel, that keep it from being meant unless they are typed."""
        return {term for term in label.own - terms if self.abbreviations.kind(term) == Kind.ONLY_IF_WRITTEN}

    def _fitting_series(self, typed: TypedWords, terms: Terms, labels: list[Label]) -> list[Label]:
        """Of the rows of a named model that answer every word, those that the words may mean."""
        respelt = {term for correction in typed.corrections for term in correction.terms}
        labels = [label for label in labels if _is_borne_out(label, terms, respelt)]
        plain = [label for label in labels if not self._unwritten(label, terms)]
        if not plain:
            return []
        most_answered = max(len(label.terms & terms) for label in plain)
        labels = [label for label in labels if label in plain or len(label.terms & terms) > most_answered]
        labels = [label for label in labels if not any(_is_outdone(label, other, terms) for other in plain)]
        details = {term for term in terms if self.abbreviations.group(term)}
        whole = [label for label in labels if label.own - label.make <= terms and details <= label.terms]
        return whole or labels

    def _near_models(self, typed: TypedWords, terms: Terms, named: list[Label], answering: list[Label]) -> list[Label]:
        """The series of a model that the words name or nearly name. Failing that, the rows that have every word."""
        respelt = {term for correction in typed.corrections for term in correction.terms}
        not_listed = any(self.abbreviations.kind(term) == Kind.NOT_LISTED for term in terms)
        models = set()
        for label in named:
            other_make = bool(terms & self._makes) and not label.make <= terms
            for name in (name for name in label.names if name <= terms):
                if name & respelt and (other_make or not_listed):
                    continue
                leads = typed.terms[0] in name and not typed.unknown[1:] and not not_listed
                if not _is_short(name) or label.make <= terms or (leads and not other_make):
                    models.add(label.model)
        if not models and not not_listed:
            if answering:
                return answering
            models = {label.model for label in self.labels if self._resembles(label, typed, terms)}
        return [label for label in self.labels if label.model in models]

    def _resembles(self, label: Label, typed: TypedWords, terms: Terms) -> bool:
        """Whether a word that could not be corrected may yet be a mistake for this model, or a part of its name."""
        if terms & self._makes and not label.make <= terms:
            return False
        parts = {term for name in label.names for term in name if not _is_short(frozenset([term]))}
        return bool(parts & terms and label.make <= terms) or any(
            _is_like(singular(word), part) for word in typed.unknown for part in parts
        )

    def _near_labels(self, typed: TypedWords) -> list[Label]:
        """In a table with no model column, the rows that share a telling word or nearly do."""
        unknown = [singular(word) for word in typed.unknown]
        written = {*typed.terms, *unknown, *map(_leading_letters, unknown)}
        near = [
            labels
            for term, labels in self._telling.items()
            if term in written or any(_is_like(word, term) for word in unknown)
        ]
        return list(dict.fromkeys(label for labels in near for label in labels))

    @cached_property
    def _telling(self) -> dict[str, list[Label]]:
        """Each label's second word, as a model follows its make, and the words that follow only one first word."""
        telling: dict[str, list[Label]] = {}
        first_words: dict[str, set[str]] = {}
        for label in self.labels:
            first, *others = self.vocabulary.terms(label.text) or [""]
            second = others[0] if others else first
            for term in {second, _leading_letters(second)} - SMALL_WORDS - {""}:
                telling.setdefault(term, []).append(label)
            for term in others:
                first_words.setdefault(term, set()).add(first)
        for term, firsts in first_words.items():
            if len(firsts) == 1 and term[0].isalpha() and len(term) > SHORT_NAME:
                telling.setdefault(term, self._having.get(term, []))
        return telling


def matcher_of(grid: Grid, columns: Iterable[Column], grids: Mapping[str, Grid]) -> Matcher:
    """The plans and the lookups share one."""
    named = list(columns)
    return grid.kept((Matcher, *(column.name for column in named)), lambda: Matcher(grid, named, grids))


def _leading_letters(term: str) -> str:
    """The GLE of GLE450. One or two letters tell too little."""
    letters = "".join(takewhile(str.isalpha, term))
    return letters if len(letters) >= SHORT_NAME else ""


def _is_borne_out(label: Label, terms: Terms, respelt: set[str]) -> bool:
    """A corrected model needs some other word of the row to be typed too."""
    return label.is_named_by(terms - respelt) or bool((label.own & terms).difference(*label.names))


def _is_outdone(label: Label, other: Label, terms: Terms) -> bool:
    """Whether the other label is this one with a typed word added, as TURBO is."""
    return label.own < other.own and other.own - label.own <= terms


def _is_short(name: Terms) -> bool:
    text = "".join(name)
    return text.isdigit() or (text.isalpha() and len(text) <= SHORT_NAME)


def _is_like(word: str, name: str) -> bool:
    """Loosely, since the answer is only ever a question."""
    if not (word.isalpha() and name.isalpha()) or min(len(word), len(name)) < SHORT_NAME:
        return False
    allowed = min(len(word), len(name)) // 3 if word[0] == name[0] else int(len(word) > SHORT_NAME + 1)
    return name.startswith(word) or OSA.distance(word, name) <= allowed
