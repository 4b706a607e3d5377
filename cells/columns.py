"""A table's typed columns."""

from decimal import Decimal
from typing import Literal

from pydantic import Field

from cells.figures import Band, plain, read_band, show_number
from cells.records import ANSWER, Name, Record
from cells.spellings import SpellingError, check_unit, quoted, read_number, read_whole_number

ColumnType = Literal["text", "code", "integer", "decimal", "money", "percent", "range"]
Purpose = Literal[
    "", "title", "answer", "status", "remark", "section", "keywords", "everyday", "make", "model", "detail"
]
UNSHOWN_PURPOSES = ("keywords", "everyday", "make", "model")  # words that a row is found by
Cell = str | Decimal | Band | None
NUMERIC = frozenset({"integer", "decimal", "money", "percent"})
STATUSES = {"refer": "Refer", "decline": "Not written"}
MAX_CELL_LENGTH = 10_000


class Column(Record):
    name: Name
    label: str = ""
    type: ColumnType = "text"
    key: bool = False
    purpose: Purpose = ""
    refers_to: str = ""
    abbreviations: str = ""  # the table that says how people write this column's words
    open_ended: bool = False  # the first or last numbered column stands for every number beyond it too
    shared_end: Literal["", "lower", "higher"] = ""  # of 0-50 and 50-200, the band that holds 50
    answers_for: str = Field(default="", pattern=ANSWER)  # such as heavy=yes
    formula: str = ""

    @property
    def heading(self) -> str:
        return self.label or self.name.replace("_", " ").capitalize()

    @property
    def numeric(self) -> bool:
        return self.type in NUMERIC

    def clean(self, typed: object, *, decimal_mark: str = "") -> str:
        """The text to store for what was typed. Raises SpellingError."""
        text = "" if typed is None else str(typed).strip()
        if len(text) > MAX_CELL_LENGTH:
            raise SpellingError(f"A cell holds at most {MAX_CELL_LENGTH:,} characters.")
        if not text:
            return ""
        if self.type == "range":
            return read_band(text, decimal_mark=decimal_mark).stored
        figure = typed if isinstance(typed, float) else text
        if self.numeric:
            check_unit(text, self.type)
        if self.type == "integer":
            return plain(read_whole_number(figure, decimal_mark=decimal_mark))
        if self.numeric:
            return plain(read_number(figure, fractional=self.type != "money", decimal_mark=decimal_mark))
        if self.purpose == "status":
            for status, words in STATUSES.items():
                if text.casefold() in (status, words.casefold()):
                    return status
            raise SpellingError(f"{quoted(text)} is not a status. Write refer or decline, or leave it empty.")
        return text.replace("\r\n", "\n").replace("\r", "\n").replace("\0", "").strip()

    def value(self, stored: str) -> Cell:
        if not stored:
            return None
        if self.type == "range":
            return read_band(stored, decimal_mark=".")
        return Decimal(stored) if self.type in NUMERIC else stored

    def show(self, stored: str) -> str:
        value = self.value(stored)
        if isinstance(value, Band):
            return value.shown
        if isinstance(value, Decimal):
            return show_number(value, self.type)
        return STATUSES.get(stored, stored) if self.purpose == "status" else stored
