"""Compares plans: inputs, steps with their formulas, rules and examples."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from django.utils.html import escape, format_html

from manual.changes.change import Change, Passage, counterparts, out_of_place
from manual.changes.words import in_words
from manual.content import Content

Fields = dict[str, Any]
OWN_FIELDS = ("title", "description", "section", "total_label", "round_total", "prices", "date_input", "shared_part")
# Each part's word, the field that identifies a row, and the field that a reader knows it by.
PARTS = {
    "includes": ("Shared part", "part", "part"),
    "inputs": ("Question", "name", "label"),
    "steps": ("Step", "name", "label"),
    "rules": ("Rule", "when", "message"),
    "unchecked": ("Unchecked rule", "rule", "rule"),
}
FIELD_WORDS = {
    "when": "condition",
    "otherwise": "value when the condition is false",
    "required": "condition for being needed",
    "shown_when": "condition for being shown",
    "chosen_when": "condition for applying",
    "choices": "list of choices",
    "table": "table of choices",
    "column": "column of choices",
    "section": "rule in the manual",
    "line": "line in the total",
    "missing": "message for a missing rate",
    "for_each": "list of covers",
    "assumes": "assumption",
    "round_total": "step for rounding the total",
    "prices": "word for a risk",
}
TOLD_OF_A_NEW_ROW = ("formula", "when", "otherwise", "outcome", "line", "choices", "table", "default")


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
        _tell(change, "Settings", name, old[name], new[name])
    for part, (word, key, title) in PARTS.items():
        before, after = _by(key, old[part]), _by(key, new[part])
        moved = out_of_place(list(before), list(after))
        titles = ({name: row.get(title, "") for name, row in rows.items()} for rows in (before, after))
        for was, now in counterparts(*titles):
            first, second = before.get(was or "", {}), after.get(now or "", {})
            place = f"{word} “{(second or first).get(title, '')}”"
            if not (first and second):
                _say(change, place, "It is new." if second else "It is removed.")
                for field, value in second.items():
                    if field in TOLD_OF_A_NEW_ROW and field != title:
                        _say(change, place, "{} is “{}”.", _field_words(field), _value_words(field, value))
                continue
            for field in first | second:
                _tell(change, place, field, first.get(field), second.get(field))
            if was and now and now in moved:
                numbers = list(before).index(was) + 1, list(after).index(now) + 1
                _say(change, place, "It moves from place {} to place {}.", *numbers)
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


def _tell(change: Change, place: str, field: str, old: Any, new: Any) -> None:
    if old == new or not (old or new):
        return
    subject, was, now = _field_words(field), _value_words(field, old), _value_words(field, new)
    if field == "choices" and old and new:
        gone = [pair for pair in old if pair not in new]
        come = [pair for pair in new if pair not in old]
        if come:
            _say(change, place, "It now offers <ins>{}</ins>.", _value_words(field, come))
        if gone:
            _say(change, place, "It no longer offers <del>{}</del>.", _value_words(field, gone))
        if not (come or gone):
            _say(change, place, "Its choices are in a new order.")
    elif isinstance(old or new, bool):
        _say(change, place, "The setting “{}” is now {}.", field.replace("_", " "), "on" if new else "off")
    elif not old:
        _say(change, place, "{} is now <ins>{}</ins>.", subject, now)
    elif not new:
        _say(change, place, "{}, <del>{}</del>, is removed.", subject, was)
    else:
        _say(
            change, place, "{} was <del>{}</del>, and is now <ins>{}</ins>.", subject, was.rstrip("."), now.rstrip(".")
        )


def _say(change: Change, place: str, sentence: str, *values: Any) -> None:
    change.passages.append(Passage(place, format_html(sentence, *values) if values else escape(sentence)))


def _field_words(field: str) -> str:
    return f"Its {FIELD_WORDS.get(field) or field.replace('_', ' ')}"


def _value_words(field: str, value: Any) -> str:
    if field in ("choices", "placeholders") and value:
        return ", ".join(f"{key} ({label})" if label else str(key) for key, label in value)
    return in_words(value)


def _examples(old: dict[str, Fields], new: dict[str, Fields]) -> str:
    counts = {
        "changed": sum(old[name] != new[name] for name in old.keys() & new.keys()),
        "added": len(new.keys() - old.keys()),
        "removed": len(old.keys() - new.keys()),
    }
    words = ", ".join(f"{count} {verb}" for verb, count in counts.items() if count)
    return f"Worked examples: {words}." if words else ""
