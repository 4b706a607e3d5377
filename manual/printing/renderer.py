"""Turns HTML into a PDF."""

import logging
import threading
from base64 import b64decode
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import unquote

STATIC_SCHEME = "static:"
INLINE_PNG = "data:image/png;base64,"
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


def render(html: str, static: Path) -> bytes:
    with _one_at_a_time:
        fetcher, fonts, stylesheet = _setup(static)
        document = _weasyprint().HTML(string=html, url_fetcher=fetcher)
        return document.write_pdf(stylesheets=[stylesheet], font_config=fonts)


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
