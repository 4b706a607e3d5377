"""Turns HTML into a PDF."""

import logging
import re
import threading
from base64 import b64decode
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote

if TYPE_CHECKING:
    from manual.printing.lettering import Lettering

STATIC_SCHEME = "static:"
INLINE_PNG = "data:image/png;base64,"
UNUSED_DEFAULTS = re.compile(r"^(::footnote-|::note-|@counter-style ).*}$", re.MULTILINE)  # counters load apart
INSTALL = (
    "PDFs need the Pango library, which this server lacks. Install it, then restart Ratebook.\n"
    "Debian or Ubuntu: apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0\n"
    "Fedora: dnf install pango\n"
    "macOS: brew install pango"
)
_one_at_a_time = threading.Lock()  # threads share the fonts, which Pango does not allow for


class CannotPrint(Exception):
    """Its message is fit to show on a page and at the command line."""

    status = 503


def static_file(static: Path, url: str) -> bytes:
    """All that a document can fetch: `static:NAME` for a file inside the static folder, and a PNG in its own text."""
    if url.startswith(INLINE_PNG):
        return b64decode(unquote(url.removeprefix(INLINE_PNG)))
    if url.startswith(STATIC_SCHEME):
        path = (static / url.removeprefix(STATIC_SCHEME)).resolve()
        if path.is_relative_to(static.resolve()) and path.is_file():
            return path.read_bytes()
    raise ValueError("A PDF may use only Ratebook's own static files.")


def _weasyprint() -> Any:
    try:
        import weasyprint
    except OSError:  # it loads Pango as it is imported
        raise CannotPrint(INSTALL) from None
    return weasyprint


@cache
def _setup(static: Path) -> tuple[Any, Any, Any]:
    weasyprint = _weasyprint()

    class StaticFetcher(weasyprint.URLFetcher):  # type: ignore[name-defined]
        def fetch(self, url: str, headers: Any = None) -> Any:
            return weasyprint.urls.URLFetcherResponse(url, static_file(static, url))

    fetcher, fonts = StaticFetcher(), weasyprint.text.fonts.FontConfiguration()
    styles = (static / "print.css").read_text(encoding="utf-8")
    return fetcher, fonts, weasyprint.CSS(string=styles, font_config=fonts, url_fetcher=fetcher)


@cache
def _lean_html(weasyprint: Any) -> Any:
    """WeasyPrint's HTML, less the default rules that make six unused styles for every element."""
    rules = (files(weasyprint) / "css" / "html5_ua.css").read_text(encoding="utf-8")
    defaults = weasyprint.CSS(string=UNUSED_DEFAULTS.sub("", rules).replace("\n::marker", "\nli::marker"))

    class LeanHtml(weasyprint.HTML):
        def _ua_stylesheets(self, forms: bool = False) -> list[Any]:
            return [defaults]

    return LeanHtml


def render(html: str, static: Path, lettering: "Lettering | None" = None) -> bytes:
    with _one_at_a_time:
        fetcher, fonts, stylesheet = _setup(static)
        source = _lean_html(_weasyprint())(string=html, url_fetcher=fetcher)
        if lettering is None:
            return source.write_pdf(stylesheets=[stylesheet], font_config=fonts)
        # WeasyPrint looks in its cache of pictures before it fetches a URL.
        document = source.render(stylesheets=[stylesheet], font_config=fonts, cache=dict(lettering.pictures))
        lettering.laid_out(document)
        return document.write_pdf(finisher=lettering.drawn)


@contextmanager
def watching(on_page: Callable[[int], None]) -> Iterator[None]:
    """Tells of each page as it is laid out, and then 0. WeasyPrint reports this only to its log."""
    logger, furthest = logging.getLogger("weasyprint.progress"), 0

    def watch(record: logging.LogRecord) -> bool:
        nonlocal furthest
        message = record.getMessage()
        page = message.rpartition(" - Page ")[2]
        if page.isdigit() and int(page) > furthest:
            furthest = int(page)
            on_page(furthest)
        elif "Creating PDF" in message:
            on_page(0)
        return False

    logger.addFilter(watch)
    logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.setLevel(logging.NOTSET)
        logger.removeFilter(watch)
