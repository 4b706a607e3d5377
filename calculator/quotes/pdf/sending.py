"""Renders a quote's HTML and sends the PDF: at once when it is short, and otherwise through a job."""

from django.http import HttpRequest, HttpResponse

from manual.jobs import Job, JobFailed, Progress, respond
from manual.printing.paper import pdf_response, render_pdf
from manual.printing.renderer import CannotPrint

PRINTED_AT_ONCE = 6  # vehicles


def send_pdf(request: HttpRequest, paper: str, name: str, vehicle_count: int) -> HttpResponse:
    """Raises CannotPrint."""
    if vehicle_count <= PRINTED_AT_ONCE:
        return pdf_response(render_pdf(paper), name, to_save=True)
    job = Job(print_paper, {"paper": paper}, lane="short")
    return respond(request, job, lambda pdf: pdf_response(pdf, name), title="The quote's PDF", download=True)


def print_paper(progress: Progress, paper: str) -> bytes:
    progress(0.2, "Laying out the pages")
    try:
        return render_pdf(paper)
    except CannotPrint as error:
        raise JobFailed(str(error)) from None
