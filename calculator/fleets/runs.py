"""Starts a fleet's run, and says how it stands."""

import hashlib
import uuid
import zlib

from django.db import transaction
from django.http import HttpRequest

from calculator.fleets.worker import price_fleet
from calculator.models import FleetFile, FleetRun
from calculator.quotes.quoter import Quoter
from calculator.risk_files import read_risks
from calculator.risk_files.pricing import plans_of
from cells.spellings import printable
from manual.access.rules import Access
from manual.jobs import Job, State, ask
from manual.jobs.job import Lane
from manual.jobs.pages import asker_of

MAX_FLEET_ROWS = 100_000
PRICED_AT_ONCE = 300  # rows; a longer file is priced by a job
SHORT_ROWS = 2000  # which take a few seconds
RUN_SECONDS = 1800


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
    advance(request, run)
    return run


def advance(request: HttpRequest, run: FleetRun) -> State:
    """Prices a short file now, and sees that a longer one is in the queue."""
    state = State("waiting")
    if run.summary is None and not run.failure:
        key, drafts = str(run.pk), Access(request.user).works_on(run.manual_id)
        if run.size <= PRICED_AT_ONCE:
            price_fleet(lambda share, doing: None, key, drafts)
        else:
            lane: Lane = "short" if run.size <= SHORT_ROWS else "long"
            state = ask(Job(price_fleet, {"key": key, "drafts": drafts}, RUN_SECONDS, lane), asker=asker_of(request))
        run.refresh_from_db()
    if run.failure:
        return State("failed", run.failure)
    return state if run.summary is None else State("done")
