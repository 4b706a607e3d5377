"""Counts the file's words against the draft's. A word that no stage placed is listed, never lost."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from urllib.parse import unquote

from manual.folders.format import Parts
from manual.importing.blocks import SUPERSCRIPTS, Document, PrintedTable
from manual.text.syntax import flatten, markdown

UNPLACED = "Words that the import could not place"
LOWERED = {raised: digit for digit, raised in SUPERSCRIPTS.items()}
WORD = re.compile(r"\d+|[⁰¹²³⁴⁵⁶⁷⁸⁹]+|[^\W\d_⁰¹²³⁴⁵⁶⁷⁸⁹]+")


def words_in(text: str) -> list[str]:
    return [word.translate(LOWERED) for word in WORD.findall(unicodedata.normalize("NFC", text))]


def _kept_texts(document: Document, parts: Parts, joiner: str) -> Iterator[str]:
    for section in parts.sections.values():
        yield section.title
        for token in flatten(markdown.parse(section.body)):
            if token.type == "inline":
                yield joiner.join(
                    each.content or (" " if each.type.endswith("break") else "") for each in token.children or []
                )
            elif token.type != "embed":
                address = str(token.attrs.get("href", ""))
                yield from (
                    token.content if token.type == "fence" else "",
                    token.info,
                    address,
                    unquote(address) if "%" in address else "",
                )
    for block in document.blocks:
        if isinstance(block, PrintedTable):
            yield from (block.caption, *block.labels, *(" ".join(row) for row in block.rows))


def account_for_words(document: Document, parts: Parts) -> None:
    aside = Counter(words_in(" ".join(text for texts in document.aside.values() for text in texts)))
    missing = Counter(words_in(document.source)) - aside
    lost = missing - Counter(words_in(" ".join(_kept_texts(document, parts, ""))))
    if lost:  # markup may have parted a word in the file that is whole in the draft
        lost &= missing - Counter(words_in(" ".join(_kept_texts(document, parts, " "))))
    if lost:
        document.aside[UNPLACED] = list(lost.elements())
        document.flags.append(
            f"Some words could not be placed ({lost.total():,}). They are listed with what was set aside."
        )
