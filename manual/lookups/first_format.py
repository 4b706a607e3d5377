"""The lookups of an edition whose plans set nothing for them, as in folder format 1, where these were fixed."""

import re

from cells.columns import Column
from cells.grid import Grid
from manual.registry import BAND_ONLY, Fact, LookupFacts

FACTS = LookupFacts(
    column=Fact("model_year", "Model year"),
    band=Fact("list_price", "List price new"),
    band_only=Fact("heavy", "Heavy vehicle"),
    prices="vehicle",
)


def nearest_year(years: dict[int, Column], year: int) -> Column | None:
    return years.get(min(max(year, min(years)), max(years)))


def answers_by_weight(grid: Grid) -> dict[str, tuple[Column, dict[str, str]]]:
    """By its word, each answer column that is named light or heavy, and what it tells a calculator."""
    found = {}
    for column in grid.having("answer"):
        weight = re.search(r"\b(light|heavy)\b", f"{column.name.replace('_', ' ')} {column.label.lower()}")
        if weight:
            found[weight[0]] = column, {BAND_ONLY: "yes" if weight[0] == "heavy" else "no"}
    return found
