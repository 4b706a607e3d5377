"""Checks that text can be read in a colour, and makes the pale tint that goes with it."""

import re

from django.core.exceptions import ValidationError

LEAST_CONTRAST = 4.5  # WCAG's, for ordinary text
TINT = 0.09


def channels(colour: str) -> list[int]:
    return list(bytes.fromhex(colour.removeprefix("#")))


def tint_of(colour: str) -> str:
    return "#" + bytes(round(255 - (255 - channel) * TINT) for channel in channels(colour)).hex()


def _luminance(colour: str) -> float:
    shares = [channel / 255 for channel in channels(colour)]
    red, green, blue = (share / 12.92 if share <= 0.04045 else ((share + 0.055) / 1.055) ** 2.4 for share in shares)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def is_readable(colour: str) -> bool:
    """As a link on its own tint, which is harder than on white."""
    return (_luminance(tint_of(colour)) + 0.05) / (_luminance(colour) + 0.05) >= LEAST_CONTRAST


def nearest_readable(colour: str) -> str:
    while not is_readable(colour):
        colour = "#" + bytes(int(channel * 0.97) for channel in channels(colour)).hex()
    return colour


def validate_colour(colour: str) -> None:
    if not re.fullmatch(r"#[0-9a-fA-F]{6}", colour):
        raise ValidationError("Give the colour as # and six hexadecimal digits, such as #0b5a75.")
    darker = nearest_readable(colour)
    if darker != colour:
        raise ValidationError(
            f"Links in {colour} would be too pale to read. The nearest that is dark enough: {darker}", code="pale"
        )
