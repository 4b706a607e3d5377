"""Compares plans: inputs, steps with their formulas, rules and examples."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from django.utils.text import capfirst

from manual.changes.change import Change, counterparts, out_of_place
from manual.content import Content

Fields = dict[str, Any]
OWN_FIELDS = ("title", "description", "section", "total_label", "prices", "date_input", "shared_part")
# Each part's word, the field that identifies a row, and the field that a reader knows it by.
PARTS = {
    "includes": ("Shared part", "part", "part"),
    "inputs": ("Question", "name", "label"),
    "steps": ("Step", "name", "label"),
    "rules": ("Rule", "when", "message"),
    "unchecked": ("Unchecked rule", "rule", "rule"),
}


def plan_changes(old: Content, new: Content) -> Iterator[Change]:
    for was, slug in counterparts(
        *({s: plan["title"] for s, plan in content.plans_and_parts.items()} for content in (old, new))
    ):
        if was and slug:
            change = _compare(slug, old.plans_and_parts[was], new.plans_and_parts[slug])
            change.compare("Name in links", was, slug)
        else:
            plan = new.plans_and_parts[slug] if slug else old.plans_and_parts[was or ""]
            change = Change(slug or was or "", plan["title"], "added" if slug else "removed", plan["description"])
        if change:
            yield change


def _compare(slug: str, old: Fields, new: Fields) -> Change:
    change = Change(slug, new["title"])
    for name in OWN_FIELDS:
        change.compare(capfirst(name.replace("_", " ")), old[name], new[name])
    for part, (word, key, title) in PARTS.items():
        before, after = _by(key, old[part]), _by(key, new[part])
        moved = out_of_place(list(before), list(after))
        titles = ({name: row.get(title, "") for name, row in rows.items()} for rows in (before, after))
        for was, now in counterparts(*titles):
            first, second = before.get(was or "", {}), after.get(now or "", {})
            place = f"{word} “{(second or first).get(title, '')}”"
            if not (first and second):
                state = "added" if second else "removed"
                change.compare(f"{place}, {state}", _rest(first, title), _rest(second, title))
                continue
            for field in first | second:
                change.compare(f"{place}: {field.replace('_', ' ')}", first.get(field), second.get(field))
            if was and now and now in moved:
                change.compare(f"{place}: place in the order", list(before).index(was) + 1, list(after).index(now) + 1)
    change.summary = _examples(_by("name", old["examples"]), _by("name", new["examples"]))
    return change


def _by(key: str, rows: list[Fields]) -> dict[str, Fields]:
    """Two rules may share a condition, so a repeat is numbered."""
    seen: Counter[str] = Counter()
    named = {}
    for row in rows:
        name = str(row.get(key))
        seen[name] += 1
        named[f"{name} {seen[name]}"] = row
    return named


def _rest(row: Fields, title: str) -> Fields:
    return {field.replace("_", " "): value for field, value in row.items() if field != title}


def _examples(old: dict[str, Fields], new: dict[str, Fields]) -> str:
    counts = {
        "changed": sum(old[name] != new[name] for name in old.keys() & new.keys()),
        "added": len(new.keys() - old.keys()),
        "removed": len(old.keys() - new.keys()),
    }
    words = ", ".join(f"{count} {verb}" for verb, count in counts.items() if count)
    return f"Worked examples: {words}." if words else ""
