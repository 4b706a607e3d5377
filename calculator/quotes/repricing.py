"""Sets a saved quote beside the same answers priced on another edition."""

from decimal import Decimal
from typing import NamedTuple

from calculator.quotes.record import Heading, Part, QuoteRecord
from cells.figures import Movement, dollars


class Change(NamedTuple):
    label: str
    old: Decimal | None  # None where there is no price, which is not a price of zero
    new: Decimal | None

    @property
    def shown(self) -> list[str]:
        return ["No price" if amount is None else dollars(amount) for amount in (self.old, self.new)]

    @property
    def difference(self) -> str:
        if self.old is None or self.new is None:
            return "—"
        moved = Movement(self.old, self.new)
        if not moved.change:
            return "No change"
        change = f"+{dollars(moved.change)}" if moved.change > 0 else dollars(moved.change)
        return f"{change} ({moved.shown_percent})" if moved.shown_percent else change


class Compared(NamedTuple):
    total: Change
    lines: list[Change]
    old: Part
    new: Part


def compare(heading: Heading, old: QuoteRecord, new: QuoteRecord) -> list[Compared]:
    """Each vehicle, then the policy."""
    vehicles = []
    for number, (saved, repriced) in enumerate(zip(old.vehicles, new.vehicles, strict=True), 1):
        title = heading.title_of(number)
        if saved.name:
            title = f"{title}: {saved.name}"
        vehicles.append(_compared(title, saved.result, repriced.result))
    return [*vehicles, _compared("Total", old.whole, new.whole)]


def _compared(label: str, old: Part, new: Part) -> Compared:
    labels = {line.name: line.label for part in (old, new) for line in part.lines}
    lines = [Change(words, _amount(old, name), _amount(new, name)) for name, words in labels.items()]
    return Compared(Change(label, old.total, new.total), lines, old, new)


def _amount(part: Part, name: str) -> Decimal | None:
    return None if part.total is None else sum((line.amount for line in part.lines if line.name == name), Decimal(0))
