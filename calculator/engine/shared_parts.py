"""Writes a plan out in full: the rows of the shared parts that it includes, and each run once for each cover."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, NamedTuple

from calculator.engine.placeholders import for_member, members, name_of, with_text
from calculator.engine.spec import MOST_ROWS, NAME, IncludeSpec, PlanError, PlanSpec, Problem
from cells.records import did_you_mean

LISTS = ("inputs", "steps", "rules", "unchecked")
MAX_DEPTH, MAX_INCLUDES, MAX_PLACEHOLDER = 10, 200, 500


class Origin(NamedTuple):
    """Where a row of a written-out plan is stored."""

    slug: str  # of the shared part, or empty for a row of the plan's own
    place: int  # among the stored rows, from 0
    include: int = 0  # which of the plan's includes brought it


class Row(NamedTuple):
    spec: Any
    origin: Origin

    @property
    def name(self) -> str:
        """As an include names it: a list's field is `drivers.age`."""
        parent = getattr(self.spec, "parent", "")
        return f"{parent}.{self.spec.name}" if parent else str(self.spec.name)


Rows = dict[str, list[Row]]


@dataclass(frozen=True)
class WrittenOut:
    spec: PlanSpec
    origins: Mapping[str, list[Origin]]  # for each row of the inputs, steps, rules and unchecked rules

    def as_stored(self, problem: Problem) -> Problem:
        """A problem with a written-out row, placed where staff can mend it."""
        if problem.part not in self.origins or problem.index >= len(self.origins[problem.part]):
            return problem
        origin = self.origins[problem.part][problem.index]
        return _through(origin.include, origin.slug, replace(problem, index=origin.place))


def write_out(spec: PlanSpec, shared_parts: Mapping[str, PlanSpec]) -> WrittenOut:
    """Raises PlanError."""
    rows = _Writer(shared_parts).rows_of(spec, {}, [])
    full = spec.model_copy(update={kind: [row.spec for row in rows[kind]] for kind in LISTS} | {"includes": []})
    written = WrittenOut(full, {kind: [row.origin for row in rows[kind]] for kind in LISTS})
    problems = [written.as_stored(problem) for problem in _misnamed(full)]
    if problems:
        raise PlanError(problems)
    return written


def _through(include: int, slug: str, problem: Problem) -> Problem:
    """A problem in a shared part is reported on the include that brought it."""
    if not slug:
        return problem
    message = f"In “{slug}”, {replace(problem, excerpt='')}"
    return Problem(message, "includes", include, "part", slug, problem.excerpt, within=(slug, problem))


def _misnamed(spec: PlanSpec) -> Iterator[Problem]:
    for kind, fields in (("inputs", ["name"]), ("steps", ["name", "line", "value"])):
        for index, row in enumerate(getattr(spec, kind)):
            for field in fields:
                name = getattr(row, field)
                if "<" in name:
                    message = f"Nothing fills the placeholder in “{name}”. Say what this is written out for."
                    yield Problem(message, kind, index, field, row.name)
                elif not re.fullmatch(NAME, name) and (name or field == "name"):
                    yield Problem(f"This comes out as “{name}”, which is not a name.", kind, index, field, row.name)


class _Writer:
    def __init__(self, shared_parts: Mapping[str, PlanSpec]) -> None:
        self.shared_parts = shared_parts
        self.includes_left = MAX_INCLUDES

    def rows_of(self, spec: PlanSpec, texts: Mapping[str, str], trail: list[str]) -> Rows:
        """`trail` holds the slugs of the parts that are being written out, down to this one."""
        slug = trail[-1] if trail else ""
        rows = {kind: _each_run_repeated(kind, getattr(spec, kind), texts, slug) for kind in LISTS}
        for index, include in enumerate(spec.includes):
            include = _within_limit(with_text(include, texts))
            try:
                brought = self.brought_by(include, texts, trail)
                _insert(rows, brought, include, index)
            except _Refused as refused:
                raise PlanError([Problem(refused.message, "includes", index, refused.field, include.part)]) from None
            except PlanError as error:
                raise PlanError([_through(index, include.part, problem) for problem in error.problems]) from None
            for kind in LISTS:
                _check_count(kind, len(rows[kind]))
        return rows

    def brought_by(self, include: IncludeSpec, texts: Mapping[str, str], trail: list[str]) -> Rows:
        slug = include.part
        if slug not in self.shared_parts:
            raise _Refused("part", f"There is no shared part “{slug}”.{did_you_mean(slug, self.shared_parts)}")
        if slug in trail:
            circle = " includes ".join(f"“{other}”" for other in [*trail[trail.index(slug) :], slug])
            raise _Refused("part", f"A part cannot include itself, but {circle}.")
        self.includes_left -= 1
        if len(trail) == MAX_DEPTH or self.includes_left < 0:
            raise _Refused("part", f"A plan includes at most {MAX_INCLUDES} parts, at most {MAX_DEPTH} deep.")
        return self.rows_of(self.shared_parts[slug], {**texts, **dict(include.placeholders)}, [*trail, slug])


class _Refused(Exception):
    def __init__(self, field: str, message: str) -> None:
        self.field, self.message = field, message


def _check_count(kind: str, count: int) -> None:
    if count > MOST_ROWS[kind]:
        words = "unchecked rules" if kind == "unchecked" else kind
        raise PlanError([Problem(f"A plan has at most {MOST_ROWS[kind]:,} {words}, once it is written out in full.")])


def _within_limit(include: IncludeSpec) -> IncludeSpec:
    """Placeholders that hold placeholders could multiply at every depth."""
    if any(len(text) > MAX_PLACEHOLDER for _, text in include.placeholders):
        raise PlanError([Problem(f"A placeholder's text has at most {MAX_PLACEHOLDER} characters.")])
    return include


def _each_run_repeated(kind: str, specs: list[Any], texts: Mapping[str, str], slug: str) -> list[Row]:
    """Neighbours with `for_each` are a run. It is written out for its first member, then its second, and so on."""
    stored = [Row(with_text(spec, texts), Origin(slug, place)) for place, spec in enumerate(specs)]
    rows: list[Row] = []
    for is_run, neighbours in groupby(stored, lambda row: bool(members(getattr(row.spec, "for_each", "")))):
        if not is_run:
            rows += neighbours
            continue
        rows_for: dict[str, list[Row]] = {}
        for row in neighbours:
            for words in members(row.spec.for_each):
                _check_count(kind, len(rows) + sum(map(len, rows_for.values())) + 1)
                rows_for.setdefault(name_of(words), []).append(Row(for_member(row.spec, words), row.origin))
        rows += [row for its_rows in rows_for.values() for row in its_rows]
    return rows


def _insert(rows: Rows, brought: Rows, include: IncludeSpec, index: int) -> None:
    brought = {kind: [Row(row.spec, row.origin._replace(include=index)) for row in brought[kind]] for kind in LISTS}
    for kind, before in (("inputs", include.inputs_before), ("steps", include.steps_before)):
        names = [row.name for row in rows[kind]]
        if before and before not in names:
            message = f"“{before}” is not one of the {kind} so far.{did_you_mean(before, names)}"
            raise _Refused(f"{kind}_before", message)
        if before and before in include.overrides:
            raise _Refused(f"{kind}_before", f"“{before}” moves into the part, so the part cannot go before it.")
    for name in include.overrides:
        _override(rows, brought, name)
    places = {"inputs": include.inputs_before, "steps": include.steps_before}
    for kind in LISTS:
        place = [row.name for row in rows[kind]].index(places[kind]) if places.get(kind) else len(rows[kind])
        rows[kind][place:place] = brought[kind]


def _override(rows: Rows, brought: Rows, name: str) -> None:
    """The plan's own input or step moves into the place of the part's."""
    for kind in ("inputs", "steps"):
        own, theirs = [row.name for row in rows[kind]], [row.name for row in brought[kind]]
        if name in own and name in theirs:
            brought[kind][theirs.index(name)] = rows[kind].pop(own.index(name))
            return
    raise _Refused("overrides", f"“{name}” is not an input, or a step, of both this plan and the part.")
