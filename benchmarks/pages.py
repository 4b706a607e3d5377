"""Search, lookups and calculator updates over HTTP, beside /healthz. Each figure is a median."""

import csv
import random
import shutil
import statistics
import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from django.conf import settings

from benchmarks.client import Broker, Client
from benchmarks.reporting import report
from tests.sites import Site

WARM_UP, REQUESTS, LONG_TABLE = 60, 200, 100_000
WORK: dict[str, Callable[[Broker], str]] = {
    "/healthz": lambda broker: "/healthz",
    "Search": Broker.search,
    "Class lookup": Broker.class_lookup,
    "Rate group lookup": Broker.rate_group_lookup,
    "Vehicle type-ahead": Broker.type_ahead,
    "Calculator update": Broker.calculator_update,
}


def copy_of(manual: Path, slug: str, scratch: Path) -> Path:
    folder = Path(shutil.copytree(manual, scratch / slug))
    about = folder / "manual.yaml"
    about.write_text(about.read_text().replace(f"slug: {manual.name}\n", f"slug: {slug}\n", 1))
    return folder


def lengthen(table: Path) -> None:
    """Adds made-up series of the listed vehicles, so that a query matches many rows."""
    header, *rows = csv.reader(table.read_text().splitlines())
    chance = random.Random(1)
    series = sorted({"".join(chance.choices("ABCDEFGHKLMNPRSTVXZ", k=5)) for _ in range(20_000)})
    names = {row[0]: row[1:] for row in rows}
    while len(names) < LONG_TABLE:
        row = chance.choice(rows)
        names[f"{row[0]} {chance.choice(series)}"] = row[1:]
    with table.open("w", newline="") as file:
        csv.writer(file).writerows([header, *([name, *cells] for name, cells in names.items())])


def with_manuals(site: Site, folders: list[Path]) -> Site:
    site.run("setup")
    loads = "".join(f"\ncall_command('load_manual', {str(folder)!r})" for folder in folders)
    site.python("from django.core.management import call_command" + loads)
    return site


def medians(sites: list[tuple[Site, str]], work: Callable[[Broker], str]) -> list[float]:
    """The sites take turns, so that a busy moment slows them all alike."""
    runs = [(Client(site.url), Broker(manual), list[float]()) for site, manual in sites]
    for _ in range(WARM_UP + REQUESTS):
        for client, broker, times in runs:
            times.append(client.milliseconds(work(broker)))
    return [statistics.median(times[WARM_UP:]) for _, _, times in runs]


def main() -> None:
    with tempfile.TemporaryDirectory() as name, ExitStack() as servers:
        scratch, bundled = Path(name), sorted(settings.RATEBOOK_FIXTURES.iterdir())
        copies = [copy_of(manual, f"{manual.name}-{n}", scratch) for manual in bundled for n in range(9)]
        long = copy_of(settings.RATEBOOK_FIXTURES / "intact-north", "long", scratch)
        lengthen(long / "tables" / "rate-groups.csv")
        sites = [
            (servers.enter_context(with_manuals(Site(scratch / f"home-{n}"), folders).serving()), manual)
            for n, (folders, manual) in enumerate([([], "intact-north"), (copies, "intact-north"), ([long], "long")])
        ]
        measured = {label: medians(sites, work) for label, work in WORK.items()}
    floor = measured.pop("/healthz")[0]
    report("/healthz", f"{floor:.2f} ms")
    for label, (plain, *grown) in measured.items():
        most = 5 if label == "Calculator update" else 15
        met = plain / floor <= most and plain < 30
        report(label, f"{plain:.1f} ms, {plain / floor:.1f} × /healthz", f"{most} ×, under 30 ms", met)
        for case, taken in zip(["ten times the manuals", f"{LONG_TABLE:,} rate group rows"], grown, strict=True):
            report(f"  with {case}", f"{taken:.1f} ms, {taken / plain:.1f} × that", "2 ×", taken / plain <= 2)
