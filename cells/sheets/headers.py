"""Matches a file's headers to the columns that its reader expects."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from cells.footnote_marks import without_footnote_marks
from cells.records import nearest
from cells.sheets.source import SheetLine, letters
from cells.spellings import fold, quoted

Expected = Mapping[str, str]  # each column's label, by its name
SLIP_SCORE = 80  # out of 100: a heading this like an expected one is taken for a slip


@dataclass
class Header:
    number: int  # its row in the file
    titles: list[str]  # as written
    known: dict[str, int] = field(default_factory=dict)  # an expected column's position, by name
    others: dict[str, int] = field(default_factory=dict)  # any other column's position, by title
    misspelt: dict[str, str] = field(default_factory=dict)  # the nearest expected name, by title
    faults: list[str] = field(default_factory=list)


def headings(expected: Expected) -> list[str]:
    """Headers that read back as these columns: each label, or the name where a label would not tell them apart."""
    matcher = Matcher(expected)
    labels = [label if matcher.names(label) == [name] else name for name, label in expected.items()]
    return labels if [matcher.names(label) for label in labels] == [[name] for name in expected] else list(expected)


def _bare(title: str) -> str:
    return re.sub(r"[\W_]+", "", fold(without_footnote_marks(title[:300])))


class Matcher:
    def __init__(self, expected: Expected, is_familiar: Callable[[str], bool] = lambda title: False) -> None:
        self.expected, self.is_familiar = expected, is_familiar
        self.labelled: dict[str, list[str]] = {}
        self.loose: dict[str, list[str]] = {}
        for name, label in expected.items():
            self.labelled.setdefault(label, []).append(name)
            for spelling in {_bare(name), _bare(label)} - {""}:
                self.loose.setdefault(spelling, []).append(name)

    def names(self, title: str) -> list[str]:
        """The columns that a header could mean. An exact spelling wins."""
        if title in self.expected:
            return [title]
        return (self.labelled.get(title) or self.loose.get(_bare(title), [])) if title else []

    def count(self, titles: Sequence[str]) -> int:
        familiar = {title for title in titles if title and not self.names(title) and self.is_familiar(title)}
        return len({name for title in titles for name in self.names(title)[:1]}) + len(familiar)

    def header(self, line: SheetLine) -> Header:
        header = Header(line.number, line.cells)
        for position, title in enumerate(line.cells):
            names = self.names(title)
            if len(names) > 1 and title.lower() in names:
                names = [title.lower()]
            if len(names) > 1:
                header.faults.append(f"The column {quoted(title)} could be {' or '.join(names)}. Head it with one.")
            elif names and names[0] in header.known:
                both = f"{letters(header.known[names[0]])} and {letters(position)}"
                header.faults.append(f"Columns {both} are both {quoted(title)}. Remove or rename one.")
            elif names:
                header.known[names[0]] = position
            elif title:
                header.others[f"{title} ({letters(position)})" if title in header.others else title] = position
        for title in header.others:
            if name := self._meant(title, header):
                header.misspelt[title] = name
                header.faults.append(
                    f"The column {quoted(title)} is not known. Did you mean “{self.expected[name] or name}”? "
                    "Correct it, or give it a clearly different name."
                )
        return header

    def _meant(self, title: str, header: Header) -> str | None:
        """The absent column that this is a slip for. Another number, such as the next year, is no slip."""
        bare, digits = _bare(title), re.findall("[0-9]+", title)
        scores = []
        for name, label in self.expected.items():
            for spelling in (name.replace("_", " "), label):
                if name in header.known or re.findall("[0-9]+", spelling) != digits:
                    continue
                score = max(fuzz.ratio(bare, _bare(spelling)), fuzz.token_sort_ratio(fold(title), fold(spelling)))
                if score >= SLIP_SCORE or (len(bare) > 3 and OSA.distance(bare, _bare(spelling)) == 1):
                    scores.append((score, name))
        return max(scores)[1] if scores else None

    def hint(self, title: str, header: Header) -> str:
        """For a column that is too far from any expected one to be called misspelt."""
        match = nearest(title, [label or name for name, label in self.expected.items() if name not in header.known])
        return f" (the nearest known column is “{match}”)" if match else ""
