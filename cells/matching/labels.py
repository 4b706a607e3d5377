"""What each row of a table answers to: the words of its label, its names, and its other words."""

import re
from dataclasses import dataclass

from cells.grid import Grid, Row
from cells.matching.vocabulary import Vocabulary
from cells.matching.words import SMALL_WORDS, comma_list

CLAUSE_END = re.compile(r"[–—()]|\s-|-\s|\.\s|:\s")
NEGATION = re.compile(r"\b(?:not|no|non|excluding|except|other than|without)\b.*", re.IGNORECASE)
FORBIDDEN = re.compile(r"\bnot (?:permitted|allowed)\b", re.IGNORECASE)
ALTERNATIVES = re.compile(r"/|,|&|\b(?:and|or|including)\b", re.IGNORECASE)
OTHER_WORDS = ("make", "model", "keywords", "detail")  # the purposes of the columns that a row also answers to
Terms = frozenset[str]


@dataclass(eq=False, slots=True)
class Label:
    row: Row
    text: str
    own: Terms  # of the label itself
    terms: Terms  # all that the row answers to
    make: Terms
    names: list[Terms]  # one of these must be typed in full before the row is taken
    model: str  # the same for every series of one model; empty in a table with no model column

    def is_named_by(self, terms: Terms) -> bool:
        return any(name <= terms for name in self.names)


def texts_of(grid: Grid, row: Row, label: str) -> list[str]:
    return [label, *(_cells(grid, row, purpose) for purpose in OTHER_WORDS)]


def read_label(grid: Grid, row: Row, text: str, vocabulary: Vocabulary) -> Label:
    def terms(words: str) -> Terms:
        return frozenset(vocabulary.terms(words)) - SMALL_WORDS

    clauses = affirmed_clauses(text)
    own = terms(" , ".join(clauses))
    other = [term for purpose in OTHER_WORDS for item in comma_list(_cells(grid, row, purpose)) for term in terms(item)]
    models = comma_list(_cells(grid, row, "model"))
    make = _cells(grid, row, "make")
    names = models or [*ALTERNATIVES.split(clauses[0]), *comma_list(_cells(grid, row, "keywords"))]
    model = f"{make} {models[0]}" if models else ""
    return Label(row, text, own, own.union(other), terms(make), [*filter(None, map(terms, names))], model)


def _cells(grid: Grid, row: Row, purpose: str) -> str:
    return ", ".join(row[column.name] for column in grid.having(purpose) if column.name in row)


def affirmed_clauses(label: str) -> list[str]:
    """A row for "Contractors – excluding logs" does not answer to logs."""
    first, *others = CLAUSE_END.split(label)
    head = first if NEGATION.match(first.strip()) else NEGATION.sub("", first)
    return [head, *(NEGATION.sub("", clause) for clause in others if not FORBIDDEN.search(clause))]
