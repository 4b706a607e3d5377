"""Times a `ratebook` command, and reads its peak memory."""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from tests.sites import Site

SAMPLE_SECONDS = 0.2
# A child's peak starts at its parent's size, so a small process stands between the benchmark and the command.
LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Usage(NamedTuple):
    seconds: float
    megabytes: float  # the peak of its largest process or, on Linux and if that is more, of all its processes


def usage_of(site: Site, *arguments: object) -> Usage:
    """The caller checks what the command made."""
    command = [sys.executable, "-c", LAUNCHER, *site.command, *map(str, arguments)]
    started, together = time.perf_counter(), 0.0
    with subprocess.Popen(command, env=site.env, stdout=subprocess.PIPE) as launcher:
        while True:
            try:
                largest = int(launcher.communicate(timeout=SAMPLE_SECONDS)[0])
                break
            except subprocess.TimeoutExpired:
                together = max(together, sum(map(_own_share, descendants(launcher.pid))))
    seconds = time.perf_counter() - started
    return Usage(seconds, max(together, largest / (2**20 if sys.platform == "darwin" else 2**10)))


def _own_share(pid: int) -> float:
    """In megabytes. Memory that processes share is divided among them."""
    with suppress(OSError, IndexError):
        return int(Path(f"/proc/{pid}/smaps_rollup").read_text().split("Pss:")[1].split()[0]) / 1024
    return 0


def children(pid: int) -> list[int]:
    with suppress(OSError):
        return [
            int(child) for task in Path(f"/proc/{pid}/task").glob("*/children") for child in task.read_text().split()
        ]
    return []


def descendants(pid: int) -> list[int]:
    return [each for child in children(pid) for each in (child, *descendants(child))]
