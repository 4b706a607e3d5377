"""A number typed with a comma, which a formula would silently take as two values."""

import re

from cells.spellings import QUOTED

TOKEN = re.compile(rf"{QUOTED}|[^\W\d]\w*(?: ?\()?|(\d[\d_.]*(?:,\d[\d_.]*)+)|\d[\d_.]*|[()\[\]]")
# A spreadsheet's formulas have no spaces. These take a fixed number of values, so a stray comma is an error anyway.
FIXED_CALL = re.compile(r"(IF|ROUND|ROUNDUP|ROUNDDOWN|MROUND|POWER|MOD) ?\(")


def split_number(formula: str) -> re.Match[str] | None:
    opened: list[str] = []
    for token in TOKEN.finditer(formula):
        if token[0][-1] in "([":
            opened.append(token[0])
        elif token[0] in ")]":
            del opened[-1:]
        elif token[1] and (re.search(r",0\d", token[1]) or not (opened and FIXED_CALL.fullmatch(opened[-1]))):
            return token
    return None


def comma_advice(number: re.Match[str]) -> str:
    return (
        f"“{number[0]}” could be one number or several. Write a number without commas, like 100000 or 1.5, "
        "and put a space after a comma that parts two values."
    )
