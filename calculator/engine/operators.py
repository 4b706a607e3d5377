"""The operators of the formula language, and the meter that stops a loop that runs too long."""

import ast
import operator
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

from calculator.engine import arithmetic
from calculator.engine.lookups import Scope

WORK_LEFT = "#work"
MAX_WORK = 1_000_000  # formula parts evaluated in loops, for one risk

ARITHMETIC: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: arithmetic.add,
    ast.Sub: arithmetic.subtract,
    ast.Mult: arithmetic.multiply,
    ast.Div: arithmetic.divide,
}


def equal(left: Any, right: Any) -> bool:
    if type(left) is not type(right):
        if left is None or right is None:
            return False
        if isinstance(left, Decimal) and isinstance(right, Decimal):
            return left == right
        raise ValueError("it compares two kinds of value, such as a code and a number")
    if type(left) in (list, dict):
        raise ValueError("it compares lists")
    return left == right


def differs(left: Any, right: Any) -> bool:
    return not equal(left, right)


def equal_in_a_spreadsheet(left: Any, right: Any) -> bool:
    """Capitals do not count, and a blank equals empty text, zero and no."""
    if left is None or right is None:
        return not (left or right)
    if isinstance(left, str) and isinstance(right, str):
        return left.casefold() == right.casefold()
    return False if "" in (left, right) else equal(left, right)


def among(value: Any, options: Any) -> bool:
    if type(options) is not list:
        raise ValueError("“in” needs a list")
    for option in options:  # noqa: SIM110 (twice as fast as any())
        if equal(value, option):
            return True
    return False


def _ordered(compare: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    def checked(left: Any, right: Any) -> Any:
        if type(left) is list:
            raise ValueError("it compares lists")
        return compare(left, right)

    return checked


COMPARISONS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Eq: equal,
    ast.NotEq: differs,
    ast.Lt: _ordered(operator.lt),
    ast.LtE: _ordered(operator.le),
    ast.Gt: _ordered(operator.gt),
    ast.GtE: _ordered(operator.ge),
    ast.In: among,
    ast.NotIn: lambda value, options: not among(value, options),
}
SPREADSHEET_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "=": equal_in_a_spreadsheet,
    "<>": lambda left, right: not equal_in_a_spreadsheet(left, right),
}


def chained(tests: Sequence[Callable[[Any, Any], Any]], first: Callable[[], Any], *others: Callable[[], Any]) -> bool:
    """For `a < b < c`. Each side is worked out once, and only if it is needed."""
    left = first()
    for test, other in zip(tests, others, strict=True):
        right = other()
        if not test(left, right):
            return False
        left = right
    return True


def spend(scope: Scope, work: int) -> None:
    left = scope[WORK_LEFT]
    left[0] -= work
    if left[0] < 0:
        raise ValueError("its loops run too long")


def metered(scope: Scope, value: Any) -> Any:
    """Charge for a list's length wherever one is read, since something is about to go through it."""
    if value and type(value) is list:
        spend(scope, len(value))
    return value


def looped(scope: Scope, items: Any, size: int) -> list[Any]:
    """The items of a loop, charged for the `size` of the formula that runs for each."""
    if type(items) is not list:
        raise ValueError("“for” needs a list")
    spend(scope, len(items) * size + 20)
    return items


def aside(scope: Scope) -> Scope:
    """A scope to read a table in, which shares only the limit on work."""
    return {WORK_LEFT: scope[WORK_LEFT]}
