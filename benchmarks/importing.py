"""Importing a generated PDF of rules and tables, with the command."""

import io
import tempfile
from pathlib import Path

import pypdfium2

from benchmarks.commands import usage_of
from benchmarks.reporting import report
from tests.manual.importing.pdf_files import PROSE, printed, table_html
from tests.sites import Site

PAGES, ROWS = 250, 22


def filing(pages: int) -> bytes:
    """Each page has a rule and a table of its own, ruled or only aligned."""
    whole, result = pypdfium2.PdfDocument.new(), io.BytesIO()
    for first in range(0, pages, 25):  # a long document is slow to lay out at once
        whole.import_pages(pypdfium2.PdfDocument(printed("".join(map(page_html, range(first, first + 25))))))
    whole.save(result)
    return result.getvalue()


def page_html(number: int) -> str:
    rows = [["Class", "Hull", "Cargo", "Crew", "Towing"]]
    rows += [
        [f"C{number}-{row}", *(f"{(number + row) * step / 100:.2f}" for step in (3, 7, 11, 13))] for row in range(ROWS)
    ]
    return f"<h2 class=page>Rule {number + 1}: Rates</h2>{PROSE * 4}{table_html(rows, ruled=number % 2 == 0)}"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        site, usages = Site(folder), []
        site.run("migrate")
        for pages in (PAGES, 2 * PAGES):
            path = Path(folder, f"pages-{pages}.pdf")
            path.write_bytes(filing(pages))
            usages.append(usage_of(site, "import_document", path, f"--manual={path.stem}", "--edition=a"))
        tables = int(site.python("from manual.models import Table; print(Table.objects.count())"))
    (seconds, megabytes), (twice, _) = usages
    report("Tables found, one on each page", f"{tables} of {3 * PAGES}", "all", tables == 3 * PAGES)
    report(f"{PAGES} pages", f"{seconds:.1f} s", "under 60 s", seconds < 60)
    report("  peak memory", f"{megabytes:.0f} MB", "under 1,000 MB", megabytes < 1000)
    report(f"{2 * PAGES} pages", f"{twice:.1f} s, or {twice / seconds:.1f} ×", "2.4 ×", twice < 2.4 * seconds)
