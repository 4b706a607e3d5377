from decimal import Decimal

from django import template

from cells.figures import dollars

register = template.Library()
register.filter(dollars)


@register.filter
def signed_dollars(amount: Decimal) -> str:
    return f"{'+' if amount > 0 else '−' if amount else ''}{dollars(abs(amount))}"
