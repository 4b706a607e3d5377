"""What each other deductible or limit would cost."""

from collections.abc import Mapping
from typing import NamedTuple

from calculator.engine import price
from calculator.engine.formatting import as_text
from calculator.form.fields import LONGEST_MENU
from calculator.quotes.quoter import Quote
from cells.figures import dollars


class Option(NamedTuple):
    value: str
    label: str
    total: str  # empty when this choice has no price
    difference: str
    status: str
    current: bool


class Comparison(NamedTuple):
    name: str
    label: str
    options: list[Option]


def comparisons(quote: Quote, risk: Mapping[str, str]) -> list[Comparison]:
    """One for each answered input that the plan marks for comparing. Choices that are not offered are left out."""
    now, found = quote.result, []
    for name, item in quote.plan.inputs.items():
        if item.spec.compare and now.scope.get(name) is not None and len(item.choices) <= LONGEST_MENU:
            options = []
            for choice in item.choices:
                current = choice == now.scope[name]
                result = now if current else price(quote.plan, {**risk, name: choice}, quote.today)
                if result.status == "invalid":
                    continue
                total = difference = ""
                if result.total is not None:
                    total = dollars(result.total)
                    if now.total is not None and not current:
                        change = result.total - now.total
                        difference = f"{'+' * (change > 0)}{dollars(change)}" if change else "same"
                options.append(
                    Option(as_text(choice) or "", item.show(choice), total, difference, result.status, current)
                )
            if any(option.total and not option.current for option in options):
                found.append(Comparison(name, item.spec.label, options))
    return found
