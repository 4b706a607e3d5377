"""Times a `ratebook` command, and reads its peak memory."""

import subprocess
import sys
import time
from typing import NamedTuple

from tests.sites import Site

# A child's peak starts at its parent's size, so a small process stands between the benchmark and the command.
LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Usage(NamedTuple):
    seconds: float
    megabytes: float  # of its largest process


def usage_of(site: Site, *arguments: object) -> Usage:
    """The caller checks what the command made."""
    command = [sys.executable, "-c", LAUNCHER, *site.command, *map(str, arguments)]
    started = time.perf_counter()
    peak = int(subprocess.run(command, env=site.env, capture_output=True, check=True).stdout)
    return Usage(time.perf_counter() - started, peak / (2**20 if sys.platform == "darwin" else 2**10))
