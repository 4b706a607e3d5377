"""Two servers and a separate worker on one PostgreSQL, while an invited broker works and processes are killed."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.error import HTTPError

import pytest
from django.contrib.auth.models import User

from manual.access.models import Readership
from manual.brokerages.models import Brokerage
from manual.folders.load import load_folder
from manual.folders.read import read_folder
from manual.models import Manual
from tests.ratebook.inside import inside
from tests.ratebook.visitors import Visitor
from tests.sites import PASSWORD

ROWS = 10_000


def open_one_manual_to_a_brokerage():
    load_folder(read_folder(Path("fixtures/qpf6")))
    ours, theirs = (Brokerage.objects.create(name=name) for name in ("Ours", "Theirs"))
    ours.memberships.create(user=User.objects.create_user("boss", password=PASSWORD), is_manager=True)
    for slug, brokerage in (("prairie-farm", ours), ("qpf6", theirs)):
        manual = Manual.objects.get(slug=slug)
        Readership.objects.update_or_create(manual=manual, defaults={"open_to": "brokerages"})[0].brokerages.set(
            [brokerage]
        )


def kill_with_children(pid):
    """As when its host fails."""
    children = [child for task in Path(f"/proc/{pid}/task").glob("*/children") for child in task.read_text().split()]
    with suppress(ProcessLookupError):
        os.kill(pid, signal.SIGKILL)
    for child in children:
        kill_with_children(int(child))


@contextmanager
def working(site):
    with subprocess.Popen([*site.command, "worker"], env=site.env, stdout=subprocess.DEVNULL) as worker:
        try:
            yield worker
        finally:
            worker.terminate()


def wait_until(is_so):
    deadline = time.monotonic() + 300
    while not is_so():
        assert time.monotonic() < deadline
        time.sleep(0.1)


@pytest.mark.skipif(sys.platform != "linux", reason="It finds a server's processes in /proc.")
def test_an_invited_brokers_fleet_outlives_the_worker_and_a_server(postgresql, sites, small):
    inside(small, open_one_manual_to_a_brokerage)
    first, second, boss, broker = small, sites.beside(small), Visitor(), Visitor()
    for site in (first, second):
        site.env |= {"RATEBOOK_WORKER": "false", "RATEBOOK_PRINT_AHEAD": "false"}
    with first.serving("--workers", "1"), second.serving("--workers", "1"):
        boss.submit(f"{first.url}/login/", username="boss", password=PASSWORD)
        invited = boss.submit(f"{first.url}/brokerage/", email="new@example.com").decode()
        link = second.url + re.search(r'(/login/invitation/[^"]*)"', invited)[1]
        broker.submit(link, first_name="New", last_name="Broker", password1=PASSWORD, password2=PASSWORD)
        home = broker.submit(f"{first.url}/login/", username="new@example.com", password=PASSWORD)
        assert b"/manuals/prairie-farm/" in home and b"qpf6" not in home
        with pytest.raises(HTTPError, match="404"):
            broker.get(f"{second.url}/manuals/qpf6/")

        rows = "use,limit\n" + "Grain truck,1000000\n" * ROWS
        fleet = broker.upload(f"{first.url}/manuals/prairie-farm/calculators/truck/fleet/", rows)
        with working(second) as worker:
            wait_until(lambda: re.search(rb'<progress[^>]*value="[1-9]', broker.get(fleet)))
            kill_with_children(worker.pid)
        kill_with_children(first.pid)
        fleet = fleet.replace(first.url, second.url)
        assert b"<progress" in broker.get(fleet)
        with working(second):
            wait_until(lambda: b"<progress" not in broker.get(fleet))
            wait_until(lambda: b"<progress" not in broker.get(f"{fleet}results.csv"))
            results = broker.get(f"{fleet}results.csv").decode().splitlines()
    assert sum("Grain truck" in line and ",206" in line for line in results) == ROWS
