"""Decides which lines are headings, and gives each a style. outline.py turns styles into levels."""

import re
from collections import Counter, defaultdict
from itertools import groupby, pairwise

from manual.importing.blocks import Block, Document, Paragraph, PrintedTable, gist
from manual.importing.contents import match_contents
from manual.importing.markers import label_of, parts_in

LONGEST_HEADING = 200
DIVISIONS = ("part", "partie", "chapter", "chapitre", "division", "section", "article", "rule", "règle")
# A word or an abbreviation, then a number: "Rule 300", "Class 01", "S.E.F. 4a", "Part IV".
SERIES = re.compile(
    r"([A-Z][^\W\d]{1,11}|(?:[A-Z]\.){1,4}[A-Z]?)\.? ?(?:No\. ?)?"
    r"(\d{1,4}[A-Za-z]?(?:\.\d+)*|(?<= )[IVX]{1,5}|(?<= )[A-Z])(?=$|[\s:.–—-])"
)
ASIDE = re.compile(r"(notes?|n\.?b\.?|e\.?g\.?|(for )?examples?|or|and|yes|no|nil|none)\W*", re.IGNORECASE)
SENTENCE = re.compile(r"(See|Refer|Voir) |.* (IS|ARE|WILL|MUST|SHALL|MAY) (NOT|BE) ")
CONTINUED = re.compile(r" (continued|cont d|contd|cont|suite)$")


def find_headings(document: Document) -> None:
    marked = [block for block in document.paragraphs if block.kind == "heading"]
    trusted = len(marked) > 1 and _levels_agree(marked)
    lines = [block for block in document.paragraphs if block.kind in ("text", "item", "heading") and _short(block)]
    series = Counter(_series(block.text) for block in lines)
    series["roman"] = sum(block.text.startswith("II. ") for block in lines)  # otherwise "I." is a letter
    match_contents(
        document.contents, [] if trusted else [b for b in lines if b.style != "bullet" and b.text[-1] != "."]
    )
    blocks, candidates = document.blocks, set(lines)
    looks = []
    for before, block, after in zip([None, *blocks], blocks, [*blocks[1:], None], strict=False):
        if not isinstance(block, Paragraph) or block.style == "document title":
            continue
        if block.kind == "heading" and (trusted or len(marked) == 1):
            looks.append((block, f"marked {block.level}"))
        elif block.kind == "heading":
            plain = "minor" if block.text[-1] == ":" else "capitals" if block.level < 3 else "title"
            looks.append((block, _numbered(block, series) or plain))
        elif block in candidates and trusted:
            if block.kind == "text" and _is_bold(block) and _look(before, block, after, series):
                looks.append((block, "bold"))
        elif block in candidates and (look := _look(before, block, after, series)):
            looks.append((block, look))
    uses = Counter(look for _, look in looks)
    for block, look in looks:
        if (
            look == "numbered 1"
            and uses[look] == 1
            and block.kind == "item"
            and not (block.listed or _is_bold(block) or block.text.isupper())
        ):
            continue  # a short item of some list
        block.style, block.level = look, block.level if block.kind == "heading" else 0
        block.kind = "heading"
    _demote_lookalikes(document)
    _join_and_thin(document)
    if not trusted and any(block.kind == "heading" for block in document.paragraphs):
        document.flags.append("The headings and their levels were worked out from how the lines look. Check the tree.")


def _short(block: Paragraph) -> bool:
    return len(block.text) <= LONGEST_HEADING and sum(map(str.isalpha, block.text)) > 2


def _is_bold(block: Paragraph) -> bool:
    label = label_of(block.text)
    return all(span.bold for span in block.spans if span.text.strip() not in ("", label, ":"))


def _series(text: str) -> str:
    match = SERIES.match(text)
    if not match or re.match(r" [a-z]|, ", text[match.end() :]):
        return ""
    word = match[1].replace(".", "").lower()
    if match[2].isalpha():
        return f"{word} lettered" if word in DIVISIONS or word in ("appendix", "schedule", "annexe") else ""
    return word if parts_in(match[2]) == 1 else f"{word} {parts_in(match[2])}"


def _levels_agree(marked: list[Paragraph]) -> bool:
    """A converter that guesses levels from type size gives “1.” and “2.” different ones."""
    labelled = [(label_of(block.text), block.level) for block in marked]
    numbered = [(int(label[:-1]), level) for label, level in labelled if re.fullmatch(r"\d+\.", label)]
    steps = [one == other for (m, one), (n, other) in pairwise(numbered) if n == m + 1]
    return steps.count(False) < max(2, len(steps) / 5)


def _numbered(block: Paragraph, series: Counter[str]) -> str:
    if (name := _series(block.text)) and series[name] > (1 if name.split()[0] in DIVISIONS else 2):
        return f"series {name}"
    label = label_of(block.text) or "".join(re.findall(r"^\d{1,2}(?= [A-Z][^\d]*$)", block.text))
    if not label:
        return ""
    if label.strip("(.)").isalpha():
        roman = re.fullmatch(r"[IVX]+\.", label) and series["roman"]
        return "numbered roman" if roman else "lettered" if label.isupper() else "minor lettered"
    return f"numbered {parts_in(label.removesuffix('.0'))}"


def _is_title_case(text: str) -> bool:
    words = re.findall(r"[^\W\d_][\w'’]*", re.sub(r"\([^()]*\)", "", text))
    long = [word for word in words[1:] if len(word) > 3 and word not in ("with", "from", "than", "that", "upon")]
    return bool(words) and words[0][0].isupper() and sum(word[0].isupper() for word in long) >= 0.7 * len(long)


def _look(before: Block | None, block: Paragraph, after: Block | None, series: Counter[str]) -> str:
    """The style of heading that the line looks like, if any."""
    text, numbered = block.text, _numbered(block, series)
    words = text.removeprefix(label_of(text)).strip()
    if block.style.startswith("underlined"):
        return block.style
    if block.listed:
        return numbered if numbered.startswith(("series", "numbered")) else "listed"
    if (
        after is None
        or block.style == "bullet"
        or ASIDE.fullmatch(text)
        or not (words[0].isalnum() or words[0] in '“"«')
    ):
        return ""
    if words[0].islower() or (text[-1] in ".;,!" and not re.search(r"\b[A-Z]\.[A-Z]\.$", text)):
        return ""
    if numbered.startswith("series"):
        return numbered
    if numbered and isinstance(after, PrintedTable) and not _is_list_neighbour(block, before):
        return numbered
    if SENTENCE.match(text):
        return ""
    if (
        "$" in text
        or "%" in text
        or "=" in text
        or (re.search(r": \S", text) and not text.isupper() and not _is_bold(block))
    ):
        return ""
    capitals = sum(map(str.isupper, words)) > sum(map(str.islower, words)) and len(re.findall(r"[^\W\d]", words)) > 2
    capitals = capitals or bool(re.match(r"[A-Z]{4,} [A-Z]{4,}[A-Z\d ]* [-–—] ", words))
    stands_out = capitals or _is_bold(block)
    next_is_tight = isinstance(after, Paragraph) and after.tight
    leads_prose = (
        isinstance(after, PrintedTable) or len(after.text) > 60 or after.text[-1] in ".:" or after.style == "bullet"
    )
    if numbered:
        if _is_list_neighbour(block, after) or (block.tight and _is_list_neighbour(block, before) and not stands_out):
            return ""
        if not stands_out and (
            block.style == "automatic"
            or (
                isinstance(after, Paragraph)
                and after.tight
                and after.kind == "item"
                and parts_in(label_of(after.text)) == 1
            )
        ):
            return ""
        if stands_out or (_is_title_case(words) and not _is_list_neighbour(block, before)):
            return numbered
        is_short = len(words.split()) < 9 and text[-1] != ":" and not _is_list_neighbour(block, before)
        return numbered if leads_prose and (is_short or (numbered == "lettered" and not block.tight)) else ""
    if stands_out:
        return "minor" if text[-1] == ":" and not capitals else "capitals" if capitals else "bold"
    if (block.tight and not (isinstance(before, Paragraph) and before.text[-1] == ".")) or (
        next_is_tight and not leads_prose
    ):
        return ""
    if _is_title_case(text) and len(text.split()) < (14 if before else 25):
        return "minor" if text[-1] == ":" else "title"
    return "minor" if leads_prose and len(text.split()) < 6 and text[-1] != ":" else ""


def _is_list_neighbour(block: Paragraph, other: Block | None) -> bool:
    """Items of one list stand next to each other; numbered headings have text between them."""
    if not isinstance(other, Paragraph):
        return False
    one, two = (label_of(each.text).strip("().") for each in (block, other))
    if one.isdecimal() and two.isdecimal():
        return abs(int(one) - int(two)) == 1
    if "." in one and "." in two:
        return one.rpartition(".")[0] == two.rpartition(".")[0]
    return len(one) == len(two) == 1 and abs(ord(one) - ord(two)) == 1


def _demote_lookalikes(document: Document) -> None:
    """Three alike with nothing between them are a list. One that keeps standing over other headings is a label."""
    guessed = {block for block in document.paragraphs if block.kind == "heading" and not (block.level or block.listed)}
    styles = {block: block.style for block in guessed}
    runs = [(style, list(run)) for style, run in groupby(document.paragraphs, styles.get)]
    follower: dict[Block, Block] = dict(pairwise(document.blocks))
    plain, below = [], defaultdict(list)
    for style, run in runs:
        if style and style != "capitals" and len(run) > 2 and all(follower[a] is b for a, b in pairwise(run)):
            plain += run
        for block, after in pairwise(run if style else []):
            if follower[block] is after:
                below[block.text].append((block, after.text))
    for found in below.values():
        if len({text for _, text in found}) > 2:
            plain += [block for block, _ in found]
    for block in plain:
        block.kind = "text"


def _join_and_thin(document: Document) -> None:
    """“ITEM 4” takes the title on the line after it, and a heading repeated on its next page goes."""
    blocks: list[Block] = []
    heading: Paragraph | None = None
    printings = Counter(block.text for block in document.paragraphs)
    for block in document.blocks:
        if isinstance(block, Paragraph) and block.kind == "heading":
            guessed = not block.style.startswith("marked")
            text = CONTINUED.sub("", gist(block.text))
            if heading and text == gist(heading.text) and (guessed or text != gist(block.text)):
                document.set_aside("Headings that repeat the one before", block.text)
                heading.listed = heading.listed or block.listed
                continue
            bare = (
                heading
                and blocks[-1] is heading
                and heading.style.startswith("series")
                and SERIES.fullmatch(heading.text)
            )
            if (
                heading
                and bare
                and printings[block.text] == 1
                and block.style in ("capitals", "title", "bold", "listed")
            ):
                heading.extend(block.spans)
                continue
            heading = block
        blocks.append(block)
    document.blocks = blocks
