"""Keeps raised text apart from the figure beside it, so that 2 with footnote 1 never reads as 21."""

import re

RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
RAISED_LETTERS = "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"  # Unicode's common blocks have no q
LETTERS = "abcdefghijklmnoprstuvwxyz"
TO_RAISED = str.maketrans(f"0123456789(){LETTERS}{LETTERS.upper()}", f"{RAISED_DIGITS}⁽⁾{RAISED_LETTERS * 2}")
TO_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
ORDINAL_OR_TRADE_MARK = re.compile(r"st|nd|rd|th|er|re|ère|ème|nde|TM|MD|MC")
FOOTNOTE_MARK = re.compile(
    rf"(?<!\bm)(?<!ft)(?<!\dm)⁽?[{RAISED_DIGITS}₀-₉①-⑳]+⁾?"  # m² and ft³ are units
    rf"|(?<=\d) ?⁽?[{RAISED_LETTERS}](?![{RAISED_LETTERS}])⁾?"  # one letter, so 1ˢᵗ and 1ᵉʳ are not marks
)


def superscript(text: str) -> str:
    """Raised text, written so that it stays raised without its formatting."""
    if ORDINAL_OR_TRADE_MARK.fullmatch(text.strip()):
        return text
    return text.translate(TO_RAISED)


def subscript(text: str) -> str:
    return text.translate(TO_LOWERED)


def has_footnote_mark(text: str) -> bool:
    return not text.isascii() and bool(FOOTNOTE_MARK.search(text))


def without_footnote_marks(text: str) -> str:
    return text if text.isascii() else FOOTNOTE_MARK.sub("", text)
