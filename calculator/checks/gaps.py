"""Finds the rows and cells that a calculator needs for an answer which it offers, and that its tables lack."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from calculator.checks.probing import Probe, input_at
from calculator.engine import CompiledPlan
from calculator.engine.formatting import as_key_text
from calculator.engine.lookups import Lookup
from calculator.impact.sample_risks import describe_risk
from cells.columns import Column
from cells.figures import show_number
from cells.grid import Grid, Row
from cells.spellings import fold
from manual.content import Content
from manual.models import SourceNote


class Gap(NamedTuple):
    grid: Grid
    keys: tuple[tuple[Column, Any], ...]  # those that have no row, or all the keys of a blank cell
    row: Row | None = None
    column: Column | None = None

    def __str__(self) -> str:
        keys = ", ".join(f"{key.heading} {shown_key(key, value)}" for key, value in self.keys)
        if self.row is not None and self.column:
            return f"{self.grid.describe_keys(self.row)}: {self.column.heading} is blank"
        return f"There is no row for {keys}"

    def is_meant(self, content: Content) -> bool:
        """A source note is on its row, cell or column, or is on the table and names its keys."""
        return any(self._is_covered_by(note) for note in content.table_notes(self.grid.slug))

    def _is_covered_by(self, note: SourceNote) -> bool:
        if note.row or note.column:
            if self.row is None or self.column is None or re.search(r"\d", note.stored):
                return False  # a note that gives a figure does not vouch for a blank
            on_its_row = not note.row or self.grid.find_stored(note.row) is self.row
            return on_its_row and note.column in ("", self.column.name)
        return all(names(note, as_key_text(value)) for _, value in self.keys)


def names(note: SourceNote, key: str) -> bool:
    words = re.sub(r"(?<=\d),(?=\d{3})", "", f"{note.printed} {note.stored} {note.reason}")
    return re.search(rf"(?<!\w)(?<!\d\.){re.escape(key)}(?!\w|\.\d)", words, re.IGNORECASE) is not None


def shown_key(key: Column, value: Any) -> str:
    if isinstance(value, Decimal):
        return as_key_text(value) if key.type == "integer" else show_number(value, key.type)
    return f"“{as_key_text(value)}”" if key.type == "text" else as_key_text(value)


def gap_at(grid: Grid, keys: tuple[Any, ...], column: Column | None) -> Gap:
    """A key that no row has is named alone, so that a new class is one gap however many rows it lacks."""
    pairs = tuple(zip(grid.keys, keys, strict=True))
    row = grid.find(keys)
    if row is not None:
        return Gap(grid, pairs, row, column)
    return Gap(grid, tuple(pair for pair in pairs if is_unknown(grid, *pair)) or pairs)


def is_unknown(grid: Grid, key: Column, value: Any) -> bool:
    return key.type != "range" and not grid.matching({key.name: [as_key_text(value)]})


def gaps_met(content: Content, plan: CompiledPlan, probes: list[Probe]) -> Iterator[tuple[Gap, str]]:
    """Each gap that took a probe's price away, once, with a sentence that says which answers lead to it."""
    seen = set()
    for probe in probes:
        if not probe.trial.lacks_a_rate or _is_marked(content, plan, probe):
            continue
        for lookup in _causes(probe):
            gap = gap_at(lookup.grid, lookup.keys, lookup.column)
            if (gap.grid.slug, str(gap)) not in seen:
                seen.add((gap.grid.slug, str(gap)))
                yield gap, f"{gap}, so “{plan.spec.title}” has no price for {_described(plan, probe)}."


def _described(plan: CompiledPlan, probe: Probe) -> str:
    """The answers that were changed."""
    in_lists = [(input_at(plan, name), answer) for name, answer in probe.changed.items() if "." in name]
    said = [f"{item.spec.label}: {item.show(item.read(answer))}" for item, answer in in_lists]
    return "; ".join(said) or describe_risk(plan, probe.changed)


def _causes(probe: Probe) -> list[Lookup]:
    """The lookups that failed. One that may find nothing counts only if the priced risk did find its cell."""
    missed = [lookup for lookup in probe.trial.lookups if not lookup.found and lookup.grid.role != "rate_groups"]
    missed = [lookup for lookup in missed if lookup.column and None not in lookup.keys]
    needed = [lookup for lookup in missed if not lookup.or_blank]
    found_before = {lookup.call for lookup in probe.base.lookups if lookup.found}
    tested = [lookup for lookup in missed if lookup.call in found_before and _holds_rates(lookup)]
    return needed or tested[:1]


def _holds_rates(lookup: Lookup) -> bool:
    """Remarks and statuses are blank for most rows."""
    assert lookup.column
    return lookup.column.key or lookup.column.numeric or lookup.column.purpose == "answer"


def _is_marked(content: Content, plan: CompiledPlan, probe: Probe) -> bool:
    """The choice's own row says to refer or decline it, so it needs no rates."""
    for name, answer in probe.changed.items():
        spec = input_at(plan, name).spec
        if spec.table:
            grid = content.grids[spec.table]
            rows = [row for row in grid.rows if fold(row.get(spec.column, "")) == fold(answer)]
            if any(rows and all(status.name in row for row in rows) for status in grid.having("status")):
                return True
    return False
