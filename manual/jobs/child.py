"""The process that takes one job from the queue and runs it, within its limits."""

import multiprocessing
import os
import resource
import shutil
import signal
import sys
import tempfile
import threading
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

import django
from django.core.management import call_command


def main(lane: str, scratch: str, to_worker: Connection) -> None:
    os.setpgid(0, 0)  # so that whatever the task starts can be stopped with it
    os.environ["TMPDIR"] = tempfile.tempdir = scratch
    threading.Thread(target=_end_with_worker, args=[scratch], daemon=True).start()
    _yield_to_pages(lane)
    django.setup()  # already done, where the process was forked
    from manual.jobs.running import MEMORY_LIMIT, job_progressed, job_started

    def tell_worker(signal: Any, sender: Any, **news: Any) -> None:
        to_worker.send(news)

    job_started.connect(tell_worker)
    job_progressed.connect(tell_worker)
    with suppress(ValueError, OSError):  # macOS has no such limit
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT, MEMORY_LIMIT))
    call_command("db_worker", queue_name=lane, batch=True, max_tasks=1, interval=0, startup_delay=False, verbosity=0)
    os._exit(0)  # free the place now, rather than after unwinding a large heap


def _yield_to_pages(lane: str) -> None:
    os.nice(10)
    if sys.platform == "linux" and lane != "short":
        with suppress(OSError):  # a sandbox may forbid it
            os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))  # a page that wakes takes the core at once


def _end_with_worker(scratch: str) -> None:
    """With its worker gone, nothing would hold the job to its time limit. Another worker will run it again."""
    worker = multiprocessing.parent_process()
    assert worker is not None
    worker.join()
    shutil.rmtree(scratch, ignore_errors=True)
    os.killpg(os.getpid(), signal.SIGKILL)
