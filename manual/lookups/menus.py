"""The drop-down filters of a table: its keys when it has several, and answers that many rows share."""

from typing import NamedTuple

from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from cells.grid import Grid
from manual.content import Content
from manual.lookups.query import ONLY, Asked
from manual.lookups.selection import sort_key

SHORT_TABLE = 12  # rows that are quicker to read than to filter
LONGEST_MENU = 100
LONGEST_CHOICE = 40  # characters


class Menu(NamedTuple):
    name: str
    label: str
    choices: list[tuple[str, str]]
    chosen: str = ""

    def options(self) -> SafeString:
        options = ((value, " selected" if value == self.chosen else "", label) for value, label in self.choices)
        return format_html_join("", '<option value="{}"{}>{}</option>', options)


def menus_of(content: Content, grid: Grid, asked: Asked) -> list[Menu]:
    menus = content.keep(("menus", grid.slug), lambda: _menus(grid))
    return [menu._replace(chosen=asked.only.get(menu.name.removeprefix(ONLY), "")) for menu in menus]


def _menus(grid: Grid) -> list[Menu]:
    menus = []
    for column in grid.columns if len(grid.rows) > SHORT_TABLE else []:
        if (column.key and len(grid.keys) > 1) or column.purpose in ("answer", "status"):
            cells = grid.distinct(column.name)
            shared = len(cells) > 1 and ((column.key and len(grid.keys) > 1) or len(cells) <= len(grid.rows) / 3)
            if shared and len(cells) <= LONGEST_MENU and max(map(len, cells)) <= LONGEST_CHOICE:
                choices = [(cell, column.show(cell)) for cell in sorted(cells, key=lambda c: sort_key(column, c))]
                menus.append(Menu(ONLY + column.name, column.heading, choices))
    return menus
