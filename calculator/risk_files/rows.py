"""A file of risks and its rows, whatever its format."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from calculator.engine import Finding
from calculator.risk_files.column_meanings import ColumnMeaning


class RiskRow(NamedTuple):
    number: int  # its row or line in the file, or its place in a JSON list
    risk: dict[str, Any]  # the answers by input name
    own: dict[str, str]  # the broker's own cells, by heading
    faults: list[Finding]  # a row with any must not be priced: its risk may lack an answer that was meant
    typed: dict[str, str]  # the answers as written, by heading, misspelt columns included
    remarks: tuple[Finding, ...] = ()  # notices and referrals that its own cells call for

    @property
    def is_referred(self) -> bool:
        return any(remark.kind == "refer" for remark in self.remarks)

    @property
    def name(self) -> str:
        """What the broker calls it: the first cell of their own."""
        return next(iter(self.own.values()), "")


@dataclass
class RiskFile:
    """Iterate for its rows. That can still raise SheetError, if a workbook is damaged."""

    size: int
    notices: list[str] = field(default_factory=list)
    misspelt: dict[str, Finding] = field(default_factory=dict)  # by heading
    own: list[str] = field(default_factory=list)  # headings; one with no heading joins when a row fills it
    answers: list[str] = field(default_factory=list)  # headings, in the file's order
    meanings: list[ColumnMeaning] = field(default_factory=list)  # of a spreadsheet's columns

    def __iter__(self) -> Iterator[RiskRow]:
        raise NotImplementedError

    def samples(self, most: int) -> dict[str, list[str]]:
        """By heading, the first few different cells."""
        return {}
