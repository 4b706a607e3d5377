"""`ratebook quote` on a CSV of varied vehicles, from its start to its last result."""

import csv
import io
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from django.core.management import call_command

from benchmarks.reporting import report
from calculator.quotes.quoter import Quoter
from manual.editions import visible_manual

MANUAL, PLAN = "intact-north", "commercial"
ROWS, MANY_ROWS = 10_000, 100_000
SECONDS, MEGABYTES, TIMES = 15, 300, 11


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


def run(folder: Path, rows: int) -> tuple[float, float, Counter[str]]:
    """Seconds, peak megabytes, and how many results have each status."""
    write_fleet(folder / "fleet.csv", rows)
    command = [sys.executable, "-m", "ratebook", "quote", MANUAL, PLAN, str(folder / "fleet.csv"), "--json"]
    with (folder / "results.jsonl").open("w+") as results:
        started = time.perf_counter()
        child = subprocess.Popen(command, stdout=results, stderr=subprocess.DEVNULL)
        usage = os.wait4(child.pid, 0)[2]
        seconds = time.perf_counter() - started
        results.seek(0)
        statuses = Counter(json.loads(line)["status"] for line in results)
    return seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), statuses


def main() -> None:
    call_command("setup", stdout=io.StringIO())
    with tempfile.TemporaryDirectory() as folder:
        seconds, megabytes, statuses = run(Path(folder), ROWS)
        priced = statuses["ok"] + statuses["refer"]
        sound = statuses.total() == ROWS and priced > ROWS / 2
        report("Results, priced or referred", f"{priced:,} of {statuses.total():,}", f"most of {ROWS:,}", sound)
        report(f"{ROWS:,} vehicles", f"{seconds:.1f} s", f"{SECONDS} s or less", seconds <= SECONDS)
        report(f"{ROWS:,} vehicles, peak memory", f"{megabytes:.0f} MB", f"under {MEGABYTES} MB", megabytes < MEGABYTES)
        longer, megabytes, statuses = run(Path(folder), MANY_ROWS)
    met = longer <= TIMES * seconds and statuses.total() == MANY_ROWS
    report(f"{MANY_ROWS:,} vehicles", f"{longer:.1f} s, {longer / seconds:.1f} times", f"{TIMES} times or less", met)
    report(f"{MANY_ROWS:,} vehicles, peak memory", f"{megabytes:.0f} MB")
