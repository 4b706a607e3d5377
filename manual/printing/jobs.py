"""Prints an order in a child process."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any

from manual.content import Content
from manual.jobs import Job, JobFailed, Progress
from manual.models import Edition
from manual.printing import renderer
from manual.printing.manual_html import Document
from manual.printing.orders import Order, cells_in, embedded
from manual.printing.paper import static_folder
from manual.reading import Reading

SHORT_CELLS = 3000  # which print in a few seconds


def print_job(reading: Reading, order: Order) -> Job:
    edition = reading.edition
    # The pages also show the manual's title and whether the edition is superseded, which the stamp does not cover.
    about = [reading.manual.version, reading.standing]
    arguments = {"edition": edition.pk, "stamp": str(edition.stamp), "about": about, "order": asdict(order)}
    return Job(print_order, arguments, lane="short" if _is_short(reading.content, order) else "printing")


def _is_short(content: Content, order: Order) -> bool:
    if order.kind == "manual":
        return False
    tables = [*order.picked(content), *embedded(content, order.nodes(content))]
    return sum(cells_in(grid, rows) for grid, rows in tables) <= SHORT_CELLS


def print_order(progress: Progress, edition: int, stamp: str, about: list[Any], order: dict[str, Any]) -> bytes:
    found = Edition.objects.filter(pk=edition, stamp=stamp).select_related("manual").first()
    if found is None:
        raise JobFailed("The edition changed while it was being printed.")
    progress(0.02, "Arranging the tables")
    try:
        return print_document(Document(Content(found), Order(**order)), progress)
    except renderer.CannotPrint as error:
        raise JobFailed(str(error)) from None


def print_document(document: Document, progress: Progress = lambda share, doing: None) -> bytes:
    def on_page(page: int) -> None:
        if page:
            progress(0.25 + 0.55 * min(page / document.pages, 1), f"Laying out page {page}")
        else:
            progress(0.85, "Writing the PDF")

    with _keeping_garbage(), renderer.watching(on_page):
        html = document.html()
        progress(0.1, "Setting the text")
        return renderer.render(html, static_folder(), document.lettering)


@contextmanager
def _keeping_garbage() -> Iterator[None]:
    """Nearly every box lives to the end, so looking for garbage is wasted, and so is sweeping up at exit."""
    atexit.register(gc.freeze)
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000, 50, 1000)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
