"""Prints each edition's rate pages before anyone asks for them."""

import logging

from manual.editions import visible_manuals
from manual.jobs import queue
from manual.printing.jobs import print_job
from manual.printing.rate_pages import rate_pages
from manual.printing.renderer import CannotPrint
from manual.reading import Reading


class RatePagesAhead:
    """A worker's chore. It looks at the editions themselves, so it sees a publish, a load and a date that has come."""

    def __init__(self) -> None:
        self.seen: set[tuple[object, ...]] = set()

    def queue_new(self) -> None:
        for visible in visible_manuals(drafts=False):
            for edition in visible.editions:
                reading = Reading(visible, edition)
                printed_as = (edition.stamp, visible.manual.version, reading.standing)
                if printed_as in self.seen or reading.standing not in ("current", "future", "proposal"):
                    continue
                if edition.tables.filter(rate_page=True).exists():
                    self._queue(reading)
                self.seen.add(printed_as)

    def _queue(self, reading: Reading) -> None:
        try:
            order = rate_pages(reading.content, {})
        except CannotPrint as error:
            logging.getLogger(__name__).info("%s is not printed ahead: %s", reading.edition, error)
        else:
            queue.ask(print_job(reading, order), in_spare_time=True)
