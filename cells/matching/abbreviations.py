"""Reads a manual's table of abbreviations: how people write its labels' words, and what each word tells."""

from collections.abc import Iterator
from enum import StrEnum

from cells.grid import Grid
from cells.matching.words import comma_list, term_of, with_any_numbers
from cells.spellings import fold, quoted

COLUMNS = ("written", "means", "kind", "group")


class Kind(StrEnum):
    PLAIN = ""  # a row must have it
    OPTIONAL = "optional"  # a row need not have it, but cannot have another word of its group
    ONLY_IF_WRITTEN = "only if written"  # a row that has it is not meant unless it is typed
    NOT_LISTED = "not listed"  # the name of something that the table lacks, so never a misspelling


class Abbreviations:
    def __init__(self, grid: Grid | None = None) -> None:
        self.meanings: dict[str, list[str]] = {}  # the terms that each spelling stands for
        self.spellings: dict[str, str] = {}  # each term as staff wrote it
        self._kinds: dict[str, Kind] = {}
        self._groups: dict[str, str] = {}
        for row in grid.rows if grid else []:
            kind, group = _kind(row.get("kind", "")) or Kind.PLAIN, fold(row.get("group", ""))
            self._add(comma_list(row.get("written", "")), comma_list(row.get("means", "")), kind, group)

    def _add(self, written: list[str], means: list[str], kind: Kind, group: str) -> None:
        for spelling in [*written, *means]:
            self.spellings.setdefault(term_of(spelling), spelling)
        meant = [term_of(spelling) for spelling in means]
        for term in map(term_of, written):
            self.meanings[term] = meant or [term]
        for term in meant:
            self.meanings.setdefault(term, [term])
        for term in meant or map(term_of, written):
            if kind:
                self._kinds[term] = kind
            if group:
                self._groups[term] = group

    def kind(self, term: str) -> Kind:
        return self._kinds.get(term) or self._kinds.get(with_any_numbers(term), Kind.PLAIN)

    def group(self, term: str) -> str:
        return self._groups.get(term) or self._groups.get(with_any_numbers(term), "")


def _kind(cell: str) -> Kind | None:
    return next((kind for kind in Kind if kind == fold(cell)), None)


def abbreviation_faults(grid: Grid) -> Iterator[str]:
    """Why this table would not work as abbreviations."""
    if "written" not in grid.column:
        yield f"It needs a column named written, and may have {', '.join(COLUMNS[1:])}."
    first_rows: dict[str, int] = {}
    for number, row in enumerate(grid.rows, 1):
        if _kind(row.get("kind", "")) is None:
            kinds = ", ".join(kind for kind in Kind if kind)
            yield f"Row {number}: {quoted(row['kind'])} is not a kind. Write {kinds}, or leave it empty."
        for spelling in comma_list(row.get("written", "")):
            first = first_rows.setdefault(term_of(spelling), number)
            if first != number:
                yield f"Row {number}: {quoted(spelling)} is also written in row {first}."
