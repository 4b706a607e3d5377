"""Formulas as they come from a word processor, or from habits learnt in a spreadsheet."""

import re

from cells.spellings import QUOTED

CHOICE = "a if condition else b"
SIGNS = str.maketrans("‘’“”×÷−", "''\"\"*/-")


def plain_formula(text: str) -> str:
    """With straight quotes and plain signs. What stands inside quotes is kept, since it must equal a choice."""
    pieces = re.split(f"({QUOTED})", " ".join(text.split()))
    return "".join(
        piece[0].translate(SIGNS) + piece[1:-1] + piece[-1].translate(SIGNS) if i % 2 else piece.translate(SIGNS)
        for i, piece in enumerate(pieces)
    )


def syntax_cause(error: SyntaxError, text: str) -> str:
    unquoted = re.sub(QUOTED, "''", text)
    if "leading zeros" in error.msg:
        return "put a code in quotes, like '07'"
    if "unterminated" in error.msg:
        return "a quote is not closed. Put text that has an apostrophe in double quotes"
    for habit, advice in (
        (r"^=", "leave out the = at the start"),
        (r"<>", "write != for “is not”"),
        (r"(?i)(^|[(,=+*/-]) ?if ?\(", f"write a choice as: {CHOICE}"),
        (r"(?<![<>=!])=(?!=)", "write == to compare"),
        (r";", "put commas between a function's values"),
        (r"%", "write percent(5) for 5%"),
        (r"\$", "write an amount without the $"),
        (r"\b(AND|OR|NOT)\b", "write and, or and not in lower case"),
    ):
        if re.search(habit, unquoted):
            return advice
    return error.msg.replace("invalid syntax", "something is missing or out of place").rstrip(".?")
