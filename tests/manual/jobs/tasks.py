"""Tasks for real child processes to run."""

import os
import tempfile
import time
from pathlib import Path

from manual.jobs import JobFailed


def held(progress, folder, name):
    """Notes its process id, then runs until the test lets it go."""
    with Path(folder, name).open("a") as runs:
        runs.write(f"{os.getpid()}\n")
    progress(0.4, "Holding")
    while not Path(folder, "go").exists():
        time.sleep(0.02)
    return name.encode()


def needs(progress, path):
    if not Path(path).exists():
        raise JobFailed("The <file> is missing.")
    return str(1 // len(Path(path).read_text())).encode()


def echo(progress, name):
    return name.encode()


def litter(progress):
    return tempfile.mkdtemp().encode()


def hoard(progress):
    return bytes(3 * 2**30)
