"""What pricing has to say about a risk, beside its figures."""

from decimal import Decimal
from typing import NamedTuple

SEVERITY = {"ok": 0, "notice": 0, "refer": 1, "decline": 2, "invalid": 3}
STATUSES = ["ok", "refer", "decline", "invalid"]


class Candidate(NamedTuple):
    """A row that an answer's words may mean, and what the risk would come to with it."""

    value: str
    label: str
    status: str
    total: Decimal | None


class Finding(NamedTuple):
    kind: str
    message: str
    input: str | None = None
    section: str = ""
    table: str = ""
    needed: bool = False  # an input that is still to be entered, rather than a wrong one
    client_message: str = ""
    candidates: tuple[Candidate, ...] = ()


class Assumption(NamedTuple):
    """What is taken for granted while an input is unanswered."""

    input: str
    sentence: str
