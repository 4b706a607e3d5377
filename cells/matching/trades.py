"""Ranks a class table's rows for a trade in a client's own words. It only ever offers rows: it never takes one."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from cells.grid import Grid, Row
from cells.matching.labels import ALTERNATIVES, affirmed_clauses
from cells.matching.real_words import is_real_word
from cells.matching.trade_words import SELLING, Name, Word, known_trades, name_of, typed_words, word_of
from cells.matching.vocabulary import Correction
from cells.matching.words import comma_list

ANYTHING_ELSE = "anything else"  # the everyday name of a row that takes what no other row does
NOT_CLASSIFIED = re.compile(r"not (?:otherwise|elsewhere) (?:classified|specified)|\bn\.?o\.?c\b|all other", re.I)
EXCEPTION = re.compile(r"\((?:except|excluding)[^)]*\)?|\b(?:except|excluding)\b[^,]*", re.I)
# What a name counts for, by where it stands.
IN_LABEL, IN_ROW, IN_VOCABULARY, IN_PROVISO = 1.05, 1.0, 0.92, 0.45
# What a typed word counts for.
FILLER_WEIGHT, UNKNOWN_WEIGHT, SAME_ROOT, BEGUN = 0.25, 0.5, 0.85, 0.8
PART_OF_A_NAME, WHOLE_PHRASE, LEAST_IN_A_PHRASE = 0.25, 1.25, 0.4
NOT_A_SELLER = 0.55  # for a row that sells nothing, when the words are about selling
WEAK_BELOW, EVERY_WORD_FROM = 0.5, 0.72  # shares of the words that the best row answers
CATCH_ALL, EACH_FURTHER_CATCH_ALL = 0.42, 0.65  # what a weak match adds to such rows
OFFERED_FROM = 0.4  # of the best score
EACH_FURTHER_SIBLING = 0.93
FEWEST_TRADES = 5  # rows that the vocabulary knows, for a table to count as one of trades
MAX_WORDS, KEPT_SEARCHES = 20, 2048


class TradeMatch(NamedTuple):
    positions: list[int]  # of the table's rows, the likeliest first
    is_weak: bool
    corrections: list[Correction]
    has_every_word: bool  # whether the best row answers all but the filler


@dataclass(eq=False, slots=True)
class Naming:
    """One name, and what it counts for in each row that has it."""

    name: Name
    rows: dict[int, float] = field(default_factory=dict)


class TradeFinder:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self._namings: dict[Name, Naming] = {}
        self._families = [affirmed_clauses(grid.row_title(row))[0].strip() for row in grid.rows]
        self._sellers: set[int] = set()
        known_rows = sum(self._add_row(position, row) for position, row in enumerate(grid.rows))
        self.has_trades = known_rows >= FEWEST_TRADES or bool(grid.having("everyday"))
        self._with_root: dict[str, list[Naming]] = defaultdict(list)
        for naming in self._namings.values():
            for word in naming.name:
                self._with_root[word.root].append(naming)
        self._forms = sorted({word.form for name in self._namings for word in name})
        self._rarity = {root: self._rarity_of(namings) for root, namings in self._with_root.items()}
        self.catch_alls = self._catch_alls()
        self.find = lru_cache(KEPT_SEARCHES)(self._find)

    def _add_row(self, position: int, row: Row) -> bool:
        """Returns whether the vocabulary knows the row's trade."""
        head, *provisos = affirmed_clauses(NOT_CLASSIFIED.sub("", self.grid.row_title(row)))
        own = {name_of(text): IN_ROW for text in self._listed(row, "keywords") + self._listed(row, "everyday")}
        own |= {name_of(text): IN_LABEL for text in ALTERNATIVES.split(head)}
        own.pop(name_of(ANYTHING_ELSE), None)
        in_provisos = {name_of(text): IN_PROVISO for proviso in provisos for text in ALTERNATIVES.split(proviso)}
        if any(word.form in SELLING for name in [*own, *in_provisos] for word in name):
            self._sellers.add(position)
        is_known = False
        for name, worth in (in_provisos | own).items():
            self._add(name, position, worth)
            for other in _other_names(name):
                self._add(other, position, min(worth, IN_VOCABULARY))
                is_known |= name in own
        return is_known

    def _listed(self, row: Row, purpose: str) -> list[str]:
        return [text for column in self.grid.having(purpose) for text in comma_list(row.get(column.name, ""))]

    def _add(self, name: Name, position: int, worth: float) -> None:
        if name:
            rows = self._namings.setdefault(name, Naming(name)).rows
            rows[position] = max(worth, rows.get(position, 0))

    def _rarity_of(self, namings: list[Naming]) -> float:
        families = {self._families[position] for naming in namings for position in naming.rows}
        return 1 / (1 + 0.2 * math.log(len(families)))

    def _catch_alls(self) -> list[int]:
        rows = list(enumerate(self.grid.rows))
        marked = [position for position, row in rows if ANYTHING_ELSE in self._listed(row, "everyday")]
        return marked or [position for position, row in rows if NOT_CLASSIFIED.search(self.grid.row_title(row))]

    def _weight(self, word: Word) -> float:
        return FILLER_WEIGHT if word.tells_little else self._rarity.get(word.root, UNKNOWN_WEIGHT)

    def _find(self, text: str) -> TradeMatch:
        typed = typed_words(EXCEPTION.sub(" ", text))[:MAX_WORDS]
        corrections: list[Correction] = []
        readings = {word: self._readings(word, word == typed[-1], corrections) for word in dict.fromkeys(typed)}
        scores, named = self._scores(list(readings.values()))
        asked = sum(self._weight(next(iter(ways), word_of(word))) for word, ways in readings.items())
        best = max(scores, key=scores.__getitem__, default=None)
        is_weak = best not in named or scores[best] < WEAK_BELOW * asked
        has_every_word = best in named and scores[best] >= EVERY_WORD_FROM * asked
        if is_weak:
            likeliest = sorted(self._in_order_of_offer(), key=lambda position: -scores.get(position, 0))
            for place, position in enumerate(likeliest):
                scores[position] += CATCH_ALL * min(asked, 1) * EACH_FURTHER_CATCH_ALL**place
        return TradeMatch(self._ranked(scores), is_weak, corrections, has_every_word)

    def _in_order_of_offer(self) -> list[int]:
        """The one with the fewest provisos first: words that name no goods seldom mean a delivery."""
        return sorted(self.catch_alls, key=lambda position: len(name_of(self._proviso(position))))

    def _proviso(self, position: int) -> str:
        return " ".join(affirmed_clauses(self.grid.row_title(self.grid.rows[position]))[1:])

    def _readings(self, typed: str, is_last: bool, corrections: list[Correction]) -> dict[Word, float]:
        """The known words that this one may be, each with how surely."""
        word = word_of(typed)
        if word.root in self._with_root:
            return {word: 1}
        begun = [form for form in self._forms if form.startswith(typed)] if is_last else []
        if begun:
            return dict.fromkeys(map(word_of, sorted(begun, key=len)[:10]), BEGUN)
        if len(typed) < 5 or is_real_word(typed) or is_real_word(word.form):
            return {}
        alike = [form for form in self._forms if form[0] == typed[0]]
        nearest = process.extractOne(word.form, alike, scorer=OSA.distance, score_cutoff=1 if len(typed) < 8 else 2)
        if nearest is None:
            return {}
        corrections.append(Correction(typed, nearest[0], (nearest[0],)))
        return {word_of(nearest[0]): BEGUN}

    def _scores(self, readings: list[dict[Word, float]]) -> tuple[dict[int, float], set[int]]:
        """Each row earns, for each typed word, the best of its names that has it. Also gives the rows named in full."""
        roots = {word.root for ways in readings for word in ways}
        scores: dict[int, float] = defaultdict(float)
        named = set()
        for ways in readings:
            earned: dict[int, float] = {}
            for word, sureness in ways.items():
                for naming in self._with_root[word.root]:
                    is_phrase = len(naming.name) > 1 and all(w.root in roots for w in naming.name)
                    gain = sureness * self._gain(word, naming.name, roots, is_phrase)
                    is_named = is_phrase or (
                        not word.tells_little and all(w.root in roots or w.is_filler for w in naming.name)
                    )
                    for position, worth in naming.rows.items():
                        earned[position] = max(earned.get(position, 0), gain * worth)
                        if is_named and worth > IN_PROVISO:
                            named.add(position)
            for position, gain in earned.items():
                scores[position] += gain
        if roots & (SELLING - {"product"}):
            for position in scores.keys() - self._sellers:
                scores[position] *= NOT_A_SELLER
        return scores, named

    def _gain(self, word: Word, name: Name, roots: set[str], is_phrase: bool) -> float:
        if is_phrase:
            gain = max(self._weight(word), LEAST_IN_A_PHRASE) * WHOLE_PHRASE
        else:
            weights = {w: FILLER_WEIGHT if w.is_filler else self._rarity[w.root] for w in name}
            share = sum(weight for w, weight in weights.items() if w.root in roots) / sum(weights.values())
            gain = self._weight(word) * (PART_OF_A_NAME + (1 - PART_OF_A_NAME) * share**3)
        return gain if word in name else gain * SAME_ROOT

    def _ranked(self, scores: dict[int, float]) -> list[int]:
        """One family of rows must not crowd out the next best."""
        least = OFFERED_FROM * max(scores.values(), default=0)
        seen: dict[str, int] = defaultdict(int)
        ranked = {}
        for position in sorted(scores, key=lambda position: (-round(scores[position], 6), position)):
            if scores[position] >= least:
                ranked[position] = scores[position] * EACH_FURTHER_SIBLING ** seen[self._families[position]]
                seen[self._families[position]] += 1
        return sorted(ranked, key=lambda position: -ranked[position])


@lru_cache(maxsize=8192)
def _other_names(name: Name) -> list[Name]:
    """Of each trade whose heading this name is, filler aside: “Janitorial Services” is janitorial."""
    forms = {word.form for word in name}
    telling = {word.form for word in name if not word.is_filler and word.form != "delivery"}
    others = []
    for trade in known_trades():
        if any(telling <= {word.form for word in heading} <= forms for heading in trade.headings):
            others += trade.names
    return others


def trade_finder(grid: Grid) -> TradeFinder | None:
    """None unless this is a class table of trades and uses."""
    if grid.role != "classes":
        return None
    finder = grid.kept(TradeFinder, lambda: TradeFinder(grid))
    return finder if finder.has_trades else None
