"""An impact as HTML. A book is priced in a child process, whose result is that HTML."""

import zlib
from datetime import date

from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from calculator.impact.books import read_book, risks_in
from calculator.impact.histogram import histogram
from calculator.impact.measuring import Impact, measure
from calculator.models import BookFile
from calculator.plans.compiled import plan_of, slug_in
from cells.sheets import SheetError
from manual.content import content_of
from manual.jobs import Job, JobFailed, Progress
from manual.models import Edition

TIME_LIMIT = 900  # seconds


def report_html(impact: Impact, old: Edition, new: Edition, **context: object) -> SafeString:
    bars = histogram([movement for _, movement in impact.priced])
    shared = {"impact": impact, "bars": bars, "since": old, "edition": new}
    return render_to_string("admin/editions/_impact.html", shared | context)


def book_job(book: BookFile, plan: str, old: Edition, new: Edition) -> Job:
    stamps = {"old": str(old.stamp), "new": str(new.stamp)}
    return Job(price_book, {"book": str(book.pk), "plan": plan, "day": str(new.manual.today())} | stamps, TIME_LIMIT)


def price_book(progress: Progress, book: str, plan: str, day: str, old: str, new: str) -> bytes:
    """`old` and `new` are stamps. `day` is the date of a risk that has none."""
    before, after = (Edition.objects.select_related("manual").filter(stamp=stamp).first() for stamp in (old, new))
    file = BookFile.objects.filter(pk=book).first()
    if before is None or after is None or file is None:
        raise JobFailed("The draft changed, or the book was removed, while the book was waiting to be priced.")
    earlier, later = content_of(before), content_of(after)
    was, now = plan_of(earlier, slug_in(earlier, later, plan)), plan_of(later, plan)
    try:
        rows = read_book(zlib.decompress(file.data), file.file_name, [now, was])
        impact = measure(was, now, risks_in(rows, progress), date.fromisoformat(day))
    except SheetError as error:
        raise JobFailed(str(error)) from None
    return report_html(impact, before, after, book=file.file_name, notices=rows.notices).encode()
