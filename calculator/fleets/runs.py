"""Starts a fleet's run, and says how it stands."""

import hashlib
import uuid
import zlib
from dataclasses import asdict

from django.db import transaction
from django.db.models import F
from django.http import HttpRequest

from calculator.fleets.review import needs_review, survey
from calculator.fleets.worker import price_fleet
from calculator.models import FleetFile, FleetRun, RememberedColumns
from calculator.quotes.quoter import Quoter
from calculator.risk_files import Instructions, read_risks
from calculator.risk_files.pricing import plans_of
from cells.sheets import SheetError
from cells.spellings import printable
from manual.access.rules import Access
from manual.jobs import Job, State, ask
from manual.jobs.job import Lane
from manual.jobs.pages import asker_of

MAX_FLEET_ROWS = 100_000
PRICED_AT_ONCE = 300  # rows; a longer file is priced by a job
SHORT_ROWS = 2000  # which take a few seconds
RUN_SECONDS = 1800
REMEMBERED_COLUMNS = 300


def start(request: HttpRequest, once: uuid.UUID, quoter: Quoter, name: str, data: bytes) -> FleetRun:
    """Raises SheetError for a file that cannot be read, before anything is stored."""
    name = printable(name)[-200:]
    plans, instructions = plans_of(quoter), Instructions(_remembered(request, quoter))
    try:
        risks = read_risks(data, plans, name=name, max_rows=MAX_FLEET_ROWS, instructions=instructions)
    except SheetError:
        if not instructions.columns:
            raise
        instructions = Instructions()  # what fitted another file need not fit this one
        risks = read_risks(data, plans, name=name, max_rows=MAX_FLEET_ROWS)
    fields = {
        "manual": quoter.visible.manual,
        "plan": quoter.slug,
        "edition": quoter.edition.slug if quoter.named else "",
        "file_name": name,
        "size": risks.size,
        "instructions": asdict(instructions),
        "awaits_review": needs_review(risks, survey(risks, quoter)),
    }
    packed, once = zlib.compress(data, 1), uuid.uuid5(once, hashlib.sha256(data).hexdigest())
    with transaction.atomic():
        run, new = FleetRun.begin(request, once, **fields)
        if new:
            FleetFile.objects.create(run=run, kind="upload", data=packed)
    if not run.awaits_review or run.size <= PRICED_AT_ONCE:
        advance(request, run)
    return run


def _remembered(request: HttpRequest, quoter: Quoter) -> dict[str, str]:
    kept = RememberedColumns.held(request).filter(manual=quoter.visible.manual, plan=quoter.slug).first()
    return kept.columns if kept else {}


@transaction.atomic
def instruct(request: HttpRequest, run: FleetRun, quoter: Quoter, instructions: Instructions, *, done: bool) -> None:
    """Drops the results so far, and remembers the columns for this broker's next file."""
    FleetRun.objects.filter(pk=run.pk).update(
        instructions=asdict(instructions),
        awaits_review=not done,
        revision=F("revision") + 1,
        attempt=F("attempt") + 1,
        summary=None,
        failure="",
    )
    run.files.exclude(kind="upload").delete()
    run.refresh_from_db()
    earlier = {
        title: choice for title, choice in _remembered(request, quoter).items() if title not in instructions.columns
    }
    newest = list((earlier | instructions.columns).items())[-REMEMBERED_COLUMNS:]
    RememberedColumns.held(request).filter(manual=run.manual, plan=run.plan).delete()
    RememberedColumns.begin(request, uuid.uuid4(), manual=run.manual, plan=run.plan, columns=dict(newest))


def advance(request: HttpRequest, run: FleetRun) -> State:
    """Prices a short file now, and sees that a longer one is in the queue."""
    state = State("waiting")
    if run.summary is None and not run.failure:
        key, drafts = str(run.pk), Access(request.user).works_on(run.manual_id)
        if run.size <= PRICED_AT_ONCE:
            price_fleet(lambda share, doing: None, key, drafts, run.revision)
        else:
            lane: Lane = "short" if run.size <= SHORT_ROWS else "long"
            job = Job(price_fleet, {"key": key, "drafts": drafts, "revision": run.revision}, RUN_SECONDS, lane)
            state = ask(job, asker=asker_of(request))
        run.refresh_from_db()
    if run.failure:
        return State("failed", run.failure)
    return state if run.summary is None else State("done")
