"""A plan's rows in words, for lists, errors and history."""

from collections.abc import Callable, Iterator
from difflib import SequenceMatcher
from typing import Any

from django.template.defaultfilters import pluralize
from django.utils.text import Truncator, capfirst

from calculator.plans.admin.example_form import ExampleForm, flat_risk
from calculator.plans.admin.row_forms import IncludeForm, InputForm, RowForm, RuleForm, StepForm

Row = dict[str, Any]
FORMS: dict[str, type[RowForm]] = {
    "inputs": InputForm,
    "steps": StepForm,
    "rules": RuleForm,
    "includes": IncludeForm,
    "examples": ExampleForm,
}
PARTS = list(FORMS)


def row_title(row: Row) -> str:
    return row.get("label") or row.get("message") or row.get("part") or row["name"]


def row_name(part: str, row: Row) -> str:
    return f"{part[:-1].capitalize()} “{Truncator(row_title(row)).chars(60)}”"


def label_of(part: str, field: str) -> str:
    known = FORMS[part].base_fields.get(field)
    return str(known.label or field.replace("_", " ").capitalize()) if known else field


def value_words(part: str, field: str, value: Any) -> str:
    if isinstance(value, bool) or (field, value) == ("required", "true"):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return "; ".join(f"{name} = {text}" for name, text in sorted(flat_risk(value).items()))
    if isinstance(value, list):
        return "; ".join(item if isinstance(item, str) else " ".join(item).strip() for item in value)
    if not value:
        return ""
    labels = dict(getattr(FORMS[part].base_fields.get(field), "choices", []))
    return labels.get(value, value)


def summary_of(part: str, row: Row) -> str:
    """What an input takes, where a shared part goes, or what an example expects."""
    if part == "includes":
        places = [
            f"its {kind} go before {row[f'{kind}_before']}" for kind in ("inputs", "steps") if f"{kind}_before" in row
        ]
        return capfirst(", ".join(places) or "it goes at the end")
    if part == "inputs":
        pieces = [value_words(part, "type", row.get("type", "text"))]
        if row.get("table"):
            pieces.append(f"from the table {row['table']}")
        elif row.get("choices"):
            pieces.append(f"{len(row['choices'])} choice{pluralize(row['choices'])}")
        if row.get("default"):
            pieces.append(f"default {row['default']}")
        return ", ".join(pieces)
    pieces = [value_words(part, "status", row["status"])] if row.get("status") else []
    if row.get("total"):
        pieces.append("no total" if row["total"] == "none" else f"total {row['total']}")
    return capfirst(", ".join(pieces))


def locate(row: Row, then: list[Row], now: list[Row]) -> int | None:
    """Where a row of an earlier version stands now. None when it is gone, or cannot be told from another."""
    if then == now:
        return next(index for index, other in enumerate(then) if other is row)
    keys = [["parent", "scope", "name"]] if "name" in row else [["part", "when"], ["part", "message"]]
    for names in [sorted(row), *keys]:
        was, found = ([i for i, other in enumerate(rows) if _agree(row, other, names)] for rows in (then, now))
        if len(was) == len(found) == 1:
            return found[0]
    return None


def _agree(one: Row, other: Row, names: list[str]) -> bool:
    return all(one.get(name) == other.get(name) for name in names)


def row_changes(part: str) -> Callable[[list[Row], list[Row]], Iterator[tuple[str, str]]]:
    """Compares two versions of a part's rows as (old line, new line) pairs."""

    def whole(row: Row) -> str:
        details = (f"{label_of(part, name)}: {value_words(part, name, row[name])}" for name in _in_order(part, row))
        return " · ".join(details)

    def compare(before: list[Row], after: list[Row]) -> Iterator[tuple[str, str]]:
        texts = [[whole(row) for row in rows] for rows in (before, after)]
        old, new = set(texts[0]), set(texts[1])
        gone = [row for row, text in zip(before, texts[0], strict=True) if text not in new]
        come = [row for row, text in zip(after, texts[1], strict=True) if text not in old]
        for place, row in enumerate(come):
            index = place if len(gone) == len(come) else locate(row, come, gone)
            if index is None or not gone[index]:
                yield "", f"Added: {whole(row)}"
                continue
            earlier, gone[index] = gone[index], {}
            for name in _in_order(part, earlier | row):
                if earlier.get(name) != row.get(name):
                    start = f"{row_name(part, row)}, {label_of(part, name)}: "
                    yield (
                        start + value_words(part, name, earlier.get(name)),
                        start + value_words(part, name, row.get(name)),
                    )
        yield from ((f"Removed: {whole(row)}", "") for row in gone if row)
        for tag, _, _, first, last in SequenceMatcher(None, texts[0], texts[1], autojunk=False).get_opcodes():
            if tag == "equal":
                continue
            for index in range(first, last):
                if texts[1][index] in old:
                    start = f"{row_name(part, after[index])} is number "
                    yield f"{start}{texts[0].index(texts[1][index]) + 1}", f"{start}{index + 1}"

    return compare


def _in_order(part: str, row: Row) -> list[str]:
    return [name for name in FORMS[part].spec.model_fields if name in row]
