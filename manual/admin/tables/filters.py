"""Which rows a page works on. The grid and the percentage change share the query string that says so."""

from typing import NamedTuple

from django.http import QueryDict
from django.utils.http import urlencode

from cells.grid import Grid
from cells.spellings import fold

MOST_CHOICES = 200
MAX_WORDS = 10


class FilterMenu(NamedTuple):
    parameter: str
    label: str
    choices: list[tuple[str, str]]
    chosen: str


class RowFilter:
    """`is.COLUMN=cell` asks for that cell exactly, and `q` for words anywhere in the row."""

    def __init__(self, grid: Grid, query: QueryDict) -> None:
        self.grid = grid
        self.words = query.get("q", "").strip()[:200]
        self.cells = {
            key.removeprefix("is."): str(cell) for key, cell in query.items() if key.startswith("is.") and cell
        }

    def __bool__(self) -> bool:
        return bool(self.words or self.cells)

    def positions(self) -> list[int]:
        rows = self.grid.rows
        found = list(range(len(rows)))
        for name, cell in self.cells.items():  # a column that has gone matches nothing, rather than everything
            found = [i for i in found if rows[i].get(name) == cell]
        if words := fold(self.words).split()[:MAX_WORDS]:
            texts = {cell: fold(cell) for cell in {cell for i in found for cell in rows[i].values()}}
            for word in words:
                figure = word.strip("$%").replace(",", "") or word
                holding = {cell for cell, text in texts.items() if word in text or figure == text}
                found = [i for i in found if not holding.isdisjoint(rows[i].values())]
        return found

    @property
    def query(self) -> str:
        return urlencode({f"is.{name}": cell for name, cell in self.cells.items()} | {"q": self.words})

    @property
    def described(self) -> str:
        headings = {column.name: column.heading for column in self.grid.columns}
        parts = [f"{headings.get(name, name)} {cell}" for name, cell in self.cells.items()]
        if self.words:
            parts.append(f"“{self.words}”")
        return ", ".join(parts)

    def menus(self) -> list[FilterMenu]:
        menus: list[FilterMenu] = []
        for column in self.grid.columns:
            chosen = self.cells.get(column.name, "")
            if chosen or ((column.key or column.type == "code") and len(menus) < 6):
                cells = self.grid.distinct(column.name)
                choices = [(cell, column.show(cell)) for cell in cells] if len(cells) <= MOST_CHOICES else []
                if chosen and chosen not in dict(choices):
                    choices.append((chosen, chosen))
                if chosen or len(choices) > 1:
                    menus.append(FilterMenu(f"is.{column.name}", column.heading, choices, chosen))
        return menus
