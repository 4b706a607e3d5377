"""What the ruled lines and the shading inside a table say about its rows and merged cells."""

from bisect import bisect
from itertools import groupby

from manual.importing.pdf.pages import Box, Page, Rule

NEAR = 3.0  # points


class Ruling:
    def __init__(self, page: Page, box: Box, boundaries: list[float]) -> None:
        self.box = box
        self.sides = [box.left, *boundaries, box.right]
        verticals = [rule for rule in page.verticals if rule.start < box.bottom and rule.end > box.top]
        self.walls = [[rule for rule in verticals if abs(rule.at - boundary) < NEAR] for boundary in boundaries]
        self.is_walled = [self._height(walls) > 0.3 * box.height for walls in self.walls]
        self.is_grid = any(self.is_walled)
        self.horizontals = [
            rule
            for rule in page.horizontals
            if box.top < rule.at < box.bottom and rule.start < box.right and rule.end > box.left
        ]
        self.shades = [
            shade
            for shade in page.shades
            if shade.top < box.bottom and shade.bottom > box.top and shade.left < box.right and shade.right > box.left
        ]
        levels = [(at, list(rules)) for at, rules in groupby(self.horizontals, lambda rule: round(rule.at))]
        self.edges = {rules[0].at: rules for _, rules in levels if self._parts_rows(rules)}
        self.band_edges = sorted(self.edges)
        if len(self.edges) < 4:
            self.band_edges = sorted(self.band_edges + self._stripe_edges())

    def _height(self, walls: list[Rule]) -> float:
        return sum(min(wall.end, self.box.bottom) - max(wall.start, self.box.top) for wall in walls)

    def _parts_rows(self, rules: list[Rule]) -> bool:
        """Unlike an underline."""
        if self.is_grid:
            return any(self._spans(rule, column) for rule in rules for column in range(len(self.sides) - 1))
        return sum(rule.end - rule.start for rule in rules) > 0.5 * self.box.width

    def _spans(self, rule: Rule, column: int) -> bool:
        return rule.start < self.sides[column] + NEAR and rule.end > self.sides[column + 1] - NEAR

    def _stripe_edges(self) -> list[float]:
        middle = (self.sides[-2] + self.sides[-1]) / 2
        edges: list[float] = []
        for top, bottom in sorted((s.top, s.bottom) for s in self.shades if s.left < middle < s.right):
            if edges and top < edges[-1] + 1:
                edges[-1] = max(edges[-1], bottom)
            else:
                edges += [top, bottom]
        return edges

    def band_of(self, height: float) -> int:
        """Rules and stripes cut a table into bands, each of one row or several."""
        return bisect(self.band_edges, height)

    def is_shaded(self, height: float) -> bool:
        middle = (self.sides[-2] + self.sides[-1]) / 2
        return any(shade.top < height < shade.bottom and shade.left < middle < shade.right for shade in self.shades)

    def is_open(self, column: int, above: float, below: float) -> bool:
        """Whether a rule between two rows stops short of the column, whose cell then covers both."""
        rules = [rule for at, level in self.edges.items() if above < at < below for rule in level]
        middle = (self.sides[column] + self.sides[column + 1]) / 2
        return self.is_grid and bool(rules) and not any(rule.covers(middle) for rule in rules)

    def compartment(self, first: int, last: int, height: float) -> tuple[int, int]:
        """The columns that a cell covers because the walls between them are missing at its height."""
        while first > 0 and self._is_missing(first - 1, height):
            first -= 1
        while last < len(self.walls) and self._is_missing(last, height):
            last += 1
        return first, last

    def _is_missing(self, boundary: int, height: float) -> bool:
        return self.is_walled[boundary] and not any(wall.covers(height) for wall in self.walls[boundary])
