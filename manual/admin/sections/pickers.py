"""Menus of what a section can refer to, and the markup for what is picked."""

import re
from collections.abc import Mapping
from functools import cached_property

from cells.grid import Grid, Row
from cells.spellings import fold
from manual.content import Content
from manual.text import syntax

MOST_ROWS = 200
Choices = list[tuple[str, str]]


def section_choices(content: Content) -> Choices:
    """Every section and heading, as `slug` or `slug#heading`, in reading order."""
    choices = []
    for slug, node in content.nodes.items():
        indent = "\u2003" * (len(node.trail) - 1)
        choices.append((slug, indent + node.section.title))
        for anchor, title in syntax.headings(content, slug).items():
            choices.append((f"{slug}#{anchor}", f"{indent}\u2003{node.section.title} › {title}"))
    return choices


class Pickers:
    def __init__(self, content: Content, picked: Mapping[str, str]) -> None:
        """`picked` is the editor's POST. Its `_insert` names the button that was pressed."""
        self.content, self.button = content, picked.get("_insert", "")
        names = ("link", "table", "cells", "find", "row", "column", "words")
        self.picked = {name: picked.get(f"_{name}", "") for name in names}

    @cached_property
    def tables(self) -> Choices:
        return sorted(((slug, grid.title) for slug, grid in self.content.grids.items()), key=lambda pair: fold(pair[1]))

    @property
    def keyed_tables(self) -> Choices:
        return [(slug, title) for slug, title in self.tables if self.content.grids[slug].keys]

    @cached_property
    def links(self) -> dict[str, Choices]:
        return {
            "Calculators": [(f"plan:{plan.slug}", plan.title) for plan in self.content.calculators],
            "Sections and their headings": [(f"section:{to}", title) for to, title in section_choices(self.content)],
            "Tables": [(f"table:{slug}", title) for slug, title in self.tables],
        }

    @cached_property
    def grid(self) -> Grid | None:
        return self.content.grids.get(self.picked["cells"])

    @cached_property
    def found(self) -> list[Row]:
        words = fold(self.picked["find"][:200]).split()
        grid = self.grid
        if not grid:
            return []
        described = ((row, fold(f"{grid.describe_keys(row)} {' '.join(row.values())}")) for row in grid.rows)
        return [row for row, text in described if all(word in text for word in words)]

    @property
    def rows(self) -> Choices:
        grid = self.grid
        return [(grid.anchor(row), grid.describe_keys(row)) for row in self.found[:MOST_ROWS]] if grid else []

    @property
    def columns(self) -> Choices:
        columns = sorted(self.grid.columns, key=lambda column: column.key) if self.grid else []
        return [(column.name, column.heading) for column in columns]

    def markup(self) -> str:
        """Empty when the button's menus hold no choice."""
        picked = self.picked
        if self.button == "link":
            title = next((t for group in self.links.values() for to, t in group if to == picked["link"]), "")
            words = picked["words"] or re.sub(r"([\\\[\]*_`])", r"\\\1", title.rpartition(" › ")[2].strip())
            return f"[{words}]({picked['link']})" if title else ""
        if self.button == "table" and picked["table"] in self.content.grids:
            return f"\n\n{{{{table:{picked['table']}}}}}\n\n"
        if self.button == "cell" and self.grid and picked["row"] in self.grid.anchors:
            row = self.grid.anchors[picked["row"]]
            keys = [_quoted(row.get(key.name, "")) for key in self.grid.keys]
            return f"{{{{cell:{', '.join([self.grid.slug, *keys, picked['column']])}}}}}"
        return ""


def _quoted(key: str) -> str:
    if not re.search('[,"]', key):
        return key
    return '"' + key.replace('"', '""') + '"'
