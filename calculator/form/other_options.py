"""What each other deductible or limit would cost."""

from collections.abc import Mapping
from typing import Any, NamedTuple
from urllib.parse import urlencode

from calculator.engine import Result, price
from calculator.engine.formatting import as_text
from calculator.engine.inputs import Input
from calculator.form.fields import LONGEST_MENU
from calculator.quotes.quoter import Quote
from cells.figures import dollars

CHANGED_STATUS = {"refer": "refer", "decline": "not written"}


class Option(NamedTuple):
    answer: str  # as a query string
    label: str
    total: str  # empty when this choice has no price
    remark: str  # how it differs from the current choice
    current: bool


class Comparison(NamedTuple):
    label: str
    options: list[Option]


def comparisons(quote: Quote, risk: Mapping[str, str]) -> list[Comparison]:
    """One for each answered input that the plan marks for comparing. Choices that are not offered are left out."""
    now, found = quote.result, []
    for name, item in quote.plan.inputs.items():
        if not item.spec.compare or now.scope.get(name) is None or len(item.choices) > LONGEST_MENU:
            continue
        options = []
        for choice in item.choices:
            result = now if choice == now.scope[name] else price(quote.plan, {**risk, name: choice}, quote.today)
            if result.status != "invalid":
                options.append(_option(item, choice, result, now))
        if any(option.total and not option.current for option in options):
            found.append(Comparison(item.spec.label, options))
    return found


def _option(item: Input, choice: Any, result: Result, now: Result) -> Option:
    return Option(
        answer=urlencode({item.spec.name: as_text(choice) or ""}),
        label=item.show(choice),
        total="" if result.total is None else dollars(result.total),
        remark="✓ Chosen" if result is now else _difference(result, now),
        current=result is now,
    )


def _difference(result: Result, now: Result) -> str:
    words = []
    if result.total is not None and now.total is not None:
        change = result.total - now.total
        if change > 0:
            words.append(f"+{dollars(change)}")
        else:
            words.append(dollars(change) if change else "same")
    if result.status != now.status and result.status in CHANGED_STATUS:
        words.append(CHANGED_STATUS[result.status])
    return " ".join(words)
