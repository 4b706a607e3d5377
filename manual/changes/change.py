"""What the comparisons of sections, tables and plans share."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from django.utils.safestring import SafeString

from manual.changes.words import changed_lines, in_words, marked, runs
from manual.models import SourceNote


class Passage(NamedTuple):
    place: str  # the heading, field or step that it belongs to
    html: SafeString


class Listing(NamedTuple):
    caption: str
    tables: list[SafeString]  # a wide table comes in bands
    left_out: int  # rows


@dataclass
class Change:
    """Everything that differs in one section, table or plan."""

    slug: str
    title: str
    state: Literal["added", "removed", "changed", "moved"] = "changed"
    summary: str = ""
    passages: list[Passage] = field(default_factory=list)
    listings: list[Listing] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.state != "changed" or self.summary or self.passages or self.listings)

    def compare(self, place: str, old: object, new: object) -> None:
        if old != new:
            self.passages.append(Passage(place, marked(in_words(old), in_words(new))))

    def compare_notes(self, old: list[SourceNote], new: list[SourceNote]) -> None:
        for before, after in changed_lines(*([_note_words(note) for note in notes] for notes in (old, new))):
            self.compare("Source notes", before, after)


def _note_words(note: SourceNote) -> str:
    place = ", ".join(filter(None, [note.heading, *note.row, note.column]))
    parts = {"On": place, "The document prints": note.printed, "This manual has": note.stored, "Why": note.reason}
    return " · ".join(f"{label}: {text}" for label, text in parts.items() if text)


def counterparts(old: Mapping[str, str], new: Mapping[str, str]) -> Iterator[tuple[str | None, str | None]]:
    """Pairs the names of two {name: title} mappings. One whose name changed is still known by its title."""
    gone = [name for name in old if name not in new]
    for name, title in new.items():
        was = name if name in old else next((other for other in gone if old[other] == title), None)
        if was in gone:
            gone.remove(was)
        yield was, name
    yield from ((name, None) for name in gone)


def out_of_place(old: Sequence[str], new: Sequence[str]) -> set[str]:
    """The names in both whose move explains the new order."""
    shared = set(old) & set(new)
    orders = ([name for name in names if name in shared] for names in (old, new))
    return {name for before, after in runs(*orders) if before != after for name in after}
