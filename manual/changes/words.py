"""Marks the words that differ between two texts."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

MOST_MATCHED = 2000  # matching is quadratic, so longer runs are compared in order
MOST_PAIRS = 900
ALIKE = 0.4  # the share of words in common that makes one line a rewording of another
WORD = re.compile(r"\S+\s*")


def in_words(value: Any) -> str:
    if isinstance(value, dict):
        return " · ".join(f"{name}: {in_words(item)}" for name, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(in_words, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)


def runs(old: list[str], new: list[str]) -> Iterator[tuple[list[str], list[str]]]:
    """Both lists cut into runs, which are either the same or different."""
    shorter = min(len(old), len(new))
    head = next((i for i in range(shorter) if old[i] != new[i]), shorter)
    tail = next((i for i in range(shorter - head) if old[-1 - i] != new[-1 - i]), shorter - head)
    left, right = old[head : len(old) - tail], new[head : len(new) - tail]
    yield old[:head], new[:head]
    if max(len(left), len(right)) > MOST_MATCHED:
        yield left, right
    else:
        for _, a, b, c, d in SequenceMatcher(None, left, right).get_opcodes():
            yield left[a:b], right[c:d]
    yield old[len(old) - tail :], new[len(new) - tail :]


def changed_lines(old: list[str], new: list[str]) -> Iterator[tuple[str, str]]:
    for before, after in runs(old, new):
        if before != after:
            yield from paired(before, after)


def paired(old: list[str], new: list[str]) -> Iterator[tuple[str, str]]:
    """Sets each reworded line against its earlier self. A line that was only added or removed is set against ""."""
    if len(old) == len(new) == 1 or len(old) * len(new) > MOST_PAIRS:
        yield from (pair for pair in zip_longest(old, new, fillvalue="") if pair[0] != pair[1])
        return
    pairs = [(_likeness(a, b), i, j) for i, a in enumerate(old) for j, b in enumerate(new)]
    likeness, i, j = max(pairs, key=lambda pair: pair[0], default=(0.0, 0, 0))
    if likeness < ALIKE:
        yield from [*((line, "") for line in old if line), *(("", line) for line in new if line)]
        return
    yield from paired(old[:i], new[:j])
    if old[i] != new[j]:
        yield old[i], new[j]
    yield from paired(old[i + 1 :], new[j + 1 :])


def _likeness(old: str, new: str) -> float:
    """The share of their words that two lines have in common."""
    before, after = set(old.split()), set(new.split())
    return 2 * len(before & after) / (len(before) + len(after) or 1)


def marked(old: str, new: str) -> SafeString:
    """The new text, with what went in <del> and what came in <ins>."""
    before, after = WORD.findall(old + " "), WORD.findall(new + " ")
    # Marking the odd shared word of a rewritten passage would make both versions unreadable.
    rewritten = min(len(before), len(after)) > 8 and _likeness(old, new) < ALIKE
    pieces: list[str] = []
    for gone, come in [(before, after)] if rewritten else runs(before, after):
        if gone == come:
            pieces.append(escape("".join(gone)))
            continue
        if gone:
            pieces.append(format_html("<del>{}</del> ", "".join(gone).strip()))
        if come:
            pieces.append(format_html("<ins>{}</ins> ", "".join(come).strip()))
    return mark_safe("".join(pieces).strip())
