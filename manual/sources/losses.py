"""Counts each source page's figures against those that the edition stores."""

from collections import Counter
from typing import NamedTuple

from manual.content import Content
from manual.sources.figures import figures_in
from manual.sources.models import SourceDocument
from manual.sources.records import TableSource


class Loss(NamedTuple):
    page: int
    printed: int  # how many figures the page has
    lost: list[str]


def losses_of(content: Content, document: SourceDocument) -> list[Loss]:
    stored = _stored_figures(content, document.digest)
    losses = []
    for number, figures in enumerate(document.figures, 1):
        pools = [(cells, headings) for pages, cells, headings in stored if number in pages]
        lost = []
        for figure in figures:
            cells = next((cells for cells, _ in pools if cells[figure] > 0), None)
            if cells is not None:
                cells[figure] -= 1
            elif not any(figure in headings for _, headings in pools):
                lost.append(figure or "0")
        if lost:
            losses.append(Loss(number, len(figures), lost))
    return losses


def _stored_figures(content: Content, digest: str) -> list[tuple[list[int], Counter[str], set[str]]]:
    """Each part's pages, its figures, and those of its headings, which every page of it may print again."""
    stored = []
    for node in content.nodes.values():
        section = node.section
        if section.source and section.source.get("document") == digest:
            text = section.body.replace("\\", "")
            stored.append((section.source["pages"], Counter(figures_in(text)), set(figures_in(section.title))))
    for slug, table in content.tables.items():
        if table.source and table.source.get("document") == digest:
            grid = content.grids[slug]
            cells = Counter(figures_in(" ".join(cell for row in grid.rows for cell in row.values())))
            headings = [table.title, *(column.heading for column in grid.columns)]
            headings += [cell for name in grid.across for cell in grid.distinct(name)]
            stored.append((TableSource.model_validate(table.source).pages, cells, set(figures_in(" ".join(headings)))))
    return stored
