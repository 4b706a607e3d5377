"""An edition's sections, tables and notes in memory. Pages, search, pricing and printing all read this."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, TypeVar
from weakref import WeakValueDictionary

from cells.grid import Grid
from manual.models import Edition, Section, SourceNote, Table

KEPT_EDITIONS = 128
T = TypeVar("T")


@dataclass(eq=False)
class Node:
    """A section in the contents tree."""

    section: Section
    parent: "Node | None" = None
    children: list["Node"] = field(default_factory=list)

    @property
    def trail(self) -> list["Node"]:
        return [*self.parent.trail, self] if self.parent else [self]

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()


class Calculator(NamedTuple):
    slug: str
    title: str
    description: str


class PlanLoader:
    """What loading an edition needs from the calculator app, which supplies it through `registry.register`."""

    def read(self, edition: Edition) -> dict[str, dict[str, Any]]:
        """Each plan's fields by slug, as a folder holds them."""
        return {}

    def fill_columns(self, grids: Mapping[str, Grid]) -> list[tuple[str, str]]:
        """Work out generated columns in place, and return (table, fault) pairs."""
        return []


class Content:
    """Shared between threads and requests: read it, never change it."""

    plan_loader: ClassVar[PlanLoader] = PlanLoader()

    def __init__(self, edition: Edition) -> None:
        self.edition = edition
        self.stamp = edition.stamp
        self.tables = {table.slug: table for table in Table.objects.filter(edition=edition)}
        self.grids: dict[str, Grid] = {slug: table.grid() for slug, table in self.tables.items()}
        self.column_faults = self.plan_loader.fill_columns(self.grids)
        self.plans_and_parts = self.plan_loader.read(edition)
        self.plans = {slug: plan for slug, plan in self.plans_and_parts.items() if not plan["shared_part"]}
        self.notes = list(SourceNote.objects.filter(edition=edition))
        nodes = {section.pk: Node(section) for section in Section.objects.filter(edition=edition)}
        for node in nodes.values():
            node.parent = nodes.get(node.section.parent_id or 0)
            if node.parent:
                node.parent.children.append(node)
        self.tree = [node for node in nodes.values() if node.parent is None]
        self.nodes = {node.section.slug: node for root in self.tree for node in root.walk()}  # in reading order
        self._kept: dict[Hashable, Any] = {}

    def keep(self, key: Hashable, build: Callable[[], T]) -> T:
        """Something derived from this content, built once. The key must not come from a visitor."""
        if key not in self._kept:
            with _build_lock((self, key)):
                if key not in self._kept:
                    self._kept[key] = build()
        return self._kept[key]

    def with_section(self, section: Section) -> "Content":
        """A copy in which references find this unsaved section and its headings."""
        twin = copy(self)
        others = {slug: node for slug, node in self.nodes.items() if node.section.pk != section.pk}
        twin.nodes = others | {section.slug: Node(section)}
        twin._kept = {}
        return twin

    def slugs(self, kind: str) -> Collection[str]:
        """Those of its sections, tables or plans."""
        if kind == "section":
            return self.nodes
        return self.grids if kind == "table" else self.plans

    def section_notes(self, section: Section) -> list[SourceNote]:
        return [note for note in self.notes if note.section_id == section.pk]

    def table_notes(self, slug: str) -> list[SourceNote]:
        return [note for note in self.notes if note.table_id == self.tables[slug].pk]

    def with_role(self, role: str) -> list[Grid]:
        return [grid for grid in self.grids.values() if grid.role == role]

    @cached_property
    def calculators(self) -> list[Calculator]:
        return [Calculator(slug, plan["title"], plan["description"]) for slug, plan in self.plans.items()]


_contents: OrderedDict[int, Content] = OrderedDict()
_build_locks: WeakValueDictionary[Hashable, threading.RLock] = WeakValueDictionary()
_lock = threading.Lock()


def _build_lock(key: Hashable) -> threading.RLock:
    """Requests that arrive together, as they do after a publish, wait for one build."""
    with _lock:
        return _build_locks.setdefault(key, threading.RLock())


def _loaded(edition: Edition) -> Content | None:
    with _lock:
        content = _contents.get(edition.pk)
        if content is None or content.stamp != edition.stamp:
            return None
        _contents.move_to_end(edition.pk)
        return content


def content_of(edition: Edition) -> Content:
    if content := _loaded(edition):
        return content
    with _build_lock(edition.pk):
        content = _loaded(edition) or Content(edition)
        with _lock:
            _contents[edition.pk] = content
            while len(_contents) > KEPT_EDITIONS:
                _contents.popitem(last=False)
    return content
