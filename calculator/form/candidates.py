"""The rows that an answer's words may mean, each with its premium, for the broker to choose from."""

from typing import NamedTuple
from urllib.parse import urlencode

from calculator.engine.findings import Candidate
from calculator.quotes.quoter import Quote
from cells.figures import dollars

OUTCOMES = {"refer": "Refer", "decline": "Not written"}


class OfferedRow(NamedTuple):
    label: str
    outcome: str  # its premium, and whether it is referred or not written
    answers: str  # what choosing it sets, as a query string


def offered_rows(quote: Quote) -> dict[str, list[OfferedRow]]:
    """By the name of the form's field."""
    offered = {}
    for finding in quote.result.findings:
        # While other answers are missing, rows that seem alike may yet differ.
        is_open = finding.kind != "notice" or quote.result.status == "invalid"
        if finding.candidates and finding.input and is_open:
            kept = _typed_among(quote, finding.input)
            offered[finding.input] = [
                OfferedRow(row.label, _outcome(row), urlencode(kept | {finding.input: row.value}))
                for row in finding.candidates
            ]
    return offered


def _typed_among(quote: Quote, name: str) -> dict[str, str]:
    """A year or a VIN that was typed among the words moves to its own field when a row replaces them."""
    filled = quote.result.filled
    among = [other for other, item in quote.plan.inputs.items() if item.spec.in_words_of == name and other in filled]
    vins = [other for other in among if quote.plan.inputs[other].spec.type == "vin"]
    return {other: filled[other] for other in vins or among}


def _outcome(row: Candidate) -> str:
    premium = dollars(row.total) if row.total is not None else ""
    return " · ".join(filter(None, [premium, OUTCOMES.get(row.status, "")]))
