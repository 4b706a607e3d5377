"""The operators of the formula language, as closures over a scope."""

import ast
import operator
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

from calculator.engine import arithmetic
from calculator.engine.lookups import Evaluate, Scope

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
    return bool(left == right)


def among(value: Any, options: Any) -> bool:
    if type(options) is not list:
        raise ValueError("“in” needs a list")
    return any(equal(value, option) for option in options)


def _ordered(compare: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    def checked(left: Any, right: Any) -> Any:
        if type(left) is list:
            raise ValueError("it compares lists")
        return compare(left, right)

    return checked


COMPARISONS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Eq: equal,
    ast.NotEq: lambda left, right: not equal(left, right),
    ast.Lt: _ordered(operator.lt),
    ast.LtE: _ordered(operator.le),
    ast.Gt: _ordered(operator.gt),
    ast.GtE: _ordered(operator.ge),
    ast.In: among,
    ast.NotIn: lambda value, options: not among(value, options),
}


def binary(apply: Callable[[Any, Any], Any], left: Evaluate, right: Evaluate) -> Evaluate:
    return lambda scope: apply(left(scope), right(scope))


def both(left: Evaluate, right: Evaluate) -> Evaluate:
    return lambda scope: True if left(scope) and right(scope) else False  # noqa: SIM210 (faster than bool())


def either(left: Evaluate, right: Evaluate) -> Evaluate:
    return lambda scope: True if left(scope) or right(scope) else False  # noqa: SIM210


def call(function: Callable[..., Any], arguments: Sequence[Evaluate]) -> Evaluate:
    if len(arguments) == 1:
        (only,) = arguments
        return lambda scope: function(only(scope))
    if len(arguments) == 2:
        return binary(function, *arguments)
    return lambda scope: function(*[argument(scope) for argument in arguments])


def spend(scope: Scope, work: int) -> None:
    left = scope[WORK_LEFT]
    left[0] -= work
    if left[0] < 0:
        raise ValueError("its loops run too long")


def metered(items: Evaluate) -> Evaluate:
    """Charge for a list's length wherever one is read, since something is about to go through it."""

    def read(scope: Scope) -> Any:
        value = items(scope)
        if type(value) is list:
            spend(scope, len(value))
        return value

    return read


def loop(element: Evaluate, name: str, items: Evaluate, conditions: Sequence[Evaluate], size: int) -> Evaluate:
    def run(scope: Scope) -> list[Any]:
        values = items(scope)
        if type(values) is not list:
            raise ValueError("“for” needs a list")
        spend(scope, len(values) * size + 20)
        inner, results = dict(scope), []
        for inner[name] in values:
            if all(condition(inner) for condition in conditions):
                results.append(element(inner))
        return results

    return run
