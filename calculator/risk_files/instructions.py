"""A broker's choices about a file: what its columns and doubtful values mean, and answers for every row."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from calculator.engine.inputs import is_blank
from calculator.risk_files.columns import InputColumn
from cells.matching.years import split_year
from cells.vehicles.vins import split_vin


@dataclass
class Instructions:
    columns: dict[str, str] = field(default_factory=dict)  # by heading, the input that it answers
    answers: dict[str, str] = field(default_factory=dict)  # for every row that leaves them out
    settled: dict[str, dict[str, str]] = field(default_factory=dict)  # by input, what each doubtful value means

    def applied_to(self, risk: Mapping[str, Any], columns: Mapping[str, InputColumn]) -> dict[str, Any]:
        changed = dict(risk)
        for name, meanings in self.settled.items():
            words = doubtful_words(name, risk, columns)
            if words in meanings:
                changed[name] = " ".join([*_typed_among(name, risk, columns), meanings[words]])
        for name, answer in self.answers.items():
            if is_blank(changed.get(name)):
                changed[name] = answer
        return changed


def doubtful_words(name: str, risk: Mapping[str, Any], columns: Mapping[str, InputColumn]) -> str:
    """What a row says for an input: its own words, or else the VIN that fills it in."""
    if not is_blank(risk.get(name)):
        return str(risk[name])
    if name not in columns or not columns[name].item.from_vin:
        return ""
    return next((str(risk[other]) for other in risk if other in columns and columns[other].item.spec.type == "vin"), "")


def _typed_among(name: str, risk: Mapping[str, Any], columns: Mapping[str, InputColumn]) -> list[str]:
    """A year or a VIN that stands among the words, and answers another input."""
    words, kept = str(risk.get(name) or ""), []
    for column in columns.values():
        if column.item.spec.in_words_of == name:
            _, found = split_vin(words) if column.item.spec.type == "vin" else split_year(words)
            if found:
                kept.append(str(found))
    return kept
