"""Warns of tables that were read from a PDF and that nobody has yet compared with their page."""

from collections.abc import Iterator

from manual import registry
from manual.content import Content
from manual.faults import Fault
from manual.sources.records import DOUBTFUL, TableSource


def check_unconfirmed(content: Content) -> Iterator[Fault]:
    sources = {slug: TableSource.model_validate(table.source) for slug, table in content.tables.items() if table.source}
    read = registry.plans.tables_read(content) if sources else set()
    for slug, source in sources.items():
        worst = max(source.doubts, key=lambda doubt: doubt.weight, default=None)
        reason = f" {worst.reason}" if worst and source.doubt >= DOUBTFUL else ""
        if not source.confirmed and (slug in read or reason):
            lead = "A calculator reads this table, and nobody" if slug in read else "Nobody"
            message = f"{lead} has confirmed it against page {source.pages[0]} of the PDF.{reason}"
            yield Fault("warning", "table", slug, message, page=("source",))
