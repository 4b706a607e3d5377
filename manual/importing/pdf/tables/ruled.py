"""Finds the tables whose columns are ruled."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from manual.importing.pdf.lines import lines_of, without_label
from manual.importing.pdf.pages import Box, Line, Page, Pdf, Rule, TablePart, Word
from manual.importing.pdf.tables.boundaries import find_boundaries, share_parted
from manual.importing.pdf.tables.regions import read_region
from manual.importing.pdf.tables.ruling import NEAR
from manual.importing.pdf.tables.values import is_value

MOST_CROSSINGS = 2_000_000  # a page with more is a drawing


class Grid(NamedTuple):
    box: Box
    walls: list[float]  # the ruled boundaries between its columns


def find_ruled_tables(pdf: Pdf) -> None:
    for page in pdf.pages:
        grids = grids_of(page)
        for grid in grids:
            part = _read(page, grid, grids)
            if part:
                page.tables.append(part)
                rest = [word for line in page.lines for word in line.words if not part.box.holds(word)]
                page.lines = lines_of(rest, page.verticals)
        page.lines = [line for line in page.lines if not _share_out_titles(line, page.tables)]


def _share_out_titles(line: Line, tables: list[TablePart]) -> bool:
    """Whether the line holds the titles of tables that stand side by side, each of which then has its own."""
    below = sorted((t for t in tables if 0 < t.box.top - line.baseline < 3 * line.size), key=lambda t: t.box.left)
    if len(below) < 2 or len(below) != len(line.phrases):
        return False
    pairs = list(zip(line.phrases, below, strict=True))
    if not all(phrase.left < table.box.right and table.box.left < phrase.right for phrase, table in pairs):
        return False
    for phrase, table in pairs:
        table.title = Line([phrase])
    return True


def grids_of(page: Page) -> list[Grid]:
    """The smallest first, so that a table comes before a frame round it."""
    if len(page.horizontals) * len(page.verticals) > MOST_CROSSINGS:
        return []
    grids = [grid for horizontals, verticals in _networks(page) for grid in _stacked_grids(horizontals, verticals)]
    return sorted(grids, key=lambda grid: grid.box.width * grid.box.height)


def _networks(page: Page) -> Iterator[tuple[list[Rule], list[Rule]]]:
    """The sets of rules that touch one another."""
    networks: list[tuple[set[Rule], list[Rule]]] = []
    loose = []
    for vertical in page.verticals:
        horizontals = {rule for rule in page.horizontals if _touch(rule, vertical)}
        verticals = [vertical]
        for network in [network for network in networks if network[0] & horizontals]:
            networks.remove(network)
            horizontals |= network[0]
            verticals += network[1]
        if horizontals:
            networks.append((horizontals, verticals))
        else:
            loose.append(vertical)
    for horizontals, verticals in networks:
        # A row that spans the columns may cut a wall off from every horizontal.
        top, bottom, places = min(horizontals).at, max(horizontals).at, {round(rule.at) for rule in verticals}
        cut_off = [rule for rule in loose if round(rule.at) in places and top < rule.start and rule.end < bottom]
        yield sorted(horizontals), sorted(verticals + cut_off)


def _touch(horizontal: Rule, vertical: Rule) -> bool:
    return (
        vertical.start - NEAR <= horizontal.at <= vertical.end + NEAR
        and horizontal.start - NEAR <= vertical.at <= horizontal.end + NEAR
    )


def _stacked_grids(horizontals: list[Rule], verticals: list[Rule]) -> Iterator[Grid]:
    """One network may hold two tables that touch, and boxes of text above or below them."""
    heights = _distinct([rule.at for rule in horizontals] + [end for rule in verticals for end in rule[1:]])
    grid: Grid | None = None
    for top, bottom in pairwise(heights):
        walls = _distinct([rule.at for rule in verticals if rule.covers((top + bottom) / 2)])
        left, right = _reach(horizontals, walls, top, bottom)
        walls = [wall for wall in walls if left + NEAR < wall < right - NEAR]
        if not walls:
            continue
        band = Grid(Box(left, top, right, bottom), walls)
        if grid and _goes_on(grid, band):
            box = Box(min(grid.box.left, left), grid.box.top, max(grid.box.right, right), bottom)
            grid = Grid(box, _distinct(grid.walls + walls))
        else:
            if grid:
                yield grid
            grid = band
    if grid:
        yield grid


def _distinct(places: list[float]) -> list[float]:
    """A double line counts once."""
    kept: list[float] = []
    for place in sorted(places):
        if not kept or place - kept[-1] > NEAR:
            kept.append(place)
    return kept


def _reach(horizontals: list[Rule], walls: list[float], top: float, bottom: float) -> tuple[float, float]:
    """From side to side. A table with no outer walls is as wide as the rules above and below the band."""
    if not walls:
        return 0, 0
    sides = []
    for rules in ([r for r in horizontals if r.at <= top + NEAR], [r for r in horizontals if r.at >= bottom - NEAR]):
        if rules:
            sides.append((min(rule.start for rule in rules), max(rule.end for rule in rules)))
    left, right = max((side[0] for side in sides), default=0), min((side[1] for side in sides), default=0)
    # Where another table's wider rule lies along the edge, the walls themselves are the sides.
    return (left if left < walls[0] - 12 else walls[0]), (right if right > walls[-1] + 12 else walls[-1])


def _goes_on(grid: Grid, band: Grid) -> bool:
    shared = sum(any(abs(wall - other) <= NEAR for other in grid.walls) for wall in band.walls)
    has_same_sides = abs(grid.box.left - band.box.left) <= NEAR and abs(grid.box.right - band.box.right) <= NEAR
    is_near = band.box.top - grid.box.bottom < 45  # a row with no walls may lie between
    return is_near and (shared * 2 > min(len(band.walls), len(grid.walls)) or (has_same_sides and shared > 0))


def _read(page: Page, grid: Grid, grids: list[Grid]) -> TablePart | None:
    box = grid.box
    free = [word for line in page.lines for word in line.words]
    words = [word for word in free if box.holds(word)]
    lines = lines_of(words, page.verticals)
    if any(box.holds(word) and table.box.holds(word) for table in page.tables for word in page.words):
        return None
    if not any(len(line.phrases) > 1 for line in lines) or _is_prose_in_columns(page, grid, lines):
        return None
    beside = lines_of([w for w in free if box.left <= w.centre <= box.right and not box.holds(w)], page.verticals)
    if _heads_unruled_rows(box, lines, beside):
        return None
    walls = _walls_with_text_between(grid, words + [word for word in page.sideways if box.holds(word)])
    boundaries = walls + _unruled_boundaries(box, walls, words)
    stub = _stub_outside(box, lines, [word for word in free if not any(other.box.holds(word) for other in grids)])
    if stub:
        box, boundaries = box._replace(left=min(word.left for word in stub)), [box.left, *boundaries]
    part = read_region(page, box, boundaries) if boundaries else None
    top = _top_of_headings_above(box, beside)
    if part and not part.heads and top < box.top:
        taller = read_region(page, box._replace(top=top), boundaries)
        return taller if taller and taller.heads else part
    return part


def _is_prose_in_columns(page: Page, grid: Grid, lines: list[Line]) -> bool:
    rules = sum(grid.box.top + NEAR < rule.at < grid.box.bottom - NEAR for rule in page.horizontals)
    phrases = [phrase for line in lines for phrase in line.phrases]
    return len(lines) > 12 and rules < 2 and sum(len(phrase.words) > 4 for phrase in phrases) > 0.7 * len(phrases)


def _heads_unruled_rows(box: Box, lines: list[Line], beside: list[Line]) -> bool:
    """Only the headings, or only a total, are boxed. The search for aligned tables takes them with the rest."""
    if len(lines) > 4:
        return False
    size = lines[0].size
    near = [
        line for line in beside if -1.2 * size < line.top - box.bottom < 1.5 * size or 0 < box.top - line.bottom < size
    ]
    return any(len(line.phrases) > 1 and is_value(line.phrases[-1].text) for line in near)


def _walls_with_text_between(grid: Grid, words: list[Word]) -> list[float]:
    """A column that holds nothing at all is only a spacer."""
    walls: list[float] = []
    for left, wall in pairwise([grid.box.left, *grid.walls]):
        if any(left < word.centre <= wall for word in words) and any(word.centre > wall for word in words):
            walls.append(wall)
    return walls


def _unruled_boundaries(box: Box, walls: list[float], words: list[Word]) -> list[float]:
    """Some tables rule only groups of columns."""
    boundaries = []
    for left, right in pairwise([box.left, *walls, box.right]):
        lines = lines_of([word for word in words if left < word.centre <= right], [])
        gapped = [line for line in lines if len(without_label(line)) > 1]
        if len(gapped) > max(1, 0.5 * len(lines)):
            boundaries += [place for place in find_boundaries(lines) if share_parted(gapped, place) > 0.4]
    return boundaries


def _stub_outside(box: Box, lines: list[Line], words: list[Word]) -> list[Word]:
    """The names of the rows, where only the figures are ruled."""
    names = lines_of([word for word in words if word.right < box.left and box.top < word.middle < box.bottom], [])
    level = [
        name
        for name in names
        if len(name.phrases) == 1
        and len(name.words) < 7
        and any(abs(name.baseline - line.baseline) < 2 for line in lines)
    ]
    if len(level) < max(2, len(lines) - 2) or len(level) < len(names):
        return []
    return [word for name in names for word in name.words]


def _top_of_headings_above(box: Box, beside: list[Line]) -> float:
    top = box.top
    for line in reversed([line for line in beside if line.middle < box.top]):
        if top - line.bottom > line.size or len(without_label(line)) < 2:
            break
        top = line.top
    return top
