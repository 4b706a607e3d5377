"""The order and nesting of an edition's sections, and moving one."""

from collections.abc import Iterator
from hashlib import sha256
from typing import NamedTuple

from django.core.exceptions import ValidationError

from manual.models import Edition, Section

MAX_DEPTH = 12
GAP = 10
PLACES = {"before": "Before", "after": "After", "inside": "Inside, at the end of"}


class OutlineLine(NamedTuple):
    section: Section
    depth: int
    moves: dict[str, tuple[str, Section] | None]  # where one step up, down, out or in would put it


class Outline:
    def __init__(self, edition: Edition) -> None:
        self.sections = {section.pk: section for section in Section.objects.filter(edition=edition).defer("body")}
        self.children: dict[int | None, list[Section]] = {}
        for section in self.sections.values():
            self.children.setdefault(section.parent_id, []).append(section)

    def lines(self, parent: Section | None = None, depth: int = 0) -> Iterator[OutlineLine]:
        """Everything under `parent`, in reading order."""
        siblings = self.children.get(parent.pk if parent else None, [])
        for earlier, section, later in zip([None, *siblings], siblings, [*siblings[1:], None], strict=False):
            moves = {
                "up": ("before", earlier),
                "down": ("after", later),
                "out": ("after", parent),
                "in": ("inside", earlier),
            }
            yield OutlineLine(
                section, depth, {name: (place, to) if to else None for name, (place, to) in moves.items()}
            )
            yield from self.lines(section, depth + 1)

    @property
    def digest(self) -> str:
        """Changes when a section is added, moved or deleted."""
        return sha256(repr([(line.section.pk, line.depth) for line in self.lines()]).encode()).hexdigest()[:16]

    def choices(self, without: Section | None = None) -> list[tuple[int, str]]:
        """For a menu. `without` leaves out a section and all that stands under it."""
        left_out = set()
        if without and without.pk:
            left_out = {without.pk, *(line.section.pk for line in self.lines(without))}
        shown = (line for line in self.lines() if line.section.pk not in left_out)
        return [(line.section.pk, "\u2003" * line.depth + line.section.title) for line in shown]

    def check_room(self, section: Section, parent_id: int | None) -> None:
        levels = max((line.depth for line in self.lines(section, 1)), default=0) if section.pk else 0
        while parent_id:
            if parent_id == section.pk:
                raise ValidationError("A section cannot stand under itself.")
            levels += 1
            parent_id = self.sections[parent_id].parent_id
        if levels >= MAX_DEPTH:
            raise ValidationError(f"Sections nest at most {MAX_DEPTH} deep.")

    def last_position(self, parent_id: int | None) -> int:
        return max((sibling.position for sibling in self.children.get(parent_id, [])), default=0) + GAP

    def place(self, section: Section, place: str, target: Section) -> None:
        """Sets the section's parent and position, for the caller to save inside `changing()`."""
        if section == target:
            raise ValidationError("Choose another section to put it beside.")
        parent_id = target.pk if place == "inside" else target.parent_id
        self.check_room(section, parent_id)
        siblings = [sibling for sibling in self.children.get(parent_id, []) if sibling != section]
        if place == "inside":
            index = len(siblings)
        elif place == "after":
            index = siblings.index(target) + 1
        else:
            index = siblings.index(target)
        low = siblings[index - 1].position if index else -1
        high = siblings[index].position if index < len(siblings) else low + 2 * GAP
        section.parent_id, section.position = parent_id, (low + high) // 2
        if high - low < 2:
            # Making room is no edit of the others, so it does not make their open forms stale.
            section.position = low + GAP
            for sibling in siblings[index:]:
                sibling.position += low + 2 * GAP - high
            Section.objects.bulk_update(siblings[index:], ["position"])
