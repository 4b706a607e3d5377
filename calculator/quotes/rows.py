"""The rows of a schedule, for the page of a quote in progress or of a saved one."""

from typing import NamedTuple

from calculator.form.answers_in_urls import Address
from calculator.quotes.record import Heading, QuoteRecord, StoredVehicle


class ScheduleRow(NamedTuple):
    title: str  # such as "Vehicle 2"
    vehicle: StoredVehicle
    amount: str
    key: str = ""  # with `edit`, only while the quote is in progress
    edit: Address | None = None

    @property
    def named_title(self) -> str:
        return f"{self.title}: {self.vehicle.name}" if self.vehicle.name else self.title


def schedule_rows(heading: Heading, record: QuoteRecord) -> list[ScheduleRow]:
    """One declined vehicle takes the price off them all."""
    rows = []
    for number, vehicle in enumerate(record.vehicles, 1):
        amount = "" if heading.status == "decline" else vehicle.result.shown_total
        rows.append(ScheduleRow(heading.title_of(number), vehicle, amount))
    return rows
