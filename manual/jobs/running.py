"""Calls one job's task, and stores how it ended."""

import json
import logging
import time

from django.dispatch import Signal
from django.utils import timezone
from django.utils.module_loading import import_string

from cells.spellings import printable
from manual.jobs.job import JobFailed
from manual.jobs.models import JobRun

MEMORY_LIMIT = 2 * 2**30
PROGRESS_SECONDS = 0.25

# The worker stores progress, since a task may be inside a transaction that nobody else can see.
job_started = Signal()  # ticket, seconds
job_progressed = Signal()  # percent, message


def perform(key: str, ticket: str) -> None:
    ours = JobRun.objects.filter(pk=key, ticket=ticket)
    if not ours.filter(state="waiting").update(state="running", message="Starting", heard_at=timezone.now()):
        return
    order = json.loads(ours.get().order)
    job_started.send(None, ticket=ticket, seconds=order["seconds"])
    next_report = 0.0

    def progress(share: float, doing: str) -> None:
        nonlocal next_report
        if time.monotonic() >= next_report:
            next_report = time.monotonic() + PROGRESS_SECONDS
            job_progressed.send(None, percent=max(0, min(int(share * 100), 99)), message=printable(doing))

    try:
        result = import_string(order["task"])(progress, **order["arguments"])
    except JobFailed as error:
        fail(ticket, str(error))
    except MemoryError:
        fail(ticket, f"The job needs more than its {MEMORY_LIMIT // 2**30} GB of memory. Ask for less at a time.")
    except Exception:
        logging.getLogger("manual.jobs").exception("The job %s failed.", order["task"])
        fail(ticket, "The job met an unexpected fault. The server's log has the details.")
    else:
        ours.update(state="done", order="", result=result, size=len(result), heard_at=timezone.now())


def fail(ticket: str, message: str) -> None:
    storable = message.replace("\0", " ").encode(errors="replace").decode()
    running = JobRun.objects.filter(ticket=ticket, state="running")
    running.update(state="failed", order="", message=storable, heard_at=timezone.now())
