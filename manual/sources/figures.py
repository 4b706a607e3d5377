"""Counts the figures of a page, so that one that the import lost can be listed."""

import re

FIGURE = re.compile(r"\d{1,3}(?:,\d{3})+(?:\.\d+)?(?!\d)|\d+(?:\.\d+)?|(?<![\w.])\.\d+")


def figures_in(text: str) -> list[str]:
    """Each as its digits alone, so that `$1,050.00` and `1050` are alike."""
    figures = (found.replace(",", "") for found in FIGURE.findall(text) if found.isascii())
    return [figure.rstrip("0").rstrip(".").lstrip("0") if "." in figure else figure.lstrip("0") for figure in figures]
