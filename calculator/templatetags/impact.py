"""Filters that write amounts and changes in dollars."""

from decimal import Decimal

from django import template

from cells.figures import dollars

register = template.Library()
register.filter(dollars)


@register.filter
def signed_dollars(amount: Decimal) -> str:
    if amount > 0:
        return f"+{dollars(amount)}"
    if amount < 0:
        return f"−{dollars(-amount)}"
    return dollars(abs(amount))
