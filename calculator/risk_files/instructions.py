"""A broker's choices about a file: what its columns and doubtful values mean, and answers for every row."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from calculator.engine.inputs import is_blank
from calculator.risk_files.columns import InputColumn
from cells.matching.years import split_year
from cells.vehicles.vins import split_vin

LEFT_BLANK = "(blank)"  # what a value such as “none” is settled as


@dataclass
class Instructions:
    columns: dict[str, str] = field(default_factory=dict)  # by heading, the input that it answers
    answers: dict[str, str] = field(default_factory=dict)  # for every row that leaves them out
    settled: dict[str, dict[str, str]] = field(default_factory=dict)  # by input, what each doubtful value means

    def applied_to(self, risk: Mapping[str, Any], columns: Mapping[str, InputColumn]) -> dict[str, Any]:
        answered = dict(risk)
        for name, answer in self.answers.items():
            if is_blank(answered.get(name)):
                answered[name] = answer
        changed = dict(answered) if self.settled else answered
        for name, meanings in self.settled.items():
            meaning = meanings.get(doubtful_words(name, answered, columns))
            if meaning == LEFT_BLANK:
                changed.pop(name, None)
            elif meaning:
                changed[name] = " ".join([*_typed_among(name, answered, columns), meaning])
        return changed


def doubtful_words(name: str, risk: Mapping[str, Any], columns: Mapping[str, InputColumn]) -> str:
    """What a row says for an input: its own words, or the VIN that fills it in, or else the row's use and vehicle."""
    if not is_blank(risk.get(name)):
        return str(risk[name])
    if name not in columns:
        return ""
    items = {other: column.item for other, column in columns.items() if not is_blank(risk.get(other))}
    vins = [str(risk[other]) for other, item in items.items() if item.spec.type == "vin"]
    if vins and columns[name].item.from_vin:
        return vins[0]
    return " · ".join([str(risk[other]) for other, item in items.items() if item.spec.type == "text"] + vins)


def _typed_among(name: str, risk: Mapping[str, Any], columns: Mapping[str, InputColumn]) -> list[str]:
    """A year or a VIN that stands among the words, and answers another input."""
    words, kept = str(risk.get(name) or ""), []
    for column in columns.values():
        if column.item.spec.in_words_of == name:
            _, found = split_vin(words) if column.item.spec.type == "vin" else split_year(words)
            if found:
                kept.append(str(found))
    return kept
