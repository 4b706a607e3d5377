"""Where an imported table stands in its PDF, and how far its reading can be trusted."""

import math
from typing import Annotated

from pydantic import Field

from cells.records import Record

PageNumber = Annotated[int, Field(ge=1, le=100_000)]
Points = Annotated[float, Field(ge=-20_000, le=20_000)]
DOUBTFUL = 25  # a table whose doubt reaches this is flagged


class Region(Record):
    """One page's part of a table. Lengths are in points, from the top left corner of the upright page."""

    page: PageNumber
    page_size: tuple[Points, Points]
    box: tuple[Points, Points, Points, Points]  # left, top, right, bottom
    boundaries: list[Points]  # between the columns, from the left
    heading_rows: int = Field(ge=0)


class Doubt(Record):
    reason: str
    weight: int = Field(ge=1, le=100)


def total_doubt(doubts: list[Doubt]) -> int:
    """From 0 to 100. Each reason takes its weight, as a percentage, of the trust that is left."""
    return round(100 - 100 * math.prod(1 - doubt.weight / 100 for doubt in doubts))


class SectionSource(Record):
    document: str = ""  # the PDF's digest
    pages: list[PageNumber] = Field(min_length=1)
    title: str = ""  # as printed, by which next year's document is matched


class TableSource(Record):
    document: str = ""
    title: str = ""
    labels: dict[str, str] = {}  # each column's heading as printed, by the column's name
    regions: list[Region] = Field(min_length=1)
    doubts: list[Doubt] = []
    scanned: bool = False
    confirmed: bool = False  # staff have compared it with the page

    @property
    def pages(self) -> list[int]:
        return sorted({region.page for region in self.regions})

    @property
    def doubt(self) -> int:
        return total_doubt(self.doubts)
