"""What differs between two saved versions of a record, in words that an editor can read."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from django.utils.safestring import SafeString
from django.utils.text import capfirst

from manual.changes.words import changed_lines, in_words, marked

MOST_LINES = 40

# By "model.field": turns a field's old and new value into (old line, new line) pairs, where plain lines read badly.
COMPARERS: dict[str, Callable[[Any, Any], Iterable[tuple[str, str]]]] = {}
# By "model.field", for a field that is read along with others: takes both records, and gives the finished lines.
DESCRIBERS: dict[str, Callable[[Any, Any], "FieldChange"]] = {}
LABELS = {"section.body": "Text"}  # as the form has it
UNSHOWN = {"section.position"}  # the reason given for a move says more than its number


class FieldChange(NamedTuple):
    label: str
    lines: list[SafeString]
    more: int


def differences(old: Any, new: Any) -> list[FieldChange]:
    """Each is a model instance or one of its history records."""
    model = getattr(new, "instance_type", type(new))
    found = []
    for field in model._meta.concrete_fields:
        key = f"{model._meta.model_name}.{field.name}"
        if not field.editable or field.primary_key or key in UNSHOWN:
            continue
        before, after = getattr(old, field.attname), getattr(new, field.attname)
        if before == after:
            continue
        if key in DESCRIBERS:
            described = DESCRIBERS[key](old, new)
            if described.lines:
                found.append(described)
            continue
        if key in COMPARERS:
            pairs = list(COMPARERS[key](before, after))
        else:
            pairs = list(changed_lines(_lines(field, before), _lines(field, after)))
        lines = [marked(*pair) for pair in pairs[:MOST_LINES]]
        found.append(FieldChange(LABELS.get(key, capfirst(field.verbose_name)), lines, len(pairs) - len(lines)))
    return found


def _lines(field: Any, value: Any) -> list[str]:
    if field.is_relation and value:
        return [str(field.related_model._default_manager.filter(pk=value).first() or "(deleted)")]
    if field.choices:
        return [str(dict(field.flatchoices).get(value, value))]
    return [in_words(row) for row in value] if isinstance(value, list) else in_words(value).splitlines()
