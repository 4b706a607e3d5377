"""Starts jobs and says how they stand.

A running child holds the lock on a slot file that names its job. The system frees the lock however the child
ends, so no record can outlive a killed child or server. Nothing queues: whoever waits asks again.
"""

import fcntl
import json
import logging
import os
import subprocess
import sys
import threading
from contextlib import ExitStack
from typing import IO

from django.conf import settings

from manual.jobs.job import Job, State
from manual.jobs.store import JobFiles, jobs_folder, read, write

JOBS_AT_ONCE = 2
STOPPED = "The job was stopped before it finished. The server may have restarted or run short of memory."
logger = logging.getLogger(__name__)


def ask(job: Job, *, retry: bool = False) -> State:
    """How the job stands, after starting it if it needs that and a slot is free. It never waits for the job."""
    try:
        files = JobFiles(jobs_folder(), job.key)
        if (result := files.use_result()) is not None:
            return State("done", percent=100, result=result)
        return _ask_in_turn(job, files, retry)
    except OSError as error:
        logger.exception("A job could not start.")
        return State("failed", f"The server could not start the job: {error.strerror}.")


def _ask_in_turn(job: Job, files: JobFiles, retry: bool) -> State:
    with (files.folder / "turn.lock").open("a") as turn, ExitStack() as slots:
        fcntl.flock(turn, fcntl.LOCK_EX)
        free = None
        for number in range(JOBS_AT_ONCE):
            path = files.folder / f"slot-{number}.lock"
            slot = slots.enter_context(path.open("a"))
            if _take(slot):
                free = slot
            elif path.read_text() == job.key:
                return _outcome(files) or _progress(files)
        if files.order.exists():
            files.fail(STOPPED)
        if retry:
            files.failure.unlink(missing_ok=True)
        if outcome := _outcome(files):
            return outcome
        if free is None:
            return State("waiting", "Waiting for other jobs to finish")
        free.truncate(0)
        free.write(job.key)
        free.flush()
        write(files.order, job.order)
        launch(files, free)
        return _outcome(files) or State("running", "Starting")


def _outcome(files: JobFiles) -> State | None:
    if (result := files.use_result()) is not None:
        return State("done", percent=100, result=result)
    failure = files.recent_failure()
    return State("failed", failure) if failure else None


def _progress(files: JobFiles) -> State:
    reported = read(files.progress)
    if not reported:
        return State("running", "Starting")
    doing, percent = json.loads(reported)
    return State("running", doing, percent)


def _take(slot: IO[str]) -> bool:
    try:
        fcntl.flock(slot, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def launch(files: JobFiles, slot: IO[str]) -> None:
    """The child inherits the slot's lock."""
    command = [sys.executable, "-P", "-m", "manual.jobs.child", str(files.folder), files.key]
    env = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "RATEBOOK_HOME": str(settings.RATEBOOK_HOME)}
    child = subprocess.Popen(command, env=env, stdin=subprocess.DEVNULL, pass_fds=[slot.fileno()])
    threading.Thread(target=child.wait, daemon=True).start()  # so that it leaves no zombie
