"""Reads a weight, such as `10,000 lb` or `4.5 t`, as kilograms."""

import re
from decimal import Decimal

from cells.spellings import SpellingError, fold, quoted, read_number

KILOGRAMS = {"kg": Decimal(1), "lb": Decimal("0.45359237"), "t": Decimal(1000)}
UNITS = {
    "kg": r"kgs?|kilos?|kilogram(?:me)?s?",
    "lb": r"lbs?|#|pounds?|livres?",
    "t": r"t|tonnes?|metric tons?",
}
WEIGHT = re.compile(rf"(?:gvwr?|pnbv)? ?([0-9][0-9., ']*?) ?({'|'.join(UNITS.values())})?\.? ?(?:gvwr?|pnbv)?")
MOST_TONNES = 200  # a figure with no unit is in tonnes up to this, and in kg or lb above it


def read_weight(typed: object) -> Decimal:
    """Raises SpellingError, also for a figure with no unit."""
    figure, unit = _parts(typed)
    if not unit:
        raise SpellingError(f"{quoted(typed)} needs its unit: kg or lb.")
    return kilograms(figure, unit)


def kilograms(figure: Decimal, unit: str) -> Decimal:
    """To ten grams, which keeps one pound apart from the next."""
    exact = figure * KILOGRAMS[unit]
    return exact.to_integral_value() if exact == exact.to_integral_value() else round(exact, 2)


def possible_weights(typed: object) -> list[str]:
    """What a figure with no unit may mean. Empty for anything else."""
    try:
        figure, unit = _parts(typed)
    except SpellingError:
        return []
    if unit:
        return []
    units = ["t"] if figure <= MOST_TONNES else ["kg", "lb"]
    return [f"{figure:,f} {unit}" for unit in units]


def _parts(typed: object) -> tuple[Decimal, str]:
    found = WEIGHT.fullmatch(fold(str(typed)[:60]))
    if found is None:
        raise SpellingError(f"{quoted(typed)} is not a weight. Write it like 4,500 kg or 10,000 lb.")
    unit = next((unit for unit, spelling in UNITS.items() if re.fullmatch(spelling, found[2] or "")), "")
    if unit == "t" and re.fullmatch(r"[0-9]{1,2}[.,][0-9]{3}", found[1]):
        return Decimal(found[1].replace(",", ".")), unit  # no vehicle weighs thousands of tonnes
    figure = read_number(found[1])
    if not 0 < figure < 10**7:
        raise SpellingError(f"{quoted(typed)} is not a vehicle's weight.")
    return figure, unit
