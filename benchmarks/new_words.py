"""A search for a word that the server has not met, with 5 manuals and with 50, beside release 0.1.0."""

import random
import re
import statistics
import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from django.conf import settings

from benchmarks.client import Client
from benchmarks.first_release import first_release, source
from benchmarks.pages import copy_of, with_manuals
from benchmarks.reporting import report
from tests.sites import Site

WARM_UP, WORDS = 60, 400


def unmet_words() -> list[str]:
    text = " ".join(path.read_text() for path in settings.RATEBOOK_FIXTURES.glob("*/sections/*.md"))
    return random.Random(1).sample(sorted(set(re.findall(r"\b[a-z]{5,}\b", text))), WARM_UP + WORDS)


def medians(new_site: Callable[[Path], Site], fixtures: Path) -> list[float]:
    """With 5 manuals and with 50. The two take turns, so that a busy moment slows them alike."""
    with tempfile.TemporaryDirectory() as name, ExitStack() as servers:
        scratch = Path(name)
        copies = [copy_of(manual, f"{manual.name}-{n}", scratch) for manual in fixtures.iterdir() for n in range(9)]
        sites = [with_manuals(new_site(scratch / "few"), []), with_manuals(new_site(scratch / "many"), copies)]
        clients = [Client(servers.enter_context(site.serving("--workers", "1")).url) for site in sites]
        times = [[client.milliseconds(f"/search/?q={word}") for client in clients] for word in unmet_words()]
    return [statistics.median(column) for column in zip(*times[WARM_UP:], strict=True)]


def main() -> None:
    few, many = medians(Site, settings.RATEBOOK_FIXTURES)
    report("With 5 manuals, and with 50", f"{few:.1f} ms, {many:.1f} ms")
    report("  times as long", f"{many / few:.2f}", "1.5 or less", many / few <= 1.5)
    few, many = medians(first_release, source() / "fixtures")
    report("In release 0.1.0", f"{few:.1f} ms, {many:.1f} ms")
    report("  times as long", f"{many / few:.2f}")
