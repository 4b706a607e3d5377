"""Carries a new name for an input, step, line or value through the rest of a plan."""

import re
from typing import Any

from calculator.engine.compiling import EDITION_INPUTS
from calculator.engine.spec import FORMULA_FIELDS, TEMPLATE_FIELDS
from calculator.plans.admin.example_form import flat_risk

Row = dict[str, Any]
# Quoted text, which is passed over; or a name, with the item that it is a field of.
TOKEN = re.compile(r"""['‘’][^'‘’]*['‘’]|["“”][^"“”]*["“”]|(?:(\w+)\s*\.\s*)?(\w+)(\s*\()?""")
LOOP = re.compile(r"\bfor\s+(\w+)\s+in\s+(\w+)")


def follow(plan: Row, part: str, old: Row, new: Row) -> None:
    """Changes `plan`, in which `new` has taken the place of `old`. `new` is empty for a row that was removed."""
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
    if part == "inputs" and not parent:
        for row in (plan, *plan["inputs"], *plan["rules"]):
            naming = ("date_input", "parent", "input", "in_words_of", "choices_from", "also_answers")
            row |= {field: to for field in naming if row.get(field) == name}
            if name in row.get("replaces", []):
                row["replaces"] = [to if other == name else other for other in row["replaces"]]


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
