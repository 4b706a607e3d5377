"""Importing a generated PDF of rules and tables, with the command."""

import io
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pypdfium2

from benchmarks.reporting import report
from tests.manual.importing.pdf_files import PROSE, printed, table_html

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


def imported(path: Path) -> tuple[float, float, str]:
    """Seconds, the largest process's megabytes, and what the command printed."""
    command = [sys.executable, "-m", "ratebook", "import_document", str(path), f"--manual={path.stem}", "--edition=a"]
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        summary = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    return time.perf_counter() - started, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), summary


def main() -> None:
    subprocess.run([sys.executable, "-m", "ratebook", "migrate"], check=True, capture_output=True)
    with tempfile.TemporaryDirectory() as folder:
        results = []
        for pages in (PAGES, 2 * PAGES):
            path = Path(folder, f"pages-{pages}.pdf")
            path.write_bytes(filing(pages))
            results.append(imported(path))
    (seconds, megabytes, summary), (twice, _, _) = results
    is_whole = f"{PAGES} tables" in summary
    report(f"Tables found on {PAGES} pages", "all" if is_whole else summary[:100], "all", is_whole)
    report(f"{PAGES} pages", f"{seconds:.1f} s", "under 60 s", seconds < 60)
    report("  the larger process's peak memory", f"{megabytes:.0f} MB", "under 500 MB, of two", megabytes < 500)
    report(f"{2 * PAGES} pages", f"{twice:.1f} s, or {twice / seconds:.1f} ×", "2.4 ×", twice < 2.4 * seconds)
