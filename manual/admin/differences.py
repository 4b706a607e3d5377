"""What differs between two saved versions of a record, in words that an editor can read."""

import re
from collections.abc import Callable, Iterable, Iterator
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any, NamedTuple

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import capfirst

MOST_LINES = 40
MOST_MATCHED = 2000  # matching is quadratic, so longer runs are compared in order

# By "model.field": turns a field's old and new value into (old line, new line) pairs, where plain lines read badly.
COMPARERS: dict[str, Callable[[Any, Any], Iterable[tuple[str, str]]]] = {}
UNSHOWN = {"section.position"}  # the reason given for a move says more than its number


class Difference(NamedTuple):
    label: str
    lines: list[SafeString]
    more: int


def differences(old: Any, new: Any) -> list[Difference]:
    """Each is a model instance or one of its history records."""
    model = getattr(new, "instance_type", type(new))
    found = []
    for field in model._meta.concrete_fields:
        key = f"{model._meta.model_name}.{field.name}"
        if not field.editable or field.primary_key or key in UNSHOWN:
            continue
        before, after = getattr(old, field.attname), getattr(new, field.attname)
        if before != after:
            compare = COMPARERS.get(key)
            pairs = list(compare(before, after) if compare else _changed(_lines(field, before), _lines(field, after)))
            lines = [_marked(*pair) for pair in pairs[:MOST_LINES]]
            found.append(Difference(capfirst(field.verbose_name), lines, len(pairs) - len(lines)))
    return found


def _lines(field: Any, value: Any) -> list[str]:
    if field.is_relation and value:
        return [str(field.related_model._default_manager.filter(pk=value).first() or "(deleted)")]
    if field.choices:
        return [str(dict(field.flatchoices).get(value, value))]
    return [_words(row) for row in value] if isinstance(value, list) else _words(value).splitlines()


def _words(value: Any) -> str:
    if isinstance(value, dict):
        return " · ".join(f"{name}: {_words(item)}" for name, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(_words, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)


def _runs(old: list[str], new: list[str]) -> Iterator[tuple[list[str], list[str]]]:
    """Both lists cut into runs, which are either the same or different."""
    shorter = min(len(old), len(new))
    head = next((i for i in range(shorter) if old[i] != new[i]), shorter)
    tail = next((i for i in range(shorter - head) if old[-1 - i] != new[-1 - i]), shorter - head)
    left, right = old[head : len(old) - tail], new[head : len(new) - tail]
    yield old[:head], new[:head]
    if max(len(left), len(right)) > MOST_MATCHED:
        yield left, right
    else:
        for _, a, b, c, d in SequenceMatcher(None, left, right).get_opcodes():
            yield left[a:b], right[c:d]
    yield old[len(old) - tail :], new[len(new) - tail :]


def _changed(old: list[str], new: list[str]) -> Iterator[tuple[str, str]]:
    for before, after in _runs(old, new):
        yield from (pair for pair in zip_longest(before, after, fillvalue="") if pair[0] != pair[1])


def _marked(old: str, new: str) -> SafeString:
    pieces: list[str] = []
    for before, after in _runs(re.findall(r"\S+\s*", old + " "), re.findall(r"\S+\s*", new + " ")):
        if before == after:
            pieces.append(escape("".join(before)))
        else:
            pieces += [format_html("<del>{}</del> ", "".join(before).strip())] * bool(before)
            pieces += [format_html("<ins>{}</ins> ", "".join(after).strip())] * bool(after)
    return mark_safe("".join(pieces).strip())
