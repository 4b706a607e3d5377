"""The bullets, numbers and letters that start list items and headings."""

import re

from manual.importing.blocks import Span

BULLETS = "•◦○●▪■□➤➢►▶‣·\uf0b7\uf0a7\uf0d8"
BULLET = re.compile(rf"(?![-–] \d+ [-–]$)[-*+–]\s+(?:>\s+)?(?=\S)|[{BULLETS}]\s*(?=\S)")
LABEL = re.compile(
    r"(\d{1,3}(?:\.\d{1,3}){1,5}\.?(?=\s+\D)|\(?(?:\d{1,3}|[A-Za-z]|[ivx]{2,5}|[IVX]{2,5})(?:\.?\)|\.))\s+(?=\S)"
)


def label_of(text: str) -> str:
    """`3.`, `2.1`, `(a)` or `iv)`, if the text starts with one."""
    match = LABEL.match(text)
    if not match or re.fullmatch(r"0\..*|\d+\.\d{3}", match[1]):  # a factor
        return ""
    return match[1]


def parts_in(label: str) -> int:
    return max(len(re.findall(r"\d+", label)), 1)


def without_start(spans: list[Span], length: int) -> list[Span]:
    rest = []
    for span in spans:
        if span.text[length:]:
            rest.append(span._replace(text=span.text[length:]))
        length = max(length - len(span.text), 0)
    return rest
