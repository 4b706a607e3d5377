"""Prices an uploaded fleet. Its results go to the database, so every server can show them."""

import io
import tempfile
import time
import zlib
from typing import Any

from django.db import transaction
from django.db.models import F

from calculator.engine import PlanError
from calculator.models import FleetFile, FleetRow, FleetRun
from calculator.quotes.policies import quote_policy, takes_vehicles
from calculator.quotes.quoter import Quote, Quoter
from calculator.quotes.record import heading_of, record_of
from calculator.quotes.schedule import MAX_VEHICLES, vehicle
from calculator.quotes.summary import FINDING_WORDS, Summary
from calculator.risk_files import Instructions, RiskFile, RiskRow, read_risks
from calculator.risk_files.pricing import plans_of, quote_row
from calculator.risk_files.reading import flattened
from calculator.risk_files.results import Results, cells_of
from cells.sheets import SheetError
from cells.spellings import printable
from manual.editions import NotFound, visible_manual
from manual.jobs import Progress

REPORT_SECONDS = 0.5
NO_POLICY = "the rules for a whole policy were not applied."
STAGES = {"csv": (60, 5), "xlsx": (65, 34)}  # where each starts on the progress bar, and its share


class Superseded(Exception):
    """The run was deleted, or another worker has taken it over."""


def risks_of(run: FleetRun, quoter: Quoter, instructions: Instructions) -> RiskFile:
    """Raises SheetError."""
    data = zlib.decompress(run.files.get(kind="upload").data)
    return read_risks(data, plans_of(quoter), name=run.file_name, instructions=instructions)


def price_fleet(progress: Progress, key: str, drafts: bool, revision: int = 0) -> bytes:
    """Its result is empty: a broker's fleet is stored with its run, and goes when that does."""
    unfinished = FleetRun.objects.filter(pk=key, summary__isnull=True, revision=revision)
    attempt = unfinished.values_list("attempt", flat=True).first()
    if attempt is None or not unfinished.filter(attempt=attempt).update(attempt=attempt + 1):
        return b""
    claim = FleetRun.objects.filter(pk=key, attempt=attempt + 1)
    progress(0, "Reading the file")
    try:
        FleetPricer(claim, progress).work(drafts)
    except (SheetError, PlanError, NotFound) as error:
        claim.update(failure=printable(str(error)))
    except (Superseded, FleetRun.DoesNotExist, FleetFile.DoesNotExist):
        pass
    return b""


class FleetPricer:
    def __init__(self, claim: Any, progress: Progress) -> None:
        self.progress = progress
        self.claim, self.run = claim, claim.get()
        self.rows: list[FleetRow] = []
        self.next_report = 0.0

    def work(self, drafts: bool) -> None:
        run = self.run
        run.rows.all().delete()  # an earlier attempt's
        quoter = Quoter(visible_manual(run.manual.slug, drafts=drafts), run.plan, run.edition)
        risks = risks_of(run, quoter, Instructions(**run.instructions))
        first: list[RiskRow] = []
        with tempfile.TemporaryFile() as spool:
            results = Results(risks, quoter.plan, spool)
            for done, row in enumerate(risks):
                quote = quote_row(quoter, row)
                results.add(cells_of(row, quote))
                status, total = quote.result.status, quote.result.total
                self.rows.append(
                    FleetRow(
                        run=run,
                        number=row.number,
                        status=status,
                        total=float(total) if total is not None else None,
                        shown=_shown(row, quote),
                    )
                )
                if done <= MAX_VEHICLES:
                    first.append(row)
                self.report(60 * done // risks.size, f"Priced {done:,} of {risks.size:,} rows")
            files = [FleetFile(run=run, kind=kind, data=self.written(results, kind)) for kind in STAGES]
        summary = _summary(risks, results) | _as_policy(quoter, first)
        with transaction.atomic():
            self.store(summary=summary)
            run.files.exclude(kind="upload").delete()
            FleetFile.objects.bulk_create(files)

    def written(self, results: Results, kind: str) -> bytes:
        (start, share), out = STAGES[kind], io.BytesIO()
        results.write(out, kind, lambda done: self.report(start + share * done // self.run.size, "Writing the results"))
        return zlib.compress(out.getbuffer(), 1)

    def report(self, percent: int, doing: str) -> None:
        if time.monotonic() >= self.next_report:
            self.progress(percent / 100, doing)
            self.store()
            self.next_report = time.monotonic() + REPORT_SECONDS

    @transaction.atomic
    def store(self, **state: Any) -> None:
        if not self.claim.update(attempt=F("attempt"), **state):
            raise Superseded
        FleetRow.objects.bulk_create(self.rows)
        self.rows = []


def _shown(row: RiskRow, quote: Quote) -> dict[str, Any]:
    summary, kept = Summary(quote), vehicle(flattened(row.risk), row.name)
    findings = quote.result.findings
    values = summary.values if quote.result.status != "invalid" else []
    return {
        "name": kept["name"],
        "risk": None
        if row.faults or row.is_referred
        else kept["risk"],  # the calculator would price it without the answer at fault
        "total": summary.total,
        "values": printable(" · ".join(f"{figure.label} {figure.shown}" for figure in values)),
        "findings": [(f.kind, FINDING_WORDS[f.kind], printable(f.message)) for f in findings if f.kind != "notice"],
        "notices": [printable(finding.message) for finding in findings if finding.kind == "notice"],
    }


def _summary(risks: RiskFile, results: Results) -> dict[str, Any]:
    return {
        "statuses": results.tally.statuses,
        "counts": results.tally.counts,
        "sum": results.tally.sum_words,
        "misspelt": [printable(finding.message) for finding in risks.misspelt.values()],
        "notices": [printable(notice) for notice in risks.notices],
    }


def _as_policy(quoter: Quoter, rows: list[RiskRow]) -> dict[str, Any]:
    """What the rows come to on one quote, where the policy's own rules apply."""
    if not takes_vehicles(quoter.plan) or not rows:
        return {}
    if len(rows) > MAX_VEHICLES:
        return {"no_policy": f"A quote has at most {MAX_VEHICLES} vehicles, so {NO_POLICY}"}
    if any(row.faults for row in rows):
        return {"no_policy": f"Some rows could not be read, so {NO_POLICY}"}
    if any(row.is_referred for row in rows):  # a quote holds only answers, so it would lose the referral
        return {"no_policy": f"Some rows are referred for a column that no answer covers, so {NO_POLICY}"}
    vehicles = [vehicle(flattened(row.risk)) for row in rows]
    policy = quote_policy(quoter, [each["risk"] for each in vehicles])
    return {
        "heading": heading_of(policy, named=quoter.named).model_dump(mode="json"),
        "whole": record_of(policy, vehicles).whole.model_dump(mode="json"),
    }
