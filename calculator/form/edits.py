"""What the form's buttons do to its answers when there is no script to do it in the browser."""

from collections.abc import Mapping
from urllib.parse import parse_qsl

from calculator.engine.inputs import ITEM_FIELD

SET = "_set"  # answers to take, as a query string
ADD = "_add"  # a list that is to show one more item
REMOVE = "_remove"  # an item to take out, such as drivers.2
BUTTONS = (SET, ADD, REMOVE)


def edited(query: Mapping[str, str]) -> dict[str, str]:
    answers = {**query, **dict(parse_qsl(query.get(SET, ""), keep_blank_values=True))}
    list_name, _, number = query.get(REMOVE, "").partition(".")
    if number.isascii() and number.isdigit() and len(number) < 5:
        return _without_item(answers, list_name, int(number))
    return answers


def _without_item(answers: Mapping[str, str], list_name: str, removed: int) -> dict[str, str]:
    kept = {}
    for name, typed in answers.items():
        match = ITEM_FIELD.fullmatch(name)
        if match is None or match[1] != list_name or int(match[2]) < removed:
            kept[name] = typed
        elif int(match[2]) > removed:
            kept[f"{list_name}.{int(match[2]) - 1}.{match[3]}"] = typed
    return kept
