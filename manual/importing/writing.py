"""Writes paragraphs as a section's Markdown, in which the document's own text can never act as markup."""

import re
from itertools import groupby

from manual.importing.blocks import Paragraph, Span, text_of
from manual.importing.markers import without_start
from manual.text.syntax import markdown

SPECIAL = re.compile(r"[\\`*_\[\]<{|]|&(?=#?\w+;)")
LINE_START = re.compile(r"^(?=[-+#>=~:])|^\d+(?=[.)]( |$))")
DEEPEST_LIST = 6


def _escaped(text: str) -> str:
    return SPECIAL.sub(r"\\\g<0>", text)


def _lines(text: str) -> str:
    lines = (" ".join(line.split()) for line in text.split("\n"))
    return "\\\n".join(LINE_START.sub(r"\g<0>\\", line, count=1) for line in lines if line)


def _marked(span: Span, *, emphasis: bool) -> str:
    words = " ".join(span.text.split())
    stars = "*" * (2 * span.bold + span.italic) * emphasis
    if not words or not (stars or span.href or span.code):
        return _escaped(span.text)
    text = f"`{words}`" if span.code and emphasis and "`" not in words else _escaped(words)
    if span.href:
        text = f"[{text}](<{_escaped(markdown.normalizeLink(span.href)).replace('>', '%3E')}>)"
    return f"{' ' * span.text[0].isspace()}{stars}{text}{stars}{span.text[-1] * span.text[-1].isspace()}"


def inline(spans: list[Span]) -> str:
    runs = [Span(text_of(list(run)), *look) for look, run in groupby(spans, lambda span: span[1:])]
    written = _lines("".join(_marked(span, emphasis=True) for span in runs))
    if any(span.bold or span.italic or span.code for span in runs):
        # Markdown cannot start or end emphasis just anywhere, and would show the stars.
        shown = "".join(token.content for token in markdown.parseInline(written)[0].children or [])
        if "".join(shown.split()) != "".join(text_of(spans).split()):
            plain = groupby(runs, lambda span: span.href)
            return _lines("".join(_marked(Span(text_of(list(run)), href=href), emphasis=False) for href, run in plain))
    return written


class Body:
    def __init__(self, level: int = 0) -> None:
        self.level = level
        self.pieces: list[str] = []
        self.footnotes: list[str] = []
        self.last: Paragraph | None = None
        self.lists: list[tuple[int, str, int]] = []  # each open list's level, and its last marker and number

    def __str__(self) -> str:
        return "\n\n".join(filter(None, ["".join(self.pieces).strip(), *self.footnotes]))

    def embed(self, slug: str) -> None:
        self.pieces.append(f"\n\n{{{{table:{slug}}}}}")
        self.last, self.lists = None, []

    def add(self, block: Paragraph) -> None:
        if block.kind == "footnote":
            self.footnotes.append(inline(block.spans))
            return
        if block.kind == "item":
            self._item(block)
        elif block.kind == "text" and block.level and self.lists:
            self.lists = [each for each in self.lists if each[0] <= block.level] or self.lists[:1]
            self._indented("\n\n", "", inline(block.spans))
        else:
            follows_line = block.tight and block.kind == "text" and self.last is not None and self.last.kind == "text"
            self.pieces.append(("\\\n" if follows_line and not self.lists else "\n\n") + self._block(block))
            self.lists = []
        self.last = block

    def _block(self, block: Paragraph) -> str:
        if block.kind == "heading":
            depth = min(max(block.level - self.level + 1, 2), 6)
            return "#" * depth + " " + _escaped(block.text).replace("#", "\\#")
        if block.kind == "code":
            fence = "`" * max([2, *map(len, re.findall("`+", text_of(block.spans)))]) + "`"
            return f"{fence}\n{text_of(block.spans).rstrip()}\n{fence}"
        return "> " + inline(block.spans).replace("\n", "\n> ") if block.kind == "quote" else inline(block.spans)

    def _item(self, block: Paragraph) -> None:
        was_open, previous = bool(self.lists), None
        while self.lists and (self.lists[-1][0] >= block.level or len(self.lists) >= DEEPEST_LIST):
            previous = self.lists.pop()
        match = re.match(r"\s*([1-9][0-9]{0,2})\.\s+(?=\S)", text_of(block.spans))
        marker, number, spans = "- ", 0, block.spans
        if match:
            number, spans, stop = int(match[1]), without_start(spans, match.end()), "."
            if previous and previous[2]:
                # Markdown would count on over a gap; a change of delimiter starts a list at its own number.
                stop = previous[1][-2] if number == previous[2] + 1 else ".)"[previous[1][-2] == "."]
            marker = f"{number}{stop} "
        starts_list = not was_open or (number > 1 and not (previous and previous[2]))
        self._indented(
            "\n\n" if starts_list or (self.last and self.last.kind != "item") else "\n", marker, inline(spans)
        )
        self.lists.append((block.level, marker, number))

    def _indented(self, gap: str, marker: str, text: str) -> None:
        indent = " " * sum(len(each[1]) for each in self.lists)
        self.pieces.append(gap + indent + marker + text.replace("\n", "\n" + indent + " " * len(marker)))
