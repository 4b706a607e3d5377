"""Ranges as rate tables print them: `$1 to $5`, often set as three columns."""

import re

from manual.importing.blocks import PrintedTable

LINK = r"(?:up )?to(?: and including)?|[-–—]"
FIGURE = r"\$? ?(\d[\d,]*)"
BAND = re.compile(rf"{FIGURE} ?(?:{LINK}) ?{FIGURE}", re.IGNORECASE)
OPEN_BAND = re.compile(rf"{FIGURE} ?(?:\+|and over|and above)", re.IGNORECASE)


def linking_columns(rows: list[list[str]]) -> list[int]:
    """Those that hold only the word between the two ends of a range."""
    return [
        at
        for at in range(1, len(rows[0]) - 1 if rows else 0)
        if sum(_is_link(*row[at - 1 : at + 2]) for row in rows) * 2 > sum(bool(row[at - 1]) for row in rows)
    ]


def _is_link(low: str, link: str, high: str) -> bool:
    low = "0" if low.casefold() == "up" else low
    band = BAND.fullmatch(f"{low} {link} {high}") if re.fullmatch(LINK, link, re.IGNORECASE) else None
    return bool(band and int(band[1].replace(",", "")[:18]) <= int(band[2].replace(",", "")[:18]))


def spell_ranges(table: PrintedTable) -> None:
    """Rewrites a column only if every one of its cells is a range."""
    for at in range(len(table.labels)):
        spelt = [_as_range(row[at]) for row in table.rows]
        if all(spelling or not row[at] for spelling, row in zip(spelt, table.rows, strict=True)):
            for row, spelling in zip(table.rows, spelt, strict=True):
                row[at] = spelling


def _as_range(cell: str) -> str:
    band, open_band = BAND.fullmatch(cell), OPEN_BAND.fullmatch(cell)
    if band and re.search("[$a-z]", cell):
        return f"{band[1]}–{band[2]}"
    if open_band:
        return f"{open_band[1]}+"
    return cell if band else ""
