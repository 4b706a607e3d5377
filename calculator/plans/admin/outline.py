"""A plan's rows as the editing page lists them: in groups, each with the rows that use it."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from calculator.engine.placeholders import PLACEHOLDER, members, name_of
from calculator.engine.spec import FORMULA_FIELDS, TEMPLATE_FIELDS
from calculator.plans.admin.wording import Row, row_title, summary_of, value_words
from cells.spellings import QUOTED


class Listed(NamedTuple):
    place: str  # such as steps.3
    title: str
    name: str
    summary: str  # what it takes, its formula or its condition
    used_by: list[str]
    value: str = ""  # of a step, for the test risk


class Group(NamedTuple):
    heading: str
    rows: list[Listed]
    holds_open_row: bool


def outline_of(plan: Row, written_out: list[Row], values: list[str], open_place: str) -> list[tuple[str, list[Group]]]:
    """By part. `written_out` are the calculators that hold the plan's rows."""
    users = _users(written_out)
    parts = []
    for part in ("inputs", "steps", "rules"):
        listed = [_listed(part, number, row, users) for number, row in enumerate(plan[part], 1)]
        if part == "steps" and values:
            listed = [row._replace(value=value) for row, value in zip(listed, values, strict=True)]
        pairs = list(zip(_headings(part, plan[part]), listed, strict=True))
        if part != "steps":  # only the steps' order matters
            first_places = {heading: place for place, (heading, _) in reversed(list(enumerate(pairs)))}
            pairs.sort(key=lambda pair: first_places[pair[0]])
        groups = []
        for heading, run in groupby(pairs, lambda pair: pair[0]):
            rows = [row for _, row in run]
            groups.append(Group(heading, rows, any(row.place == open_place for row in rows)))
        parts.append((part, groups))
    return parts


def _headings(part: str, rows: list[Row]) -> list[str]:
    if part == "inputs":
        groups = {row["name"]: row.get("group") for row in rows if not row.get("parent")}
        return [row.get("group") or groups.get(row.get("parent")) or "Questions" for row in rows]
    if part == "rules":
        return [value_words(part, "outcome", row["outcome"]) for row in rows]
    headings, heading = [], "Other steps"
    for row in reversed(rows):  # a step stands with the line that it leads to
        if row.get("line"):
            heading = row.get("cover") or row["label"].partition("{")[0].rstrip(" ,:(") or row["line"]
        headings.append(heading)
    return headings[::-1]


def names_of(row: Row) -> list[str]:
    """One, or one for each cover that it is written out for."""
    covers = members(row.get("for_each", ""))
    return [PLACEHOLDER.sub(name_of(cover), row["name"]) for cover in covers] or [row["name"]]


def _listed(part: str, number: int, row: Row, users: dict[str, list[str]]) -> Listed:
    if part == "rules":
        return Listed(f"{part}.{number}", row_title(row), "", row["when"], [])
    used_by = list(dict.fromkeys(title for name in names_of(row) for title in users.get(name, [])))
    summary = row["formula"] if part == "steps" else summary_of(part, row)
    return Listed(f"{part}.{number}", row_title(row), row["name"], summary, used_by)


def _users(plans: list[Row]) -> dict[str, list[str]]:
    users: dict[str, list[str]] = {}
    for row in (row for plan in plans for part in ("inputs", "steps", "rules") for row in plan[part]):
        for name in set(_names_in(row)) - {row.get("name")}:
            users.setdefault(name, []).append(row.get("name") or f"the rule “{row_title(row)[:40]}…”")
    return users


def _names_in(row: Row) -> Iterator[str]:
    for field in FORMULA_FIELDS:
        yield from re.findall(r"\b[a-z_]\w*\b(?! ?\()", re.sub(QUOTED, "", row.get(field, "")))
    for field in TEMPLATE_FIELDS:
        yield from re.findall(r"\{(?:item\.)?(\w+)\}", row.get(field, ""))
