"""500 signed-in brokers, each acting every 3 s, while a manual prints and a fleet runs, beside release 0.1.0."""

import random
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException
from pathlib import Path
from typing import NamedTuple
from urllib.request import Request

from benchmarks.client import Broker, Client
from benchmarks.crowd import MANUAL, WORK
from benchmarks.first_release import first_release
from benchmarks.reporting import report
from tests.ratebook.visitors import Visitor
from tests.sites import Site

BROKERS, PAUSE, SECONDS, FLEET_ROWS = 500, 3, 60, 40_000
SIGN_IN = f"""
from django.contrib.auth.models import User
from django.test import Client
for number in range({BROKERS}):
    client = Client()
    client.force_login(User.objects.create_user(f"broker-{{number}}"))
    print(client.cookies["sessionid"].value)
"""
FLEET = "rating_class,driving_record,liability_limit\n" + "35,5,1000000\n" * FLEET_ROWS


class Load(NamedTuple):
    times: list[float]
    errors: int
    jobs_ran: bool  # both were under way, by their progress pages

    @property
    def slow(self) -> float:
        return statistics.quantiles(self.times, n=20)[-1]

    def __str__(self) -> str:
        return f"{statistics.median(self.times):.0f} ms, {self.slow:.0f} ms, {self.errors}"


def act(url: str, session: str, number: int, start: float) -> tuple[list[float], int]:
    """Each time counts from when the broker meant to act, so that a slow answer cannot thin out the load."""
    client, broker, chance = Client(url, session), Broker(MANUAL, number), random.Random(number)
    times, errors, first = [], 0, start + chance.uniform(0, PAUSE)
    for turn in range(SECONDS // PAUSE):
        due = first + turn * PAUSE
        time.sleep(max(0, due - time.monotonic()))
        try:
            client.milliseconds(chance.choice(WORK)(broker))
            times.append((time.monotonic() - due) * 1000)
        except (OSError, HTTPException):
            errors += 1
            client.connection.close()
    return times, errors


def measure(site: Site) -> Load:
    site.run("setup")
    sessions, watcher = site.python(SIGN_IN).split(), Visitor()
    with site.serving(), ThreadPoolExecutor(BROKERS) as pool:
        root = f"{site.url}/manuals/{MANUAL}/"
        if b"/logout/" not in watcher.get(Request(root, headers={"Cookie": f"sessionid={sessions[0]}"})):
            raise RuntimeError("The brokers must be signed in.")
        jobs = [watcher.upload(f"{root}calculators/commercial/fleet/", FLEET), f"{root}manual.pdf"]
        start = time.monotonic() + 2
        brokers = [pool.submit(act, site.url, session, number, start) for number, session in enumerate(sessions)]
        pages: list[set[bytes]] = [set() for _ in jobs]
        while time.monotonic() < start + SECONDS:
            for job, seen in zip(jobs, pages, strict=True):
                if not any(b"<progress" not in page for page in seen):
                    seen.add(watcher.get(job).partition(b"<main")[2])
            time.sleep(1)
        done = [broker.result() for broker in brokers]
        for job in jobs:
            while b"<progress" in watcher.get(job):
                time.sleep(1)
    jobs_ran = all(len(seen) > 1 for seen in pages)
    return Load([taken for times, _ in done for taken in times], sum(errors for _, errors in done), jobs_ran)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        now, first = measure(Site(Path(name) / "now")), measure(first_release(Path(name) / "first"))
    report("Both jobs made progress meanwhile", "yes" if now.jobs_ran else "no", "yes", now.jobs_ran)
    report("Requests", f"{len(now.times):,}")
    report("Errors", f"{now.errors}", "none", not now.errors)
    report("Half are answered within", f"{statistics.median(now.times):.0f} ms")
    report("95% are answered within", f"{now.slow:.0f} ms", "200 ms", now.slow <= 200)
    report("In release 0.1.0: half, 95%, errors", str(first))
