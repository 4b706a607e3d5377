"""Joins a range that is set as three columns, `1 | to | 5`, into one."""

import re

from manual.importing.blocks import PrintedTable

LINK = re.compile(r"(?i)(up )?(to|thru|through|à)( and including)?|[-–—]")
OPEN_ENDED = re.compile(r"(?i)(and|or|&) ?(over|above|up|more|greater)|\+")
FIGURE = re.compile(r"\$? ?\d[\d,]*(\.\d+)?")


def join_range_columns(table: PrintedTable) -> None:
    middle = 1
    while middle < len(table.labels) - 1:
        linked = [row for row in table.rows if LINK.fullmatch(row[middle])]
        ends = [row[at] for row in linked for at in (middle - 1, middle + 1)]
        if len(linked) > 0.5 * len(table.rows) and all(map(FIGURE.fullmatch, ends)):
            for row in table.rows:
                row[middle - 1 : middle + 2] = [_as_range(*row[middle - 1 : middle + 2])]
            headings = table.labels[middle - 1 : middle + 2]
            table.labels[middle - 1 : middle + 2] = [" ".join(dict.fromkeys(filter(None, headings)))]
            table.heading_paths[middle - 1 : middle + 2] = [[table.labels[middle - 1]]]
        middle += 1


def _as_range(low: str, link: str, high: str) -> str:
    if LINK.fullmatch(link) and FIGURE.fullmatch(low) and FIGURE.fullmatch(high):
        return f"{low.lstrip('$ ')}–{high.lstrip('$ ')}"
    if FIGURE.fullmatch(low) and OPEN_ENDED.fullmatch(f"{link} {high}".strip()):
        return f"{low.lstrip('$ ')}+"
    return " ".join(filter(None, [low, link, high]))
