"""PDFs, by the command and over HTTP. A server's memory is read from /proc, so only on Linux."""

import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from urllib.request import urlopen

from benchmarks.client import Broker, Client
from benchmarks.commands import children, descendants, usage_of
from benchmarks.first_release import first_release
from benchmarks.reporting import report
from tests.sites import Site

MANUAL, REPEATS, POLL_SECONDS = "intact-north", 15, 0.25
IDLE_SECONDS = 30


class PrintRun(NamedTuple):
    seconds: float
    job_megabytes: float
    page_milliseconds: float  # the median calculator update while the job ran


def megabytes(pid: int, measure: str) -> float:
    with suppress(OSError, IndexError):
        return int(Path(f"/proc/{pid}/status").read_text().split(f"{measure}:")[1].split()[0]) / 1024
    return 0


def uncached(site: Site, path: str) -> PrintRun:
    client, broker, started = Client(site.url), Broker(MANUAL), time.perf_counter()
    peaks, pages = [0.0], []
    while True:
        with urlopen(site.url + path, timeout=120) as response:
            if response.read().startswith(b"%PDF"):
                return PrintRun(time.perf_counter() - started, max(peaks), statistics.median(pages))
        peaks += [megabytes(job, "VmHWM") for job in descendants(site.pid)]
        pages.append(client.milliseconds(broker.calculator_update()))
        time.sleep(POLL_SECONDS)


def main() -> None:
    whole_manual()
    rate_pages_ahead()
    over_http()


def whole_manual() -> None:
    with tempfile.TemporaryDirectory() as name:
        usages = []
        for site in (Site(Path(name) / "now"), first_release(Path(name) / "first")):
            site.run("setup")
            usages.append(usage_of(site, "print_manual", MANUAL, site.folder / "manual.pdf"))
            assert (site.folder / "manual.pdf").read_bytes().startswith(b"%PDF")
    now, first = usages
    report("Whole manual, by the command", f"{now.seconds:.1f} s, {now.megabytes:.0f} MB")
    report("  in release 0.1.0", f"{first.seconds:.1f} s, {first.megabytes:.0f} MB")
    for measure, share in (("time", now.seconds / first.seconds), ("memory", now.megabytes / first.megabytes)):
        report(f"  share of its {measure}", f"{share:.2f}", "0.5 or less", share <= 0.5)


def rate_pages_ahead() -> None:
    with tempfile.TemporaryDirectory() as home, Site(home, RATEBOOK_PRINT_AHEAD="true").serving() as site:
        time.sleep(IDLE_SECONDS)
        started = time.perf_counter()
        with urlopen(f"{site.url}/manuals/{MANUAL}/rate-pages.pdf") as response:
            is_made = response.read().startswith(b"%PDF")
        taken = f"{(time.perf_counter() - started) * 1000:.0f} ms"
    report(f"Rate pages, first asked for {IDLE_SECONDS} s after a first start", taken, "already made", is_made)


def over_http() -> None:
    with (
        tempfile.TemporaryDirectory() as home,
        Site(home).serving("--workers", "1") as site,
    ):
        client, broker, root = Client(site.url), Broker(MANUAL), f"/manuals/{MANUAL}/"

        run = uncached(site, f"{root}rate-pages.pdf")
        report("Rate pages, uncached", f"{run.seconds:.1f} s", "20 s", run.seconds <= 20)
        cached = statistics.median(client.milliseconds(f"{root}rate-pages.pdf") for _ in range(REPEATS))
        report("Rate pages, cached", f"{cached:.1f} ms", "50 ms", cached <= 50)

        before = sum(megabytes(worker, "VmRSS") for worker in children(site.pid))
        run = uncached(site, f"{root}manual.pdf")
        grown = sum(megabytes(worker, "VmRSS") for worker in children(site.pid)) - before
        report("Whole manual, uncached", f"{run.seconds:.1f} s", "60 s", run.seconds <= 60)
        report("  a calculator update meanwhile", f"{run.page_milliseconds:.1f} ms")
        if before:
            peak = run.job_megabytes
            report("  the job's peak memory", f"{peak:.0f} MB", "under 1,000 MB", 0 < peak < 1000)
            report("  growth of the web process", f"{grown:.0f} MB", "under 25 MB", grown < 25)

        quotes = [broker.calculator_update().replace("/?", "/quote.pdf?") for _ in range(REPEATS + 1)]
        first, *rest = (client.milliseconds(path) / 1000 for path in quotes)
        report("Quote PDF", f"{statistics.median(rest):.2f} s", "0.5 s", statistics.median(rest) <= 0.5)
        report("  a process's first, which loads WeasyPrint", f"{first:.2f} s")

        one, slowest = statistics.median(rest) * 1000, slowest_update_among(site, quotes[: REPEATS + 1])
        report("Slowest update among 16 quote PDFs", f"{slowest / one:.2f} × one PDF", "under 2 ×", slowest < 2 * one)


def slowest_update_among(site: Site, pdfs: list[str]) -> float:
    client, broker, times = Client(site.url), Broker(MANUAL), []
    with ThreadPoolExecutor(len(pdfs)) as pool:
        waiting = [pool.submit(Client(site.url).milliseconds, path) for path in pdfs]
        while not all(each.done() for each in waiting):
            times.append(client.milliseconds(broker.calculator_update()))
        for each in waiting:
            each.result()
    return max(times)
