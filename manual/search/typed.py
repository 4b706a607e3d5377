"""Checks what was typed, and takes a model year or a price out of it."""

import re
from decimal import Decimal

from cells.matching.years import without

MAX_QUERY_LENGTH = 200
PRICE = re.compile(
    r"(?<![\w.,])(?:\$ ?|(?=[0-9]{5}|[0-9]{1,3},[0-9]{3}|[0-9]{2} 000))"
    r"((?:[0-9]{1,3}(?:,[0-9]{3}| 000){1,3}|[0-9]{1,9})(?:\.[0-9]{2})?)(?!\w|[.,]\d| ?(?:kg|km|lb)s?\b)",
    re.I,
)
AMOUNT = re.compile(r"(?<![\w.,])([0-9]{1,4}(?:\.[0-9]{1,2})?) ?(k|mill?|million|(?<=\$\d)m)\b", re.I)


class BadQuery(ValueError):
    """Its message is fit to show."""


def checked(query: str) -> str:
    if len(query) > MAX_QUERY_LENGTH:
        raise BadQuery(f"A search has at most {MAX_QUERY_LENGTH} characters; this one has {len(query):,}.")
    return " ".join("".join(c if c.isprintable() else " " for c in query).split())


def split_price(query: str) -> tuple[str, Decimal | None]:
    """`$8500`, `65,000`, `65000` or `65k`. Four bare digits are more often a model's name."""
    match = PRICE.search(in_figures(query))
    if match is None:
        return query, None
    return without(match), Decimal(re.sub("[, ]", "", match[1]))


def in_figures(query: str) -> str:
    """`2 million`, `$2M` and `500k` as a manual writes them."""

    def figure(match: re.Match[str]) -> str:
        return f"{Decimal(match[1]) * (1000 if match[2].lower() == 'k' else 1_000_000):,.0f}"

    return AMOUNT.sub(figure, query)
