"""Finds rates that no broker can choose, because an input's choices are typed out and its table has gained a row."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from calculator.checks.gaps import names, shown_key
from calculator.checks.probing import Probe
from calculator.engine import CompiledPlan, Problem
from calculator.engine.formatting import as_key_text
from calculator.engine.inputs import Input
from calculator.engine.lookups import Lookup, Reader
from cells.columns import Column
from cells.spellings import SpellingError
from manual.content import Content

COLUMN = -1  # in place of a key's position, when the answer picks one of the numbered columns


def unoffered_keys(content: Content, plan: CompiledPlan, probes: list[Probe]) -> Iterator[Problem]:
    for index, spec in enumerate(plan.spec.inputs):
        if spec.table or spec.parent or not spec.choices:
            continue
        item, said = plan.inputs[spec.name], set()
        for lookup, position in _steered_by(item, probes):
            grid = lookup.grid
            notes = [note for note in content.table_notes(grid.slug) if not note.stored]
            for value, shown in _printed(lookup, position):
                if shown in said or _offers(item, value):
                    continue
                if any(value in note.row or (not note.row and names(note, value)) for note in notes):
                    continue
                said.add(shown)
                message = (
                    f"The table “{grid.title}” has a rate for {shown}, which “{spec.label}” does not offer. "
                    "Add it to the choices, or take the choices from the table."
                )
                yield Problem(message, "inputs", index, "choices", spec.name)


def _steered_by(item: Input, probes: list[Probe]) -> list[tuple[Lookup, int]]:
    """The lookups in which a key is this input's answer. It takes two answers to rule out chance."""
    name = item.spec.name
    answers: dict[tuple[Reader, int], set[Any]] = defaultdict(set)
    steered = {}
    for probe in probes:
        answer = probe.trial.result.scope.get(name)
        if list(probe.changed) != [name] or answer is None:
            continue
        for lookup in probe.trial.lookups:
            positions = [position for position, key in enumerate(lookup.keys) if key == answer]
            if lookup.column and lookup.grid.numbered.get(answer) is lookup.column:
                positions.append(COLUMN)
            for position in positions if lookup.found else ():
                answers[lookup.call, position].add(answer)
                if len(answers[lookup.call, position]) >= min(2, len(item.choices)):
                    steered[lookup.call, position] = lookup
    return [(lookup, position) for (_, position), lookup in steered.items()]


def _printed(lookup: Lookup, position: int) -> list[tuple[str, str]]:
    """Each value of that key which has a cell, as stored and as shown."""
    grid = lookup.grid
    if position == COLUMN:
        return [(as_key_text(number), column.heading) for number, column in grid.numbered.items()]
    key: Column = grid.keys[position]
    if key.type == "range" or lookup.column is None or lookup.column.key:
        return []
    stored = dict.fromkeys(row[key.name] for row in grid.rows if key.name in row and lookup.column.name in row)
    return [(value, f"{key.heading} {shown_key(key, key.value(value))}") for value in stored]


def _offers(item: Input, value: str) -> bool:
    try:
        return item.choice(value) is not None or item.parse(value) in item.choices
    except SpellingError:
        return True  # a row of another kind, which this input could never name
