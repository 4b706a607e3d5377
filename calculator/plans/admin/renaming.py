"""Carries a new name for an input, step, line or value through the rest of a plan, and of those it is shared with."""

import re
from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from calculator.engine.compiling import EDITION_INPUTS
from calculator.engine.placeholders import PLACEHOLDER, members, name_of
from calculator.engine.spec import FORMULA_FIELDS, REFERRING_FIELDS, TEMPLATE_FIELDS
from calculator.plans.admin.example_form import flat_risk
from calculator.plans.compiled import calculators_using, included_by

Row = dict[str, Any]
# Quoted text, which is passed over; or a name, with the item that it is a field of.
TOKEN = re.compile(r"""['‘’][^'‘’]*['‘’]|["“”][^"“”]*["“”]|(?:(\w+)\s*\.\s*)?((?:\w|<\w+>)+)(\s*\()?""")
LOOP = re.compile(r"\bfor\s+(\w+)\s+in\s+(\w+)")


def follow_in_edition(slug: str, plan: Row, stored: Mapping[str, Row], part: str, old: Row, new: Row) -> dict[str, Row]:
    """Changes `plan` as `follow` does. Returns, by slug, the other plans that have to change with it."""
    follow(plan, part, old, new)
    if part not in ("inputs", "steps"):
        return {}
    changed = {}
    for other in _seeing(slug, stored):
        fields = deepcopy(stored[other])
        overrides = {name for include in fields["includes"] for name in include.get("overrides", [])}
        for row in fields[part]:
            if new and row["name"] == old["name"] and _as_included(row) in overrides:
                row["name"] = new["name"]
        follow(fields, part, old, new)
        if fields != stored[other]:
            changed[other] = fields
    return changed


def _seeing(slug: str, plans: Mapping[str, Row]) -> list[str]:
    """The other plans and parts that stand only beside this one, so that its names can mean nothing else there."""
    calculators = calculators_using(slug, plans)
    parts = {part for calculator in calculators for part in included_by(plans[calculator], plans)}
    only_here = [part for part in sorted(parts) if set(calculators_using(part, plans)) <= set(calculators)]
    return [other for other in dict.fromkeys([*calculators, *only_here]) if other != slug]


def _as_included(row: Row) -> str:
    return f"{row['parent']}.{row['name']}" if row.get("parent") else str(row["name"])


def follow(plan: Row, part: str, old: Row, new: Row) -> None:
    """Changes `plan`, in which `new` has taken the place of `old`. `new` is empty for a row that was removed."""
    _follow_row(plan, part, old, new)
    if part not in ("inputs", "steps"):
        return
    for words in members(old.get("for_each", "")):
        if not new or words in members(new.get("for_each", "")):
            _follow_row(plan, part, _named_for(old, words), _named_for(new, words))


def _named_for(row: Row, words: str) -> Row:
    """With the names that it has when it is written out for one cover."""
    named = ("name", "line", "value", "parent", "repeat")
    return row | {field: PLACEHOLDER.sub(name_of(words), row[field]) for field in named if field in row}


def _follow_row(plan: Row, part: str, old: Row, new: Row) -> None:
    if part == "steps":
        for field in ("line", "value"):
            if old.get(field) and not any(step.get(field) == old[field] for step in plan["steps"]):
                pattern = re.escape(old[field])
                if old.get("repeat"):
                    pattern += r"(_\d+)?"
                _rekey(plan, f"{field}s", pattern, old[field], new.get(field, ""))
    if part not in ("inputs", "steps") or old["name"] == new.get("name"):
        return
    name, parent, to = old["name"], old.get("parent", ""), new.get("name", "")
    if any(row["name"] == name and _same_place(row, old) for row in plan[part]):
        return  # a twin keeps the name
    if part == "inputs" and (to or parent or name not in (spec.name for spec in EDITION_INPUTS)):
        pattern = rf"{parent}\.\d+\.{name}" if parent else rf"{name}(\..*)?"
        _rekey(plan, "risk", pattern, name, to, last=bool(parent))
    if to:
        _rename(plan, part, old, to)


def _same_place(one: Row, other: Row) -> bool:
    return (one.get("parent"), one.get("scope")) == (other.get("parent"), other.get("scope"))


def _rekey(plan: Row, field: str, pattern: str, name: str, to: str, last: bool = False) -> None:
    """In the examples. With no name to go `to`, what was said of it is dropped."""
    for example in plan["examples"]:
        stated = flat_risk(example[field]) if name in str(example.get(field, "")) else {}
        if matching := {key for key in stated if re.fullmatch(pattern, key)}:
            keys = {key: key.removesuffix(name) + to if last else to + key.removeprefix(name) for key in matching}
            example[field] = {keys.get(key, key): text for key, text in stated.items() if to or key not in matching}


def _rename(plan: Row, part: str, old: Row, to: str) -> None:
    name, parent = old["name"], old.get("parent", "")
    owners = _lists_with_field(plan, old)
    for kind in ("inputs", "steps", "rules"):
        for row in plan[kind]:
            if kind == "inputs":
                sees = row.get("parent", "") == parent and old.get("scope") != "policy"
            else:
                shared = old.get("shared") or name == "effective_date"
                sees = not parent and (row.get("scope") == old.get("scope") or bool(shared))
            for field in row.keys() & FORMULA_FIELDS:
                if name in row[field]:
                    row[field] = _in_formula(row[field], name, to, sees, owners, row.get("repeat", ""))
            if kind == "inputs":
                continue
            is_item_field = row.get("repeat", "").strip() in owners
            if is_item_field and row.get("input") == f"item.{name}":
                row["input"] = f"item.{to}"
            for field in row.keys() & TEMPLATE_FIELDS:
                if sees:
                    row[field] = row[field].replace(f"{{{name}}}", f"{{{to}}}")
                if is_item_field:
                    row[field] = row[field].replace(f"{{item.{name}}}", f"{{item.{to}}}")
    for include in plan.get("includes", []):
        _repoint(include, _as_included(old), _as_included(old | {"name": to}))
    if part == "inputs" and not parent:
        for row in (plan, *plan["inputs"], *plan["rules"]):
            _repoint(row, name, to)


def _repoint(row: Row, name: str, to: str) -> None:
    for field in row.keys() & REFERRING_FIELDS:
        if isinstance(row[field], list):
            row[field] = [to if other == name else other for other in row[field]]
        elif row[field] == name:
            row[field] = to


def _lists_with_field(plan: Row, row: Row) -> set[str]:
    """The lists whose items have this input or step as a field."""
    if row.get("parent"):
        return {row["parent"]}
    if row.get("scope") == "policy":
        return set()
    repeated = row.get("repeat", "").strip()
    has_own = any(field.get("parent") == repeated and field["name"] == row["name"] for field in plan["inputs"])
    return {"vehicles", repeated} if repeated and not has_own else {"vehicles"}


def _in_formula(text: str, name: str, to: str, sees: bool, owners: set[str], repeat: str) -> str:
    loops = dict(LOOP.findall(text)) | ({"item": repeat.strip(), "n": ""} if repeat else {})
    # Where a loop's own name would be confused with either name, the formula is left for the editor to see to.
    bare = sees and not {name, to} & loops.keys()

    def replace(token: re.Match[str]) -> str:
        item, word, call = token.groups()
        means_it = loops.get(item) in owners if item else bare
        if word == name and not call and means_it:
            return token[0].removesuffix(name) + to
        return token[0]

    return TOKEN.sub(replace, text)
