"""Saves a quote, and gives it its one PDF."""

import json
import uuid
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from calculator.models import SavedQuote
from calculator.quotes.pdf.options import Option
from calculator.quotes.pdf.particulars import Particulars
from calculator.quotes.pdf.quote_html import numbered_heading, quote_paper
from calculator.quotes.pdf.sending import PRINTED_AT_ONCE
from calculator.quotes.policies import Policy, quote_policy
from calculator.quotes.quoter import Quoter
from calculator.quotes.record import record_of
from calculator.quotes.schedule import ScheduleRefused, Vehicle
from cells.spellings import fold
from manual.jobs import Job, JobFailed, Progress, ask
from manual.links import Links
from manual.printing.paper import render_pdf
from manual.printing.renderer import CannotPrint


def obstacle(policy: Policy) -> str:
    """Why this cannot be saved, if it cannot."""
    if policy.whole.edition.is_draft:
        return "A draft edition can still change, so a quote on it cannot be saved. Download its PDF instead."
    if policy.whole.result.status == "invalid":
        return "A quote cannot be saved while an answer is missing or needs a fix."
    return ""


def save(
    owner: Any,
    once: uuid.UUID,
    quoter: Quoter,
    vehicles: list[Vehicle],
    particulars: Particulars,
    options: Sequence[Option] = (),
    *,
    shared: bool = False,
) -> SavedQuote:
    """The same form sent twice gives the same quote. Raises ScheduleRefused."""
    policy = quote_policy(quoter, [each["risk"] for each in vehicles])
    if cause := obstacle(policy):
        raise ScheduleRefused(cause)
    inputs = policy.whole.plan.inputs
    today = {
        name: str(quoter.today)
        for name, item in inputs.items()
        if (item.spec.type, item.spec.default) == ("date", "today")
    }
    vehicles = [{"name": each["name"], "risk": today | each["risk"]} for each in vehicles]
    for quote in (policy.whole, *policy.vehicles):
        quote.links = Links(quote.edition, pinned=True)  # another edition will be the default one day
    heading = numbered_heading(policy, particulars, named=quoter.named)
    client, reference = particulars.client, particulars.reference
    words = [client, reference, heading.number, heading.manual_title, heading.plan_title]
    words += [each["name"] for each in vehicles]
    saved, created = SavedQuote.objects.get_or_create(
        pk=saved_key(owner, once, client, reference),
        defaults={
            "owner": owner,
            "brokerage": particulars.brokerage,
            "shared": shared and particulars.brokerage is not None,
            "client": client,
            "reference": reference,
            "found_by": " ".join(map(fold, words)),
            "edition": policy.whole.edition,
            "heading": heading.model_dump(mode="json"),
            "record": record_of(policy, vehicles).model_dump(mode="json"),
            "paper": quote_paper(policy, vehicles, particulars, options),
        },
    )
    if created and len(vehicles) > PRINTED_AT_ONCE:
        ask(pdf_job(saved))
    elif created:
        with suppress(CannotPrint):  # the first download that can print makes it
            pdf_of(saved.pk)
    return saved


def saved_key(owner: Any, once: uuid.UUID, client: str, reference: str) -> uuid.UUID:
    return uuid.uuid5(once, json.dumps([owner.pk, client, reference]))


def pdf_of(key: uuid.UUID | str) -> bytes:
    """Made once, from the page that was written when the quote was saved. Raises CannotPrint."""
    saved = SavedQuote.objects.filter(pk=key)
    for paper in saved.filter(pdf=None).values_list("paper", flat=True):
        saved.filter(pdf=None).update(pdf=render_pdf(paper), paper="")  # of two at once, the first stands
    pdf = saved.values_list("pdf", flat=True).first()
    if pdf is None:
        raise CannotPrint("This quote has been deleted.")
    return bytes(pdf)


def pdf_job(saved: SavedQuote) -> Job:
    return Job(store_pdf, {"key": str(saved.pk)}, lane="short")


def store_pdf(progress: Progress, key: str) -> bytes:
    """Its result is empty, so that no client's name is left among the jobs' files."""
    progress(0.2, "Laying out the pages")
    try:
        pdf_of(key)
    except CannotPrint as error:
        raise JobFailed(str(error)) from None
    return b""
