"""`ratebook quote` on a CSV of varied vehicles, from its start to its results file, beside release 0.1.0."""

import csv
import io
import random
import tempfile
from pathlib import Path

from django.core.management import call_command

from benchmarks.commands import Usage, usage_of
from benchmarks.first_release import first_release
from benchmarks.reporting import report
from calculator.quotes.quoter import Quoter
from manual.editions import visible_manual
from tests.sites import Site

MANUAL, PLAN = "intact-north", "commercial"
ROWS, MANY_ROWS, ROUNDS = 10_000, 100_000, 3


def write_fleet(path: Path, rows: int) -> None:
    """Every use, model and record of the manual, with covers, endorsements and histories mixed at random."""
    inputs, draw = Quoter(visible_manual(MANUAL, drafts=False), PLAN).plan.inputs, random.Random(1)
    options = {name: list(inputs[name].choices) for name in ("use", "driving_record")} | {
        "vehicle": [*inputs["vehicle"].choices, *[""] * 200],
        "model_year": range(2008, 2026),
        "list_price": range(20_000, 140_000, 50),
        "liability_limit": ["$1,000,000", "1000000", "500000"],
        "collision_deductible": ["", 500, 1000, 2000],
        "comprehensive_deductible": ["", 250, 500, 1000],
        "term_months": [12, 12, 12, 6],
        "accidents": [0] * 9 + [1],
        "minor_convictions": [0] * 7 + [1, 2, 3],
        "sef44": ["yes", "no", ""],
        "effective_date": [f"2026-{month:02}-{day:02}" for month in range(1, 13) for day in range(1, 29)],
    }
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["Unit number", *options])
        writer.writerows([f"T-{row}", *map(draw.choice, options.values())] for row in range(rows))


def price_file(site: Site, fleet: Path, rows: int) -> Usage:
    results = fleet.with_name("results.csv")
    results.unlink(missing_ok=True)
    usage = usage_of(site, "quote", MANUAL, PLAN, fleet, "--output", results)
    with results.open(encoding="utf-8-sig") as file:
        statuses = [row["Result: status"] for row in csv.DictReader(file)]
    if len(statuses) != rows or statuses.count("ok") + statuses.count("refer") < rows / 2:
        raise RuntimeError("Every row must have a result, and most must be priced or referred.")
    return usage


def main() -> None:
    call_command("setup", stdout=io.StringIO())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sites, fleet = [Site(folder / "now"), first_release(folder / "first")], folder / "fleet.csv"
        for site in sites:
            site.run("setup")
        write_fleet(fleet, ROWS)
        rounds = [[price_file(site, fleet, ROWS) for site in sites] for _ in range(ROUNDS)]
        now, first = map(min, zip(*rounds, strict=True))
        write_fleet(fleet, MANY_ROWS)
        many = price_file(sites[0], fleet, MANY_ROWS)
    report(f"{ROWS:,} vehicles", f"{now.seconds:.1f} s, {now.megabytes:.0f} MB")
    report("  in release 0.1.0", f"{first.seconds:.1f} s, {first.megabytes:.0f} MB")
    faster, memory = first.seconds / now.seconds, now.megabytes / first.megabytes
    report("  times as fast", f"{faster:.1f}", "3 or more", faster >= 3)
    report("  share of its memory", f"{memory:.2f}", "1 or less", memory <= 1)
    longer = many.seconds / now.seconds
    report(f"{MANY_ROWS:,} vehicles", f"{many.seconds:.1f} s, {longer:.1f} times", "11 times or less", longer <= 11)
    report("  peak memory", f"{many.megabytes:.0f} MB")
