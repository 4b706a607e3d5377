"""What pricing has to say about a risk, beside its figures."""

from typing import NamedTuple

SEVERITY = {"ok": 0, "notice": 0, "refer": 1, "decline": 2, "invalid": 3}
STATUSES = ["ok", "refer", "decline", "invalid"]


class Finding(NamedTuple):
    kind: str
    message: str
    input: str | None = None
    section: str = ""
    table: str = ""
    needed: bool = False  # an input that is still to be entered, rather than a wrong one
    client_message: str = ""


class Assumption(NamedTuple):
    """What is taken for granted while an input is unanswered."""

    input: str
    sentence: str
