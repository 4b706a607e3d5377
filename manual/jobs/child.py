"""Runs one job. It keeps its own limits, since the server that started it may be gone."""

import faulthandler
import json
import logging
import os
import resource
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path

import django
from django.utils.module_loading import import_string

from manual.jobs.job import JobFailed
from manual.jobs.store import JobFiles, prune, write

MEMORY_LIMIT = 2 * 2**30
PROGRESS_SECONDS = 0.25
GRACE_SECONDS = 10


def perform(files: JobFiles) -> None:
    order = json.loads(files.order.read_bytes())
    next_report = 0.0

    def progress(share: float, doing: str) -> None:
        nonlocal next_report
        if time.monotonic() >= next_report:
            next_report = time.monotonic() + PROGRESS_SECONDS
            write(files.progress, json.dumps([doing, min(int(share * 100), 99)]).encode())

    try:
        files.finish(files.result, import_string(order["task"])(progress, **order["arguments"]))
    except JobFailed as error:
        files.fail(str(error))
    except MemoryError:
        files.fail(f"The job needs more than its {MEMORY_LIMIT // 2**30} GB of memory. Ask for less at a time.")
    except Exception:
        logging.getLogger("manual.jobs").exception("The job %s failed.", order["task"])
        files.fail("The job met an unexpected fault. The server's log has the details.")
    prune(files.folder)


def main(files: JobFiles) -> None:
    seconds = json.loads(files.order.read_bytes())["seconds"]

    def give_up(*_: object) -> None:
        files.fail(f"The job was stopped at its time limit of {seconds} seconds. Try again, or ask for less at a time.")
        os._exit(1)

    signal.signal(signal.SIGALRM, give_up)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.alarm(seconds)
    faulthandler.dump_traceback_later(seconds + GRACE_SECONDS, exit=True)  # C code does not heed the alarm
    os.nice(10)  # pages come first
    with suppress(ValueError, OSError):  # macOS has no such limit
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT, MEMORY_LIMIT))
    django.setup()
    perform(files)


if __name__ == "__main__":
    main(JobFiles(Path(sys.argv[1]), sys.argv[2]))
    os._exit(0)  # free the slot now, rather than after unwinding a large heap
