"""Finds tables in lines of text: cut by tabs, by pipes, by gaps of spaces, or written in HTML."""

import re
from collections.abc import Callable
from itertools import groupby

from manual.importing.blocks import Document
from manual.importing.markers import BULLETS, label_of
from manual.importing.readers.inline import HTML
from manual.importing.readers.merged_cells import MergedCell, spread

RULED = re.compile(r"[-=+|:_ ]*")
GAP = re.compile(r"\S {2,}\S")
TABLE_TAG = re.compile(r"(</?(?:table|thead|tbody|tfoot|tr|td|th)\b[^<>]{0,500}>)", re.I)
WIDEST_SPACED_LINE = 400


def pipe_cells(line: str) -> list[str]:
    inner = re.sub(r"^\||(?<!\\)\|$", "", line.strip())
    return [cell.replace("\\|", "|").strip() for cell in re.split(r"(?<!\\)\|", inner)]


def _is_marker(cell: str) -> bool:
    return (len(cell) == 1 and cell in BULLETS + "-*") or label_of(cell + " x") == cell


def _is_list(rows: list[list[str]]) -> bool:
    """Indented text, or a bullet or number, a gap and the text."""
    filled = [[cell.strip() for cell in row if cell.strip()] for row in rows]
    return all(len(row) < 2 or (len(row) == 2 and _is_marker(row[0]) and _has_words(row[1])) for row in filled)


def _has_words(cell: str) -> bool:
    return any(map(str.isalpha, cell))


def _by_tabs(lines: list[str]) -> list[list[str]]:
    return [line.split("\t") for line in lines]


def _by_pipes(lines: list[str]) -> list[list[str]]:
    rows = [pipe_cells(line) for line in lines if not RULED.fullmatch(line)]
    return rows if len(rows) > 1 else []


def _by_gaps(lines: list[str]) -> list[list[str]]:
    """Cut where every line has two spaces or more."""
    lines = [line for line in lines if not RULED.fullmatch(line)]
    inked = {i for line in lines for i, character in enumerate(line) if character != " "}
    starts = [i for i in sorted(inked) if i - 1 not in inked and i - 2 not in inked]
    if len(lines) < (3 if len(starts) < 3 else 2):
        return []
    return [[line[start:end] for start, end in zip(starts, [*starts[1:], None], strict=False)] for line in lines]


def _cutter(line: str) -> Callable[[list[str]], list[list[str]]] | None:
    if "\t" in line:
        return _by_tabs
    if line.count("|") > 1 or " | " in line or ("|" in line and RULED.fullmatch(line)):
        return _by_pipes
    return _by_gaps if len(line) < WIDEST_SPACED_LINE and GAP.search(line) else None


def find_tables(lines: list[str]) -> dict[int, tuple[int, list[list[str]]]]:
    """For each line that starts a table: how many lines it takes, and its rows."""
    cutters = [_cutter(line) for line in lines]
    for i in range(1, len(lines) - 1):
        if lines[i].strip() and RULED.fullmatch(lines[i]) and cutters[i - 1] is cutters[i + 1]:
            cutters[i] = cutters[i - 1]
        elif lines[i].strip() and cutters[i - 1] is cutters[i + 1] is _by_tabs and len(lines[i]) < 80:
            cutters[i] = _by_tabs  # a row that has lost its tabs
    tables, start = {}, 0
    for cutter, run in groupby(cutters):
        length = len(list(run))
        rows = cutter(lines[start : start + length]) if cutter else []
        if cutter and not _is_list(rows):
            tables[start] = (length, rows)
        start += length
    return tables


def html_tables_as_tabs(document: Document, text: str) -> str:
    """Rewrites each HTML table that starts a line as tab-separated rows."""
    pieces = re.split(r"(?im)^ {0,3}(?=<table\b)", text)
    for i, piece in enumerate(pieces[1:], 1):
        if end := re.search(r"</table>", piece, re.I):
            rows = ["\t".join(row) for row in spread(_html_rows(document, piece[: end.end()]))]
            lost_lines = max(piece.count("\n", 0, end.end()) - len(rows), 1)
            pieces[i] = "\n" + "\n".join(rows) + "\n" * lost_lines + piece[end.end() :]
    return "".join(pieces)


def _html_rows(document: Document, table: str) -> list[list[MergedCell]]:
    rows: list[list[MergedCell]] = [[]]
    _, *pieces = TABLE_TAG.split(table)
    for tag, text in zip(pieces[::2], pieces[1::2], strict=True):
        document.set_aside(HTML, tag)
        if re.match(r"<tr", tag, re.I):
            rows.append([])
        if text.strip() or re.match(r"<t[dh]\b", tag, re.I):
            spans = {name.lower(): int(n) for name, n in re.findall(r"(col|row)span=\W?(\d{1,5})", tag, re.I)}
            rows[-1].append(MergedCell(" ".join(text.split()), spans.get("col", 1), spans.get("row", 1)))
    return [row for row in rows if row]
