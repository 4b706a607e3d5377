"""A saved quote with the changes made to it during its term.

Every release must open every stored change. So add only fields that have a default, and never rename one.
"""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from pydantic import BaseModel

from calculator.models import SavedQuote
from calculator.quotes.record import Heading, QuoteRecord, StoredFigure, StoredFinding
from cells.figures import dollars


class ChangeRecord(BaseModel):
    day: date
    policy: QuoteRecord  # as edited
    total_after: Decimal  # the policy's premium for a full term
    rates: str  # the title of the edition that priced the difference
    charged: Decimal  # negative for a return
    facts: dict[str, str]  # the change calculator's answers, values and total, which `from_quote` can name
    differences: list[StoredFigure]
    findings: list[StoredFinding]  # referrals

    @property
    def shown_charge(self) -> str:
        if not self.charged:
            return "No charge"
        return f"{dollars(abs(self.charged))} {'charged' if self.charged > 0 else 'returned'}"

    @property
    def shown_total_after(self) -> str:
        return dollars(self.total_after)


@dataclass
class History:
    saved: SavedQuote
    heading: Heading
    record: QuoteRecord  # as first quoted
    changes: list[ChangeRecord]  # oldest first

    @property
    def policy(self) -> QuoteRecord:
        """As it stands now."""
        return self.changes[-1].policy if self.changes else self.record

    @property
    def total(self) -> Decimal | None:
        """The premium for a full term, as the policy stands now."""
        return self.changes[-1].total_after if self.changes else self.heading.total


def history_of(saved: SavedQuote) -> History:
    changes = [ChangeRecord.model_validate(record) for record in saved.changes.values_list("record", flat=True)]
    return History(saved, Heading.model_validate(saved.heading), QuoteRecord.model_validate(saved.record), changes)
