"""The marks that converters leave in a line of text: emphasis, escapes and stray HTML."""

import html
import re

from manual.importing.blocks import SUPERSCRIPTS, Document, Span, text_of

HTML = "HTML formatting"
BREAKING = "p|br|div|ul|ol|li|hr|h[1-6]|table|thead|tbody|tfoot|tr|td|th|caption|colgroup|col|blockquote|center"
ATTRIBUTES = r"""(?:\s+[\w-]{1,30}=(?:"[^"<>]{0,300}"|'[^'<>]{0,300}'|[\w%#]{1,30})){0,12}"""
TAG = rf"</?(?P<tag>{BREAKING}|b|strong|i|em|u|span|font|small|sup|sub){ATTRIBUTES}\s?/?>"
STRAY = re.compile(rf"<sup>(?P<raised>\d{{1,3}})</sup>|{TAG}|<!--[^<>]{{0,500}}-->|(?P<entity>&#?\w{{2,8}};)", re.I)
# Only what is plainly emphasis: `2*3*4` and a footnote's star are not.
EMPHASIS = re.compile(
    r"(?<![*\\])\*\*(?=[^\s*])([^*]{1,1000})(?<=\S)\*\*|(?<![^\s(])\*(?=[^\W\d])([^*]{1,200})(?<=\w)\*(?![\w*])"
)
ESCAPE = re.compile(r"\\([$*_#%&])")


def without_html(document: Document, text: str) -> str:
    """Formatting tags go. Anything else in angle brackets is the writer's own text."""

    def replace(match: re.Match[str]) -> str:
        if match["entity"] and html.unescape(match[0])[-1:] in ("", ";", "\ufffd"):
            return match[0]
        document.set_aside(HTML, "<sup></sup>" if match["raised"] else match[0])
        if match["raised"]:
            return match["raised"].translate(SUPERSCRIPTS)  # or 25 with note 1 would read 251
        if match["entity"]:
            return html.unescape(match[0])
        tag, opens = (match["tag"] or "").lower(), match[0][1] != "/"
        if tag == "li" and opens:
            return "\n• "
        if re.fullmatch(BREAKING, tag):
            return "\n"
        return " " if tag in ("sup", "sub") and opens else ""

    return STRAY.sub(replace, text) if "<" in text or "&" in text else text


def spans_of(document: Document, text: str) -> list[Span]:
    spans, done = [], 0
    text = without_html(document, text).strip()
    for match in EMPHASIS.finditer(text):
        spans += [Span(text[done : match.start()]), Span(match[1] or match[2], bool(match[1]), bool(match[2]))]
        done = match.end()
    spans.append(Span(text[done:]))
    return [span._replace(text=ESCAPE.sub(r"\1", span.text)) for span in spans if span.text]


def cell_of(document: Document, text: str) -> str:
    return tidy_cell(text_of(spans_of(document, text))) if text else ""


def tidy_cell(text: str) -> str:
    return " ".join(text.split())
