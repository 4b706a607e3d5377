"""Fifty brokers at once for a minute, with no pause between requests, while staff print and publish."""

import random
import re
import statistics
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from http.client import HTTPException
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, build_opener, urlopen

from django.conf import settings
from django.utils import timezone

from benchmarks.client import Broker, Client
from benchmarks.pages import copy_of, with_manuals
from benchmarks.reporting import report
from tests.sites import PASSWORD, Site

BROKERS, SECONDS, MANUAL = 50, 60, "intact-north"
PRINTED = "copy"  # the publish would outdate MANUAL's own PDF and start a second job
WORK = [Broker.search, Broker.class_lookup, Broker.rate_group_lookup, Broker.type_ahead, Broker.calculator_update]
START_DRAFT = f"""
from django.contrib.auth.models import User
from manual.actions.start_draft import start_draft
from manual.models import Edition
admin, source = User.objects.get(), Edition.objects.get(manual__slug={MANUAL!r})
admin.set_password({PASSWORD!r}); admin.save()
print(start_draft(admin, source.manual, "next", "Next edition", source).pk)
"""


class Publisher:
    """Fills in the admin's forms over HTTP, so that the publish competes with brokers inside the server."""

    def __init__(self, url: str) -> None:
        self.url, self.browser = url, build_opener(HTTPCookieProcessor())
        self.submit("/login/", self.read("/login/"), username="admin", password=PASSWORD)

    def read(self, path: str, form: bytes | None = None) -> str:
        with self.browser.open(self.url + path, form, timeout=120) as response:
            return response.read().decode()

    def submit(self, path: str, page: str, **answers: str) -> str:
        given = dict(re.findall(r'name="(csrfmiddlewaretoken|seen|heeded)" value="([^"]*)"', page))
        return self.read(path, urlencode(given | answers).encode())

    def publish(self, draft: str) -> None:
        path, today = f"/admin/manual/edition/{draft}/publish/", timezone.localdate().isoformat()
        page = self.submit(path, self.read(path), effective_date=today)
        if 'name="heeded"' in page:
            self.submit(path, page, effective_date=today)


def keep_asking(url: str, seed: int, until: float) -> tuple[list[float], list[str]]:
    client, broker, pick = Client(url), Broker(MANUAL, seed), random.Random(seed).choice
    times, errors = [], []
    while time.monotonic() < until:
        try:
            times.append(client.milliseconds(pick(WORK)(broker)))
        except (OSError, HTTPException) as error:
            errors.append(repr(error))
            client.connection.close()
    return times, errors


def print_manual(url: str) -> float:
    started = time.monotonic()
    while True:
        with urlopen(f"{url}/manuals/{PRINTED}/manual.pdf", timeout=120) as response:
            if response.read().startswith(b"%PDF"):
                return time.monotonic() - started
        time.sleep(1)


def main() -> None:
    with tempfile.TemporaryDirectory() as name, ExitStack() as running:
        copy = copy_of(settings.RATEBOOK_FIXTURES / MANUAL, PRINTED, Path(name))
        site = running.enter_context(with_manuals(Site(Path(name) / "home"), [copy]).serving())
        pool = running.enter_context(ThreadPoolExecutor(BROKERS + 1))
        draft, publisher = site.python(START_DRAFT).strip(), Publisher(site.url)
        until = time.monotonic() + SECONDS
        brokers = [pool.submit(keep_asking, site.url, seed, until) for seed in range(BROKERS)]
        printing = pool.submit(print_manual, site.url)
        time.sleep(SECONDS / 6)
        publisher.publish(draft)
        with urlopen(f"{site.url}/manuals/{MANUAL}/") as response:
            in_force = b"Next edition, effective" in response.read() and time.monotonic() < until
        times = [taken for broker in brokers for taken in broker.result()[0]]
        errors = Counter(error for broker in brokers for error in broker.result()[1])
        report("The whole manual printed in", f"{printing.result():.0f} s")
    report("The edition came into force meanwhile", "yes" if in_force else "no", "yes", in_force)
    report("Requests", f"{len(times):,}, {len(times) / SECONDS:.0f} a second")
    report("Errors", f"{errors.total()}", "none", not errors)
    for error, count in errors.most_common(3):
        report(f"  {error}", f"{count}")
    slow = statistics.quantiles(times, n=20)[-1]
    report("Half are answered within", f"{statistics.median(times):.0f} ms")
    report("95% are answered within", f"{slow:.0f} ms", "300 ms", slow < 300)
