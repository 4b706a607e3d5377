"""Lists that are entered once for a policy, such as its drivers, and the answers that name one of their items."""

from collections.abc import Mapping, Sequence
from typing import Any

from calculator.engine.findings import Finding
from calculator.engine.inputs import ROW_NUMBER, Input, Inputs, is_blank
from calculator.engine.lookups import Scope
from cells.spellings import first_few, fold, quoted

NAMED_IN_MESSAGE = 6
Risk = Mapping[str, Any]


def _list_answers(risk: Risk, name: str) -> dict[str, Any]:
    """A list as it was given: whole, or field by field as `drivers.1.age`."""
    answers = {key: typed for key, typed in risk.items() if str(key).partition(".")[0] == name}
    return {key: typed for key, typed in answers.items() if not is_blank(typed) and typed != []}


def with_shared_lists(inputs: Inputs, risks: Sequence[Risk]) -> list[Risk]:
    """A vehicle that leaves a shared list out takes it from the first that gives it."""
    completed = list(risks)
    for name in (name for name, item in inputs.items() if item.fields is not None and item.spec.shared):
        given = [_list_answers(risk, name) for risk in completed]
        first = next(filter(None, given), None)
        for index, risk in enumerate(completed):
            if first and not given[index]:
                completed[index] = {key: typed for key, typed in risk.items() if key != name} | first
    return completed


def answers_differ(item: Input, scopes: list[Scope]) -> bool:
    """Whether a policy's vehicles disagree on an input. What steps have added to a list's items plays no part."""
    answers = [scope[item.spec.name] for scope in scopes if item.spec.name in scope]
    if item.fields is not None and len(answers) > 1:
        answers = [tuple(entry.get(field) for entry in entries for field in item.fields) for entries in answers]
    return any(answer != answers[0] for answer in answers[1:])


def link_items(inputs: Inputs, scope: Scope, findings: list[Finding]) -> None:
    """Spells each answer that names a list's item as the list does. One that names none is left out, with a finding."""
    names_in: dict[str, dict[str, str]] = {}
    for item in inputs.linked:
        source = item.spec.choices_from
        if source not in names_in:
            names_in[source] = _item_names(inputs[source], scope, findings)
        if not item.spec.parent:
            _link(item, scope, "", inputs[source], names_in[source], findings)
        for entry in scope.get(item.spec.parent, ()):
            prefix = f"{item.spec.parent}.{entry[ROW_NUMBER]}."
            _link(item, entry, prefix, inputs[source], names_in[source], findings)


def _item_names(source: Input, scope: Scope, findings: list[Finding]) -> dict[str, str]:
    """By their folded spelling. A list's first field names its items, so no two may share it."""
    field = next(iter(source.fields or ()))
    names: dict[str, str] = {}
    for entry in scope.get(source.spec.name, ()):
        name = entry.get(field)
        if name and fold(name) in names:
            message = f"{source.spec.label}: {quoted(name)} is listed twice. Give each a name of its own."
            findings.append(Finding("invalid", message, f"{source.spec.name}.{entry[ROW_NUMBER]}.{field}"))
        elif name:
            names[fold(name)] = name
    return names


def _link(
    item: Input, answers: Scope, prefix: str, source: Input, names: dict[str, str], findings: list[Finding]
) -> None:
    typed = answers.get(item.spec.name)
    if typed is None:
        return
    if fold(typed) in names:
        answers[item.spec.name] = names[fold(typed)]
        return
    message = f"{item.spec.label}: {quoted(typed)} is not listed under {source.spec.label}."
    if names:
        message += f" Choose from {first_few([quoted(name) for name in names.values()], NAMED_IN_MESSAGE)}."
    findings.append(Finding("invalid", message, prefix + item.spec.name))
    del answers[item.spec.name]
