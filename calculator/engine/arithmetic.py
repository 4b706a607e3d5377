"""Exact arithmetic, so that the order of a formula's divisions never moves a rounding.

Nearly every figure is a plain Decimal. One that 34 digits cannot hold, such as a twelfth, keeps its fraction too.
"""

import operator
from collections.abc import Callable
from decimal import (
    ROUND_DOWN,
    ROUND_HALF_UP,
    ROUND_UP,
    Context,
    Decimal,
    DivisionByZero,
    Inexact,
    InvalidOperation,
    Overflow,
)
from fractions import Fraction
from typing import Any

TRAPS: list[Any] = [InvalidOperation, DivisionByZero, Overflow]
NEAREST = Context(prec=34, Emax=40, Emin=-40, traps=TRAPS)
EXACT = Context(prec=34, Emax=40, Emin=-40, traps=[*TRAPS, Inexact])
ZERO, ONE = Decimal(0), Decimal(1)
# About 600 digits. Squaring a fraction again and again would otherwise take for ever.
MAX_DENOMINATOR_BITS = 2000
MAX_POWER = 1000


def _comparison(compare: Callable[[Any, Any], bool]) -> Callable[["Quotient", Any], Any]:
    def compared(self: "Quotient", other: Any) -> Any:
        return compare(self.fraction, other.fraction if isinstance(other, Quotient) else other)

    return compared


class Quotient(Decimal):
    """A Decimal to show and to store, with the fraction that further sums and comparisons use."""

    fraction: Fraction

    def __new__(cls, fraction: Fraction) -> "Quotient":
        quotient = super().__new__(cls, NEAREST.divide(fraction.numerator, fraction.denominator))
        quotient.fraction = fraction
        return quotient

    def __reduce__(self) -> tuple[Any, ...]:
        return Quotient, (self.fraction,)

    def __hash__(self) -> int:
        return hash(self.fraction)

    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)


def as_fraction(number: Any) -> Fraction:
    if isinstance(number, Quotient):
        return number.fraction
    if not isinstance(number, Decimal | int):
        raise TypeError("a number is needed")
    return Fraction(number)


def as_figure(fraction: Fraction) -> Decimal:
    if fraction.denominator.bit_length() > MAX_DENOMINATOR_BITS:
        return NEAREST.divide(fraction.numerator, fraction.denominator)
    try:
        return EXACT.divide(fraction.numerator, fraction.denominator)
    except Inexact:
        return Quotient(fraction)


def _exactly(
    on_decimals: Callable[[Any, Any], Decimal], on_fractions: Callable[[Fraction, Fraction], Fraction]
) -> Callable[[Any, Any], Decimal]:
    """Both ways take numbers only, so text can never be added or repeated."""

    def worked_out(left: Any, right: Any) -> Decimal:
        if type(left) is not Quotient and type(right) is not Quotient:
            try:
                return on_decimals(left, right)
            except Inexact:
                pass
        return as_figure(on_fractions(as_fraction(left), as_fraction(right)))

    return worked_out


add = _exactly(EXACT.add, operator.add)
subtract = _exactly(EXACT.subtract, operator.sub)
multiply = _exactly(EXACT.multiply, operator.mul)
divide = _exactly(EXACT.divide, operator.truediv)


def whole(number: Any) -> int:
    if not isinstance(number, Decimal) or number != number.to_integral_value():
        raise ValueError("it needs a whole number")
    return int(number)


def negative(number: Any) -> Decimal:
    return Quotient(-number.fraction) if isinstance(number, Quotient) else NEAREST.minus(number)


def absolute(number: Any) -> Decimal:
    return Quotient(abs(number.fraction)) if isinstance(number, Quotient) else NEAREST.abs(number)


def percent(number: Any) -> Decimal:
    return as_figure(number.fraction / 100) if isinstance(number, Quotient) else NEAREST.scaleb(number, -2)


def remainder(number: Any, divisor: Any) -> Decimal:
    """With the divisor's sign, as in a spreadsheet."""
    return as_figure(as_fraction(number) % as_fraction(divisor))


def power(base: Any, exponent: Any) -> Decimal:
    """Exact for a whole exponent, and for a root that comes out even. Any other is good to 34 digits."""
    fraction, times = as_fraction(base), as_fraction(exponent)
    if abs(times) > MAX_POWER:
        raise ValueError(f"a power is at most {MAX_POWER:,}")
    if fraction < 0 and times.denominator != 1:
        raise ValueError("it takes a root of a negative number")
    if fraction == 0 and times <= 0:
        raise ZeroDivisionError
    nearest = NEAREST.power(base, exponent)  # refuses a result out of range before any long sum
    length = max(fraction.numerator.bit_length(), fraction.denominator.bit_length())
    root = _even_root(fraction, times.denominator)
    if root is None or length * abs(times) > MAX_DENOMINATOR_BITS:
        return nearest
    return as_figure(root**times.numerator)


def _even_root(fraction: Fraction, degree: int) -> Fraction | None:
    """A third has no exact decimal, so the cube root of 1,000 would otherwise round down to 9."""
    if degree == 1:
        return fraction
    if degree > MAX_POWER:
        return None
    above, below = (
        round(NEAREST.power(part, NEAREST.divide(1, degree))) if part < 10**34 else 1
        for part in fraction.as_integer_ratio()
    )
    root = Fraction(above, below)
    return root if root**degree == fraction else None


def rounding(mode: str) -> Callable[..., Decimal]:
    quantize = Context(prec=34, Emax=40, Emin=-40, traps=TRAPS, rounding=mode).quantize

    def rounded(number: Decimal, places: Decimal | None = None) -> Decimal:
        unit = ONE if places is None else NEAREST.scaleb(ONE, -whole(places))
        if type(number) is not Decimal:
            number = _rounded_fraction(number.fraction, unit, mode)  # type: ignore[attr-defined]
        return quantize(number, unit)

    return rounded


def round_to(number: Any, step: Any) -> Decimal:
    """To the nearest multiple, half up."""
    if step <= 0:
        raise ValueError("it rounds to a step that is not above zero")
    return _rounded_fraction(as_fraction(number), step, ROUND_HALF_UP)


def _rounded_fraction(fraction: Fraction, unit: Decimal, mode: str) -> Decimal:
    units, left_over = divmod(abs(fraction) / Fraction(unit), 1)
    goes_up = {ROUND_UP: left_over > 0, ROUND_HALF_UP: left_over * 2 >= 1, ROUND_DOWN: False}
    if goes_up[mode]:
        units += 1
    return NEAREST.multiply(-units if fraction < 0 else units, unit)
