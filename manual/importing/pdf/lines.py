"""Sorts words into lines, and cuts each line into phrases at its wide gaps."""

import re
from itertools import pairwise

from manual.importing.markers import BULLETS
from manual.importing.pdf.pages import Line, Page, Phrase, Rule, Word
from manual.importing.tables.heads import is_figure

WIDE_GAP = 0.72  # of the type size; two spaces are a little less
LEADER = re.compile(r"[.·…]{4,}|…{2,}")
LIST_LABEL = re.compile(
    rf"[{BULLETS}o*†‡\-–✓\ufffd]|\*+|[⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈ⁽⁾]+|\(?(\d{{1,3}}|[A-Za-z]|[ivx]{{2,5}}|[IVX]{{2,5}})(\.?\)|\.)"
    r"|(?i:notes?|example|exception)( ?\d+)?[:.]"
)
TYPED_RULE = re.compile(r"[-=_─═+|]{3,}")


def lines_of(words: list[Word], verticals: list[Rule]) -> list[Line]:
    rows: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.baseline):
        first = rows[-1][0] if rows else None
        if first and word.baseline - first.baseline <= 0.42 * min(word.size, first.size) + 0.2:
            rows[-1].append(word)
        else:
            rows.append([word])
    lines = [_line(sorted(row, key=lambda word: word.left), verticals) for row in rows]
    return [line for line in lines if line]


def _line(printed: list[Word], verticals: list[Rule]) -> Line | None:
    words, after_leaders = _without_leaders(printed)
    if not words:
        return None
    walls = [rule.at for rule in verticals if rule.covers(words[0].middle)]
    widest_space = _widest_space(words)
    phrases = [[words[0]]]
    for last, word in pairwise(words):
        is_walled = any(last.centre < wall < word.centre for wall in walls)
        if is_walled or word in after_leaders or _is_gap(phrases[-1], word, widest_space):
            phrases.append([word])
        else:
            phrases[-1].append(word)
    return Line([Phrase(phrase) for phrase in phrases], has_leader=bool(after_leaders))


def _without_leaders(printed: list[Word]) -> tuple[list[Word], set[Word]]:
    """The words without rows of dots, and those of them that come after one."""
    words: list[Word] = []
    after_leaders: set[Word] = set()
    dots: list[Word] = []
    for word in (piece for whole in printed for piece in _cut_at_leader(whole)):
        if not word.text.strip(".·…"):
            dots.append(word)
            continue
        if sum(len(dot.text.replace("…", "...")) for dot in dots) > 3:
            after_leaders.add(word)
        else:
            words += dots
        words.append(word)
        dots = []
    return words + (dots if sum(len(dot.text) for dot in dots) < 4 else []), after_leaders


def _cut_at_leader(word: Word) -> list[Word]:
    leader = LEADER.search(word.text) if len(word.text) > 3 else None
    if not leader:
        return [word]
    before, after = word.text[: leader.start()], word.text[leader.end() :]
    letter = min(0.5 * word.size, (word.right - word.left) / len(before + after + "."))
    start, end = word.left + letter * len(before), word.right - letter * len(after)
    pieces = [(before, word.left, start), (leader[0], start, end), (after, end, word.right)]
    return [Word(text, left, right, word.baseline, word.size, word.bold) for text, left, right in pieces if text]


def _widest_space(words: list[Word]) -> float:
    """In a justified line, every space is stretched alike."""
    size = min(word.size for word in words)
    usual = (1.0 if words[0].monospaced else WIDE_GAP) * size
    gaps = sorted(word.left - last.right for last, word in pairwise(words))
    if len(gaps) < 3 or sum(word.text[0].islower() for word in words) * 2 < len(words):
        return usual
    is_even = gaps[len(gaps) * 3 // 4] < 1.15 * gaps[0] + 0.3
    if is_even and gaps[0] < 2.5 * size:
        return max(usual, 1.3 * gaps[0])
    return max(usual, min(2.2 * gaps[len(gaps) // 4], 1.2 * size)) if len(gaps) > 7 else usual


def _is_gap(phrase: list[Word], word: Word, widest_space: float) -> bool:
    last = phrase[-1]
    gap = word.left - last.right
    if word.apart and last.text[-1].isdigit() and gap > 0.1 * word.size:
        return True
    if last.text == "$" and len(phrase) > 1 and _is_french_amount(phrase[-2], last) and gap > 0.5 * word.size:
        return True
    if last.text in ("$", "($", "-$") and (is_figure(word.text) or word.text == "-") and gap < 12 * word.size:
        return False  # an accountant's dollar sign stands at the left of its cell
    if word.text == "$" and gap > 0.3 * word.size and not word.spaced:
        return True
    if phrase[0].text == "Up" and len(phrase) < 3 and "to" in (last.text, word.text) and gap < 6 * word.size:
        return False  # its words are spread to line up with the ranges below
    if gap > widest_space:
        is_stop = last.text[-1] in ".?" and (last.text[:-1].isalpha() or (word.monospaced and word.text[0].isalpha()))
        return not (word.spaced and is_stop and gap < 1.25 * word.size)  # a typist's two spaces
    if gap < 0.2 * word.size or not (is_figure(last.text) and is_figure(word.text)) or last.text[-1] in ",.":
        return False
    is_thousands = re.fullmatch(r"\$?\d{1,3} \d{3}(,\d+)?", f"{last.text} {word.text}")
    if is_thousands and gap < 0.4 * word.size:
        return False
    return not word.spaced or (gap > 0.45 * word.size and not word.monospaced)


def _is_french_amount(figure: Word, sign: Word) -> bool:
    return figure.text[-1].isdigit() and sign.left - figure.right < (0.7 if sign.monospaced else 0.4) * sign.size


def typed_rules_as_drawn(page: Page) -> None:
    """A typewriter rules a table with lines of hyphens."""
    typed: set[Word] = set()
    for line in lines_of(page.words, []):
        if all(TYPED_RULE.fullmatch(word.text) for word in line.words) and len(line.text) > 4:
            page.horizontals += [Rule(line.middle, word.left, word.right) for word in line.words]
            typed.update(line.words)
    page.words = [word for word in page.words if word not in typed]
    page.horizontals.sort()


def is_list_label(text: str) -> bool:
    return bool(LIST_LABEL.fullmatch(text))


def without_label(line: Line) -> list[Phrase]:
    """Its phrases, but for a bullet or a number that hangs before them."""
    if len(line.phrases) > 1 and is_list_label(line.phrases[0].text):
        return line.phrases[1:]
    return line.phrases
