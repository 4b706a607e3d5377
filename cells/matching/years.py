"""Takes a year out of typed words."""

import re

YEAR = re.compile(
    r"(?<![\w$#])(?<!\d[.,])(?:(?:MY ?)?(19[5-9][0-9]|20[0-4][0-9])|['’‘]([0-9]{2}))"
    r"(?!\w|[.,]\d| ?(?:kg|km|lb|cc)s?\b)",
    re.IGNORECASE,
)
LAST_CENTURY_FROM = 50


def split_year(query: str) -> tuple[str, int | None]:
    """The words without their year, and the year: `2021 F-150` or `F-150 '21` gives ("F-150", 2021)."""
    match = YEAR.search(query)
    if match is None:
        return query, None
    if match[1]:
        return without(match), int(match[1])
    century = 2000 if int(match[2]) < LAST_CENTURY_FROM else 1900
    return without(match), century + int(match[2])


def without(match: re.Match[str]) -> str:
    """The searched text without what was found."""
    return " ".join(f"{match.string[: match.start()]} {match.string[match.end() :]}".split())
