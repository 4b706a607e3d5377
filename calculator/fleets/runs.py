"""Starts a fleet's run, and sees that some server is working on it."""

import hashlib
import uuid
import zlib
from datetime import timedelta

from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone

from calculator.fleets.worker import price_fleet
from calculator.models import FleetFile, FleetRun
from calculator.quotes.quoter import Quoter
from calculator.risk_files import read_risks
from calculator.risk_files.pricing import plans_of
from cells.spellings import printable
from manual.editions import sees_drafts
from manual.jobs import Job, ask

MAX_FLEET_ROWS = 100_000
PRICED_AT_ONCE = 300  # rows; a longer file is priced by a job
RUN_SECONDS = 1800
SILENCE = timedelta(seconds=45)  # then the worker is taken for dead
ATTEMPTS = 3


def start(request: HttpRequest, once: uuid.UUID, quoter: Quoter, name: str, data: bytes) -> FleetRun:
    """Raises SheetError for a file that cannot be read, before anything is stored."""
    name = printable(name)[-200:]
    size = read_risks(data, plans_of(quoter), name=name, max_rows=MAX_FLEET_ROWS).size
    edition, packed = quoter.edition.slug * quoter.named, zlib.compress(data, 1)
    once = uuid.uuid5(once, hashlib.sha256(data).hexdigest())
    with transaction.atomic():
        run, new = FleetRun.begin(
            request, once, manual=quoter.visible.manual, plan=quoter.slug, edition=edition, file_name=name, size=size
        )
        if new:
            FleetFile.objects.create(run=run, kind="upload", data=packed)
    return run


def advance(request: HttpRequest, run: FleetRun) -> None:
    """Starts the work on this server, unless it is over or a worker anywhere has been heard from lately."""
    if run.summary is not None or run.failure or (run.heard_at and timezone.now() - run.heard_at < SILENCE):
        return
    arguments = {"key": str(run.pk), "attempt": run.attempt, "drafts": sees_drafts(request.user)}
    if run.attempt >= ATTEMPTS:
        run.failure = "The run kept stopping before it finished. Split the file, and upload the parts."
    elif run.size <= PRICED_AT_ONCE:
        price_fleet(lambda share, doing: None, str(run.pk), run.attempt, sees_drafts(request.user))
        run.refresh_from_db()
    else:
        state = ask(Job(price_fleet, arguments, RUN_SECONDS))
        if state.name == "failed":
            run.failure = state.message
        elif state.name == "done":
            run.refresh_from_db()
        else:
            run.percent, run.doing = 0, state.message
