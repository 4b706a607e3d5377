"""What a row tells a broker: its class, group or territory, its standing, and the way into a calculator."""

from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from cells.columns import STATUSES, Column
from cells.figures import plain
from cells.grid import Grid, Row
from manual import registry
from manual.content import Content
from manual.links import Links
from manual.lookups import first_format
from manual.lookups.facts import facts_of, is_first_format
from manual.lookups.rate_groups import Group, group_in, is_by_price, vehicle_group, year_columns
from manual.registry import BAND, BAND_ONLY, COLUMN, Action, Referral
from manual.search.rows import position_of
from manual.text import syntax

KEPT_ANSWERS = 2048


class Vehicle(NamedTuple):
    """What the broker has said about the vehicle."""

    year: int | None = None
    list_price: Decimal | None = None
    heavy: bool = False

    @property
    def facts(self) -> dict[str, str]:
        """By what each does in the lookup."""
        facts = {}
        if self.year:
            facts[COLUMN] = str(self.year)
        if self.list_price:
            facts[BAND] = plain(self.list_price)
        if self.heavy:
            facts[BAND_ONLY] = "yes"
        return facts

    def query(self, content: Content) -> dict[str, str]:
        """For the lookup's address."""
        asked = facts_of(content)
        named = {COLUMN: asked.column, BAND: asked.band, BAND_ONLY: asked.band_only}
        return {fact.name: self.facts[use] for use, fact in named.items() if fact and use in self.facts}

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


class KeptAnswers:
    """Shared between requests, so that a row's answer is worked out once."""

    def __init__(self, content: Content, links: Links) -> None:
        self.content, self.links = content, links
        self._at = lru_cache(KEPT_ANSWERS)(self._answer_at)

    def of(self, grid: Grid, row: Row, vehicle: Vehicle) -> Answer:
        return self._at(grid, position_of(self.content, grid, row), vehicle)

    def _answer_at(self, grid: Grid, position: int, vehicle: Vehicle) -> Answer:
        return answer_of(self.content, self.links, grid, grid.rows[position], vehicle)


def answers_of(content: Content, links: Links) -> KeptAnswers:
    return content.keep(("answers", links.page()), lambda: KeptAnswers(content, links))


def answer_of(content: Content, links: Links, grid: Grid, row: Row, vehicle: Vehicle) -> Answer:
    status = next((row[column.name] for column in grid.having("status") if column.name in row), "")
    values = [(c.heading, grid.show(row, c.name)) for c in answer_columns(grid) if c.name in row]
    remarks = [Remark(grid.show(row, column.name)) for column in grid.having("remark") if column.name in row]
    for column in grid.columns:
        other = content.grids.get(column.refers_to)
        target = other.find_stored([row.get(column.name, "")]) if other else None
        if other and target:
            remarks.append(referred_remark(column, other, target)._replace(url=links.cell(other, target)))
    group, facts = None, {}
    if year_columns(grid):
        facts = vehicle.facts
        if vehicle.year and is_by_price(grid):
            group = group_in(content, grid, row, vehicle.year)
        elif vehicle.year:
            group = vehicle_group(content, grid, row, vehicle.year, vehicle.list_price)
        if group and group.group:
            values.append(("Rate group", group.group))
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
    """One link, or one for each answer that holds in a case of its own, such as light and heavy."""
    cases = _cases(grid)
    if not cases and is_first_format(content):
        cases = first_format.answers_by_weight(grid)
    offers = [(f", {word}", answers) for word, (column, answers) in cases.items() if column.name in row]
    actions = []
    for suffix, answers in offers or [("", {})]:
        if action := registry.plans.row_action(content, links, grid, row, {**facts, **answers}):
            actions.append(Action(action.label + suffix, action.url))
    return actions


def _cases(grid: Grid) -> dict[str, tuple[Column, dict[str, str]]]:
    """By the words that set its heading apart, each column with `answers_for`, and the answer that it gives."""
    columns = [column for column in grid.columns if column.answers_for]
    headings = [column.heading.lower().split() for column in columns]
    cases = {}
    for column, heading in zip(columns, headings, strict=True):
        own = [word for word in heading if not all(word in other for other in headings)]
        name, _, answer = column.answers_for.partition("=")
        cases[" ".join(own or heading)] = column, {name: answer}
    return cases
