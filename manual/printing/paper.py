"""What every printed document shares: its header, footer and watermark, and the way it is sent."""

from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.http import content_disposition_header

from manual.editions import dates_of, visible_manual
from manual.models import Edition
from manual.printing import renderer
from manual.printing.render_process import Press
from manual.reading import STANDINGS

_press: Press | None = None


def static_folder() -> Path:
    return Path(settings.STATICFILES_DIRS[0])


def watermark(edition: Edition) -> str:
    if edition.status != Edition.Status.PUBLISHED:
        return edition.status.upper()
    return "PROPOSAL" if edition.is_proposal else ""


def paper_html(template: str, edition: Edition, **context: Any) -> str:
    """Fill a template that extends print/base.html."""
    shared = {"edition": edition, "manual": edition.manual, "dates": dates_of(edition), "watermark": watermark(edition)}
    standing = visible_manual(edition.manual.slug, drafts=True).standing(edition)
    # "In force" would stay on the paper after it stopped being true.
    caution = "" if standing == "current" else STANDINGS[standing]
    return render_to_string(template, shared | {"caution": caution} | context)


def use_a_press() -> None:
    """For a server process, whose pages would otherwise share the interpreter with every PDF."""
    global _press
    _press = Press(static_folder())


def render_pdf(html: str) -> bytes:
    """Renders while the caller waits, which suits a few pages. Raises CannotPrint."""
    if _press is None:
        return renderer.render(html, static_folder())
    if not connection.in_atomic_block:
        connection.close()  # other requests can use it meanwhile
    return _press.render(html)


def pdf_response(pdf: bytes, name: str, *, to_save: bool = False) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=to_save, filename=f"{name}.pdf")
    headers = {"Content-Disposition": disposition, "Cache-Control": "private, no-cache"}
    return HttpResponse(pdf, content_type="application/pdf", headers=headers)


def refusal(request: HttpRequest, error: renderer.CannotPrint) -> HttpResponse:
    return render(request, "error.html", {"title": "The PDF cannot be made", "cause": error}, status=error.status)
