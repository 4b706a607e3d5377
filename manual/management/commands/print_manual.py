"""`ratebook print_manual`: writes a manual, or part of it, as a PDF."""

import csv
from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser

from cells.spellings import quoted
from manual.content import Content, content_of
from manual.editions import visible_manual
from manual.lookups import select_rows
from manual.management.base import ManualCommand, check_writable
from manual.printing import orders
from manual.printing.jobs import print_document
from manual.printing.manual_html import Document
from manual.printing.rate_pages import rate_pages
from manual.printing.renderer import CannotPrint
from manual.search import BadQuery


class Command(ManualCommand):
    help = "Prints a manual as a PDF: all of it, its rate pages, a section or a table."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("out", type=Path, metavar="OUT.pdf")
        part = parser.add_mutually_exclusive_group()
        part.add_argument("--rate-pages", action="store_true", help="only the rate pages")
        part.add_argument("--section", metavar="SLUG", help="only this section and those under it")
        part.add_argument("--table", metavar="SLUG", help="only this table")
        parser.add_argument(
            "--filter",
            action="append",
            default=[],
            metavar="COLUMN=A,B",
            help="with --rate-pages or --table, only the rows that have one of these values; may be repeated",
        )
        parser.add_argument("--search", default="", metavar="WORDS", help="with --table, only the rows that match")

    def handle(self, *args: Any, manual: str, edition: str | None, out: Path, **options: Any) -> None:
        content = content_of(visible_manual(manual, drafts=True).named(edition))
        check_writable(out)
        if out.suffix.lower() != ".pdf" and out.is_file() and out.stat().st_size:
            raise CommandError(f"{out} already exists, and only a .pdf file is replaced. Choose another name.")
        try:
            document = Document(content, _order(content, options))
            out.write_bytes(print_document(document))
        except (CannotPrint, BadQuery) as error:
            raise CommandError(str(error)) from None
        for grid in document.left_out:
            self.stderr.write(f"“{grid.title}” is too long, and was left out. Print it with --table and --filter.")
        self.stdout.write(f"Wrote {out}.")


def _order(content: Content, options: dict[str, Any]) -> orders.Order:
    filters: dict[str, list[str]] = {}
    for text in options["filter"]:
        name, _, values = text.partition("=")
        if not values.strip():
            raise CommandError(f"Write the filter {quoted(text)} as COLUMN=VALUE, with commas between values.")
        listed = next(csv.reader([" ".join(values.splitlines())]))
        filters.setdefault(name.strip(), []).extend(value.strip() for value in listed)
    if options["table"] is not None:
        return _table(content, options["table"], filters, options["search"])
    if options["search"]:
        raise CommandError("--search goes with --table.")
    if options["rate_pages"]:
        return rate_pages(content, filters)
    if filters:
        raise CommandError("--filter goes with --rate-pages or --table.")
    if options["section"] is not None:
        return orders.section(content, options["section"])
    return orders.whole_manual(content)


def _table(content: Content, slug: str, filters: orders.Filters, words: str) -> orders.Order:
    grid = orders.grid_of(content, slug)
    found = select_rows(content, grid, {"q": words})
    kept = {id(row) for row in grid.matching(filters)}
    only = "; ".join(filter(None, [found.description, orders.in_words([grid], filters)]))
    order = orders.Order("table", grid.title, slug, only=only, remark=found.caveat)
    return orders.of_tables(order, {grid: [row for row in found if id(row) in kept]})
