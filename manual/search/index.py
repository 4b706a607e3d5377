"""A full-text index in SQLite FTS5. It lives in memory and is derived from an edition's content."""

import sqlite3
import threading
from collections.abc import Iterable, Iterator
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

        def records() -> Iterator[tuple[int, str]]:
            # Each field is a record of its own, so that one query tells which fields hold a phrase.
            for field in range(FIELDS):
                for position, (_, fields) in enumerate(pairs):
                    if text := indexed(fields[field]):
                        if field == 0:
                            length = sum(term not in STOP_WORDS for term in text.split())
                            lengths[min(length, LONGEST_TITLE)].append(position)
                        yield field * size + position, text
            yield FIELDS * size, indexed(shared)

        self._lock = threading.Lock()
        self._database = sqlite3.connect(":memory:", check_same_thread=False)
        with self._database as database:
            database.execute("CREATE VIRTUAL TABLE fields USING fts5(terms, content='', columnsize=0, tokenize=ascii)")
            database.executemany("INSERT INTO fields (rowid, terms) VALUES (?, ?)", records())
            database.execute("INSERT INTO fields (fields) VALUES ('optimize')")
        self.by_table: dict[str, int] = {}  # each table's rows, which stand together
        start = 0
        for (kind, slug), group in groupby(self.entries, lambda entry: entry[:2]):
            count = len(list(group))
            if kind == "row":
                self.by_table[slug] = ((1 << count) - 1) << start
            start += count
        self.terms = set(map(stem, self.words))
        self.by_title_length = [as_bits(group, size) for group in lengths]

    def __del__(self) -> None:
        if hasattr(self, "_database"):
            self._database.close()

    def holding(self, phrase: Phrase) -> list[int]:
        """For each field, the entries that have the phrase in it. Terms are letters and digits, so none is syntax."""
        text, size = " ".join(phrase), len(self.entries)
        expression = f'"{text[:-1]}" *' if text.endswith("*") else f'"{text}"'
        with self._lock:
            query = "SELECT group_concat(rowid, ' ') FROM fields WHERE fields MATCH ?"
            records = self._database.execute(query, [expression]).fetchone()[0]
        if not records:
            return []
        bits, everything = as_bits(map(int, records.split()), FIELDS * size), (1 << size) - 1
        fields = [bits >> (field * size) & everything for field in range(FIELDS)]
        if bits >> (FIELDS * size):
            fields[CONTEXT] = everything
        return fields
