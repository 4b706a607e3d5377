"""What a row tells a broker: its class, group or territory, its standing, and the way into a calculator."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from cells.columns import STATUSES, Column
from cells.figures import plain
from cells.grid import Grid, Row
from manual import registry
from manual.content import Content
from manual.links import Links
from manual.lookups.rate_groups import Group, group_in, is_by_price, vehicle_group, year_columns
from manual.registry import Action, Referral
from manual.text import syntax


class Vehicle(NamedTuple):
    """What the broker has said about the vehicle."""

    year: int | None = None
    list_price: Decimal | None = None
    heavy: bool = False

    @property
    def facts(self) -> dict[str, str]:
        price = self.list_price and plain(self.list_price)
        given = {"model_year": self.year, "list_price": price, "heavy": self.heavy and "yes"}
        return {name: str(fact) for name, fact in given.items() if fact}

    def referrals(self, content: Content) -> list[Referral]:
        """For its age or its price, whatever its model."""
        return registry.plans.referrals(content, self.facts) if any(self) else []


class Remark(NamedTuple):
    text: str
    lead: str = ""  # words before the text, which link to `url`
    url: str = ""


class Answer(NamedTuple):
    title: str
    values: list[tuple[str, str]]  # each heading and its value
    status: str
    remarks: list[Remark]
    actions: list[Action]
    group: Group | None = None

    @property
    def status_words(self) -> str:
        return STATUSES.get(self.status, "")

    @property
    def in_words(self) -> str:
        return ", ".join(filter(None, [*(f"{heading} {value}" for heading, value in self.values), self.status_words]))


def answer_of(content: Content, links: Links, grid: Grid, row: Row, vehicle: Vehicle) -> Answer:
    status = next((row[column.name] for column in grid.having("status") if column.name in row), "")
    values = [(c.heading, grid.show(row, c.name)) for c in answer_columns(grid) if c.name in row]
    remarks = [Remark(grid.show(row, column.name)) for column in grid.having("remark") if column.name in row]
    for column in grid.columns:
        if (other := content.grids.get(column.refers_to)) and (target := other.find_stored([row.get(column.name, "")])):
            remarks.append(referred_remark(column, other, target)._replace(url=links.cell(other, target)))
    group, facts = None, {}
    if year_columns(grid):
        facts = vehicle.facts
        if vehicle.year and is_by_price(grid):
            group = group_in(grid, row, vehicle.year)
        elif vehicle.year:
            group = vehicle_group(content, grid, row, vehicle.year, vehicle.list_price)
        values += [("Rate group", group.group)] if group and group.group else []
    actions = [] if status == "decline" else _actions(content, links, grid, row, facts)
    return Answer(grid.row_title(row), values, status, remarks, actions, group)


def referred_remark(column: Column, other: Grid, target: Row) -> Remark:
    """What a cell of `column` stands for: the title and remarks of the row that it refers to."""
    text = " ".join(other.show(target, remark.name) for remark in other.having("remark"))
    code = other.show(target, other.keys[0].name)
    return Remark(text, f"{column.heading} {code}: {other.row_title(target)}")


def answer_columns(grid: Grid) -> list[Column]:
    """A table that marks no answer gives its first few figures."""
    if grid.having("answer") or year_columns(grid):
        return grid.having("answer")
    return [column for column in grid.columns if not column.key and not column.purpose][:3]


def rule_of(content: Content, links: Links, grid: Grid, row: Row | None = None) -> Action | None:
    """The section that explains a row, or else the first that shows its table."""
    named = [row[column.name] for column in grid.having("section") if column.name in row] if row else []
    for reference in named + syntax.embedding_sections(content).get(grid.slug, []):
        if node := content.nodes.get(reference.partition("#")[0]):
            return Action(node.section.title, links.section(reference))
    return None


def _actions(content: Content, links: Links, grid: Grid, row: Row, facts: Mapping[str, str]) -> list[Action]:
    """One link, or one for each weight that has a class."""
    weights = {
        weight[0]: column
        for column in grid.having("answer")
        if (weight := re.search(r"\b(light|heavy)\b", f"{column.name.replace('_', ' ')} {column.label.lower()}"))
    }
    offers = [(f", {w}", {"heavy": "yes" if w == "heavy" else "no"}) for w, c in weights.items() if c.name in row]
    actions = []
    for suffix, weight_facts in offers or [("", {})]:
        if action := registry.plans.row_action(content, links, grid, row, {**facts, **weight_facts}):
            actions.append(Action(action.label + suffix, action.url))
    return actions
