"""The rate pages, and the classes and rate groups that a broker can pick from them."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from cells.grid import Grid
from manual.content import Content
from manual.printing import orders

MOST_CHOICES = 120


class Key(NamedTuple):
    name: str
    heading: str
    choices: list[tuple[str, str]]  # stored and shown


def rate_tables(content: Content) -> list[Grid]:
    return [content.grids[slug] for slug, table in content.tables.items() if table.rate_page]


def keys_to_pick(content: Content) -> list[Key]:
    """The codes and whole numbers that rates are found by. Limits and deductibles are few enough to print."""
    grids, keys = rate_tables(content), []
    uses = Counter(key.name for grid in grids for key in grid.keys)
    for name, count in uses.items():
        having = [grid for grid in grids if name in grid.column and grid.column[name].key]
        column = having[0].column[name]
        shown = {text: grid.column[name].show(text) for grid in having for text in grid.distinct(name)}
        rated_by = count > 1 or having[0].across or len(having[0].keys) > 1
        if column.type in ("code", "integer", "text") and rated_by and 1 < len(shown) <= MOST_CHOICES:
            choices = sorted(shown.items(), key=lambda pair: pair[0].zfill(20) if pair[0].isdigit() else pair[0])
            keys.append(Key(name, column.heading, choices))
    return keys


def rate_pages(content: Content, filters: orders.Filters, slugs: Sequence[str] = ()) -> orders.Order:
    """A filter narrows the tables that have its column as a key, and leaves the others whole."""
    grids = [orders.grid_of(content, slug) for slug in dict.fromkeys(slugs)] or rate_tables(content)
    if not grids:
        raise orders.BadOrder(f"{content.edition} has no table that is marked as a rate page.")
    only = orders.in_words(rate_tables(content) + grids, filters)
    keyed = {grid: {key.name: filters[key.name] for key in grid.keys if key.name in filters} for grid in grids}
    for name in filters:
        if not any(key.name == name for grid in rate_tables(content) + grids for key in grid.keys):
            raise orders.BadOrder(f"Rate pages are filtered by their keys, and “{name}” is not one.")
    if slugs and set(grids) != set(rate_tables(content)):
        only = "; ".join(filter(None, [only, "the tables listed here"]))
    picked = {grid: grid.matching(wanted) for grid, wanted in keyed.items()}
    return orders.of_tables(orders.Order("rate-pages", "Rate pages", "rate-pages", only=only), picked)
