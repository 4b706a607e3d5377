"""Which entries have each word. It lives in memory and is derived from an edition's content."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from cells.grid import Row
from manual.search.words import STOP_WORDS, stem, words

Phrase = tuple[str, ...]  # terms in a row; the last may end in * to stand for any ending
LONGEST_TITLE = 8  # in words; longer titles rank alike


class Entry(NamedTuple):
    """Something that can be found."""

    kind: str  # manual, section, table, row or calculator
    slug: str
    title: str
    row: Row | None = None
    anchor: str = ""  # a heading of the section
    text: str = ""


class Fields(NamedTuple):
    """The words that find an entry, the most telling first."""

    title: str
    keywords: str = ""
    context: str = ""
    repeated: str = ""
    body: str = ""


FIELDS, CONTEXT = len(Fields._fields), Fields._fields.index("context")


def as_bits(positions: Iterable[int], size: int) -> int:
    """A set of entries as one integer, which makes AND and OR over a whole table take microseconds."""
    bits = bytearray(size // 8 + 1)
    for position in positions:
        bits[position >> 3] |= 1 << (position & 7)
    return int.from_bytes(bits, "little")


def positions(bits: int) -> Iterator[int]:
    """Lowest first."""
    for _ in range(16):
        if not bits:
            return
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
    digits, position = f"{bits:b}"[::-1], -1  # dearer to start, but cheaper for each of many
    while (position := digits.find("1", position + 1)) >= 0:
        yield position


class Index:
    def __init__(self, found: Iterable[tuple[Entry, Fields]], shared: str = "") -> None:
        """`shared` is context that every entry has, such as the title of its table."""
        pairs = list(found)
        self.entries = [entry for entry, _ in pairs]
        self.words: set[str] = set()
        size, known = len(pairs), dict[str, str]()
        lengths: list[list[int]] = [[] for _ in range(LONGEST_TITLE + 1)]

        def indexed(text: str) -> str:
            """Most words recur, so each is reduced once."""
            chunks = text.split()
            for chunk in chunks:
                if chunk not in known:
                    plain = words(chunk)
                    self.words.update(plain)
                    known[chunk] = " ".join(map(stem, plain))
            return " ".join(map(known.__getitem__, chunks))

        # Each field of each entry is a record, numbered field by field. The last is the shared context.
        texts = [fields[field] for field in range(FIELDS) for _, fields in pairs] + [shared]
        self._records = [f" {indexed(text)} " if text else "" for text in texts]
        self.terms: dict[str, array[int]] = {}  # the records that have each
        for number, record in enumerate(self._records):
            for term in set(record.split()):
                if term not in self.terms:
                    self.terms[term] = array("I")
                self.terms[term].append(number)
        for position, title in enumerate(self._records[:size]):
            if title.strip():
                length = sum(term not in STOP_WORDS for term in title.split())
                lengths[min(length, LONGEST_TITLE)].append(position)
        self.by_table: dict[str, int] = {}  # each table's rows, which stand together
        start = 0
        for (kind, slug), group in groupby(self.entries, lambda entry: entry[:2]):
            count = len(list(group))
            if kind == "row":
                self.by_table[slug] = ((1 << count) - 1) << start
            start += count
        self.by_title_length = [as_bits(group, size) for group in lengths]

    def holding(self, phrase: Phrase) -> list[int]:
        """For each field, the entries that have the phrase in it. Empty when none has."""
        size = len(self.entries)
        records = self._records_with(phrase)
        if not records:
            return []
        bits, everything = as_bits(records, FIELDS * size), (1 << size) - 1
        fields = [bits >> (field * size) & everything for field in range(FIELDS)]
        if bits >> (FIELDS * size):
            fields[CONTEXT] = everything
        return fields

    def _records_with(self, phrase: Phrase) -> Sequence[int]:
        if len(phrase) == 1:
            return self.terms.get(phrase[0], ())
        rarest = min((self.terms.get(term, ()) for term in phrase if not term.endswith("*")), key=len)
        text = f" {' '.join(phrase)} ".removesuffix("* ")
        return [record for record in rarest if text in self._records[record]]
