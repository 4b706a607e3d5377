"""“What changed” as a PDF, made in a child process."""

from manual.changes.comparison import compare_editions
from manual.content import content_of
from manual.editions import dates_of
from manual.jobs import Job, JobFailed, Progress
from manual.models import Edition
from manual.printing.paper import paper_html, render_pdf, watermark
from manual.printing.renderer import CannotPrint


def bulletin_job(old: Edition, new: Edition) -> Job:
    return Job(
        print_bulletin,
        {"old": str(old.stamp), "new": str(new.stamp), "manual_version": new.manual.version},
        lane="printing",
    )


def print_bulletin(progress: Progress, old: str, new: str, manual_version: int) -> bytes:
    """`old` and `new` are stamps. The manual's version only makes a retitled manual print afresh."""
    before, after = (Edition.objects.select_related("manual").filter(stamp=stamp).first() for stamp in (old, new))
    if before is None or after is None:
        raise JobFailed("The draft changed while its bulletin was being made.")
    progress(0.1, "Comparing the editions")
    html = paper_html(
        "print/bulletin.html",
        after,
        title="What changed",
        since=before,
        since_dates=dates_of(before),
        groups=compare_editions(content_of(before), content_of(after)),
        watermark=watermark(before if before.is_draft else after),
    )
    progress(0.3, "Laying out the pages")
    try:
        return render_pdf(html)
    except CannotPrint as error:
        raise JobFailed(str(error)) from None
