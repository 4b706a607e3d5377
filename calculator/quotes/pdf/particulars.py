"""What heads a quote's PDFs: who it is from and for, its number, and the date until which it stands."""

import hashlib
import json
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from calculator.quotes.policies import Policy
from calculator.quotes.summary import Summary
from manual.brokerages.models import Brokerage
from manual.printing.paper import watermark

NUMBER_CHARACTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # none can be misread as another
NUMBER_LENGTH = 6
MAX_VALID_DAYS = 3660


@dataclass(frozen=True)
class Particulars:
    client: str = ""
    reference: str = ""
    brokerage: Brokerage | None = None


def quote_number(policy: Policy, particulars: Particulars) -> str:
    """The day, and a digest of what is quoted for whom. So a quote keeps its number when it is saved that day."""
    whole = policy.whole
    facts = [
        particulars.client,
        particulars.reference,
        particulars.brokerage.name if particulars.brokerage else "",
        [whole.edition.manual.slug, whole.edition.slug, whole.slug],
        [Summary(vehicle).entered for vehicle in policy.vehicles],
    ]
    digest = hashlib.sha256(json.dumps(facts).encode()).digest()
    characters = [NUMBER_CHARACTERS[byte % len(NUMBER_CHARACTERS)] for byte in digest[:NUMBER_LENGTH]]
    return f"{whole.today:%y%m%d}-{''.join(characters)}"


def valid_until(policy: Policy) -> date | None:
    """None when the manual sets no period, or there is no premium on rates that can be offered."""
    if policy.whole.result.total is None or watermark(policy.whole.edition):
        return None
    periods = [
        entry.value
        for quote in (policy.whole, *policy.vehicles)
        for entry in quote.result.entries
        if entry.step.spec.on_quote == "valid_days" and isinstance(entry.value, Decimal)
    ]
    if not periods or not 0 <= min(periods) <= MAX_VALID_DAYS:
        return None
    return policy.whole.today + timedelta(days=int(min(periods)))
