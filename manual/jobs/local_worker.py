"""Keeps one worker running beside the servers of a data folder, so that a small site has nothing else to start."""

import fcntl
import os
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from django.conf import settings

STOP_SECONDS = 10


def start() -> subprocess.Popen[bytes] | None:
    """Does nothing if one is running. The worker inherits the lock, and the system frees it however that ends."""
    if not settings.RATEBOOK_WORKER:
        return None
    home = Path(settings.RATEBOOK_HOME)
    with (home / "worker.lock").open("a") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return None
        command = [sys.executable, "-P", "-m", "ratebook", "worker", "--beside", str(os.getpid()), str(lock.fileno())]
        env = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "RATEBOOK_HOME": str(home)}
        # Not a session of its own: Linux shares the cores out among sessions first, whatever a job's priority.
        return subprocess.Popen(command, env=env, stdin=subprocess.DEVNULL, pass_fds=[lock.fileno()], process_group=0)


def stop(worker: subprocess.Popen[bytes] | None) -> None:
    """It hands its jobs back to the queue first."""
    if worker:
        worker.terminate()
        with suppress(subprocess.TimeoutExpired):
            worker.wait(STOP_SECONDS)


def while_server_lives(server: int, lock: int) -> Callable[[], bool]:
    """For the worker itself. Once its server has gone it makes way for the next one's worker."""

    def is_wanted() -> bool:
        if os.getppid() == server:
            return True
        fcntl.flock(lock, fcntl.LOCK_UN)
        return False

    return is_wanted
