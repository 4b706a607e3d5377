"""Reads a vehicle identification number, and checks it against its own check digit."""

import re

from cells.matching.years import without
from cells.spellings import SpellingError, quoted, tidy

LENGTH = 17
CHECK_DIGIT_AT = 8
# From 49 CFR 565.15, which Canada's standard follows.
VALUES = dict(zip("0123456789ABCDEFGHJKLMNPRSTUVWXYZ", map(int, "012345678912345678123457923456789"), strict=True))
WEIGHTS = (8, 7, 6, 5, 4, 3, 2, 10, 0, 9, 8, 7, 6, 5, 4, 3, 2)
LABEL = r"(?:\b(?:V\.?I\.?N|NIV)\b\.? ?[:#]? ?)?"
# A character too few or too many is still meant as a VIN. A name that is run together starts with many letters.
AMONG_WORDS = re.compile(
    rf"{LABEL}\b(?![A-Z]{{8}}[A-WYZ])(?=[0-9]*[A-Z])(?=[A-Z0-9]*[0-9]{{3}})([A-Z0-9]{{15,19}})\b", re.IGNORECASE
)


def read_vin(typed: object) -> str:
    """In capitals, without spaces or dashes. Raises SpellingError."""
    vin = re.sub(r"[ .-]", "", re.sub(f"^{LABEL}", "", tidy(str(typed)[:100]).upper()))
    if len(vin) != LENGTH:
        raise SpellingError(f"A VIN has {LENGTH} characters, and {quoted(typed)} has {len(vin)}.")
    for position, character in enumerate(vin, 1):
        if character not in VALUES:
            advice = " A VIN never has I, O or Q: it may be a 1 or a 0." if character in "IOQ" else ""
            raise SpellingError(f"Character {position} of {quoted(vin)} cannot be {quoted(character)}.{advice}")
    if vin[CHECK_DIGIT_AT] != check_digit(vin):
        raise SpellingError(
            f"The check digit of {quoted(vin)}, its ninth character, does not match the rest, so some character "
            "is mistyped. Read it again from the registration."
        )
    return vin


def check_digit(vin: str) -> str:
    remainder = sum(VALUES[character] * weight for character, weight in zip(vin, WEIGHTS, strict=True)) % 11
    return "X" if remainder == 10 else str(remainder)


def split_vin(words: str) -> tuple[str, str]:
    """The words without their VIN, and the VIN, which may be mistyped. It is empty when they hold none."""
    found = AMONG_WORDS.search(words)
    if found:
        return without(found), found[1]
    try:
        vin = read_vin(words)  # typed in groups
    except SpellingError:
        return words, ""
    # One name in eleven that is 17 characters long would pass the check by chance.
    return ("", vin) if vin[-5:].isdigit() else (words, "")
