"""One thing that the publishing checks found wrong with an edition."""

from typing import Literal, NamedTuple

from manual.models import SourceNote


class Fault(NamedTuple):
    level: Literal["error", "warning", "note"]
    part: Literal["section", "table", "plan"]
    slug: str
    message: str
    example: int | None = None  # which of a plan's examples fails
    cell: tuple[str, str] | None = None  # a table row's anchor, and the column
    page: tuple[str | int, ...] = ()  # the part's admin page that mends it, and that page's arguments
    note: SourceNote | None = None  # the source note to mend, in place of the part
    on_spread: bool = False  # found by pricing the spread of risks, which the rate impact shows in full

    @property
    def is_error(self) -> bool:
        return self.level == "error"

    def __str__(self) -> str:
        return f"{self.level}: {self.part} {self.slug}: {self.message}"
