"""The records of a manual folder. docs/manual-folders.md describes them."""

from dataclasses import dataclass, field
from datetime import date
from typing import Annotated, Any, Literal
from zoneinfo import available_timezones

from pydantic import AfterValidator, BeforeValidator, Field

from cells.columns import Column
from cells.grid import Row
from cells.records import Record, Slug
from cells.spellings import read_date
from manual.sources.records import SectionSource, TableSource

FORMATS = (1, 2)  # each holds all that the one before it does
MANUAL_FIELDS = {"title", "insurer", "line", "jurisdiction", "time_zone", "origin", "position"}
Day = Annotated[date, BeforeValidator(read_date)]
Position = Annotated[int, Field(ge=0, le=1_000_000)]
Short = Annotated[str, Field(max_length=200)]
Title = Annotated[str, Field(max_length=300)]
Words = Annotated[str, BeforeValidator(lambda value: ", ".join(map(str, value)) if type(value) is list else value)]


def _known_time_zone(name: str) -> str:
    if name and name not in available_timezones():
        raise ValueError(f"“{name}” is not a time zone's name. Give one such as America/Edmonton.")
    return name


class NoteRecord(Record):
    heading: Title = ""
    row: list[str] = []
    column: str = Field(default="", max_length=80)
    printed: str = ""
    stored_as: str = Field(default="", alias="stored")
    reason: str


class SectionRecord(Record):
    title: Title
    parent: str = ""
    position: Position = 0
    keywords: Words = ""
    defines: list[str] = []
    notes: list[NoteRecord] = []
    source: SectionSource | None = None
    body: str = ""


class TableRecord(Record):
    title: Title
    description: str = ""
    position: Position = 0
    role: Literal["", "classes", "rate_groups", "territories", "endorsements", "convictions"] = ""
    rate_page: bool = False
    columns: list[Column]
    across: list[str] = []
    notes: list[NoteRecord] = []
    source: TableSource | None = None


class EditionRecord(Record):
    slug: Slug
    title: Short
    status: Literal["draft", "published", "withdrawn"] = "draft"
    effective_date: Day | None = None
    renewal_date: Day | None = None
    note: str = ""
    withdrawal_reason: str = ""
    based_on: str = ""
    corrects: str = ""
    without: list[str] = []


class ManualRecord(Record):
    format: int
    slug: Slug
    title: Short
    insurer: Short = ""
    line: Short = ""
    jurisdiction: Short = ""
    time_zone: Annotated[str, AfterValidator(_known_time_zone)] = ""
    origin: str = ""
    position: Position = 100
    synonyms: list[Annotated[Words, Field(max_length=500)]] = []
    editions: list[EditionRecord] = Field(min_length=1)


@dataclass
class Parts:
    """Everything in one edition, apart from any database. Loading, copying and exporting pass this."""

    sections: dict[str, SectionRecord] = field(default_factory=dict)
    tables: dict[str, tuple[TableRecord, list[Row]]] = field(default_factory=dict)
    plans: dict[str, dict[str, Any]] = field(default_factory=dict)


@dataclass
class Folder:
    manual: ManualRecord
    parts: dict[str, Parts]  # by edition slug


class FolderError(ValueError):
    def __init__(self, faults: list[str]) -> None:
        more = [f"… and {len(faults) - 50} more."] if len(faults) > 50 else []
        super().__init__("\n".join(faults[:50] + more))
