"""Makes one table of the parts that its pages hold."""

from collections import Counter

from manual.importing.blocks import Document, PrintedTable, gist
from manual.importing.pdf.pages import TablePart
from manual.importing.pdf.tables.heading_rows import is_form
from manual.importing.pdf.tables.regions import joined
from manual.importing.tables.continuations import REPEATED_HEADS
from manual.importing.tables.ranges import spell_ranges
from manual.importing.tables.side_by_side import unfold
from manual.sources.records import Doubt

HEADLESS = "It goes on over a page that prints no headings, and was joined because its columns look alike."
BANDED = "It is printed in bands of columns, which were joined by the cells at the start of each row."
UNEVEN = "Its pages have different numbers of columns, so cells may stand under the wrong heading."


def heading_paths(part: TablePart) -> list[list[str]]:
    """Each column's headings from the top down. One that covers several rows stands once."""
    if not part.heads:
        return [[] for _ in range(part.width)]
    return [list(dict.fromkeys(filter(None, column))) for column in zip(*part.heads, strict=True)]


def labels_of_part(part: TablePart) -> list[str]:
    return [joined(path) for path in heading_paths(part)]


def repeats_rows(parts: list[TablePart], part: TablePart) -> bool:
    """Two tables for the same classes are never one. A name over many rows, like a county's, is no sign."""
    alike = [each for each in parts[-20:] if not each.heads or labels_of_part(each) == labels_of_part(part)]
    alike = alike or parts[-1:]
    for count in range(1, min(part.width, 4)):
        keys = [tuple(row[:count]) for row in part.rows]
        if len(set(keys)) > 0.8 * len(keys):
            earlier = {tuple(row[:count]) for each in alike for row in each.rows}
            return sum(key in earlier for key in keys) > max(1, len(keys) / 2)
    return False


def assemble(parts: list[TablePart], document: Document) -> PrintedTable:
    paths = heading_paths(parts[0])
    bands: list[PrintedTable] = []
    doubts = [doubt for part in parts for doubt in part.doubts]
    for part in parts:
        if part is not parts[0] and part.heads and not part.heads_are_certain and _is_data(part, parts[0]):
            part.heads, part.rows = [], part.heads + part.rows
            part.region = part.region.model_copy(update={"heading_rows": 0})
        if part.heads:
            paths = heading_paths(part)
        elif part is not parts[0]:
            doubts.append(Doubt(weight=15, reason=HEADLESS))
        _add_page(bands, _squared(part, paths, document), doubts)
        if part is not parts[0]:
            document.set_aside(REPEATED_HEADS, " ".join(dict.fromkeys(cell for row in part.heads for cell in row)))
    table = bands[0]
    for band in bands[1:]:
        _add_band(table, band, doubts)
    if len(table.labels) == 2 and table.rows and not table.labels[1] and (table.labels[0] or is_form(table.rows)):
        table.labels = [table.labels[0] or "Item", "Value"]
    table.page, table.regions = parts[0].region.page, [part.region for part in parts]
    table.running_title = parts[0].header
    table.scanned = any(part.scanned for part in parts)
    table.doubts = doubts
    spell_ranges(table)
    table.width = len(table.labels)
    table.check_size()
    return table


def _is_data(part: TablePart, first: TablePart) -> bool:
    return part.width == first.width and labels_of_part(part)[0] != labels_of_part(first)[0]


def _squared(part: TablePart, paths: list[list[str]], document: Document) -> PrintedTable:
    paths = (paths + [[]] * part.width)[: part.width]
    labels = [joined(path) for path in paths]
    table = PrintedTable([row for row in part.rows if not part.heads or row != part.heads[-1]], page=part.region.page)
    table.labels, table.heading_paths = labels, paths
    unfold(document, table, keys_may_repeat=True)
    return table


def _add_page(bands: list[PrintedTable], page: PrintedTable, doubts: list[Doubt]) -> None:
    labels = [gist(label) for label in page.labels]
    same = [band for band in bands if [gist(label) for label in band.labels] == labels]
    if same:
        same[0].rows += page.rows
    elif not bands or _shared_columns(bands[0], page):
        bands.append(page)
    else:
        _append_rows(bands[-1], page, doubts)


def _append_rows(table: PrintedTable, page: PrintedTable, doubts: list[Doubt]) -> None:
    width = max(len(table.labels), len(page.labels))
    if len(table.labels) != len(page.labels):
        doubts.append(Doubt(weight=70, reason=UNEVEN))
    table.labels += page.labels[len(table.labels) :]
    table.heading_paths += page.heading_paths[len(table.heading_paths) :]
    table.rows = [row + [""] * (width - len(row)) for row in table.rows + page.rows]


def _shared_columns(table: PrintedTable, band: PrintedTable) -> int:
    """How many columns at the left a band repeats to name its rows. None, if they do not name the same rows."""
    count = 0
    while count < min(len(table.labels), len(band.labels)) and table.labels[count] == band.labels[count]:
        count += 1
    known = {tuple(row[:count]) for row in table.rows}
    is_band = count < len(band.labels) and bool(band.rows) and tuple(band.rows[0][:count]) in known
    return count if is_band else 0


def _add_band(table: PrintedTable, band: PrintedTable, doubts: list[Doubt]) -> None:
    shared, width = _shared_columns(table, band), len(table.labels)
    waiting = _numbered(band.rows, shared)
    for key, row in _numbered(table.rows, shared).items():
        row += waiting.pop(key, [""] * len(band.labels))[shared:]
    table.rows += [row[:shared] + [""] * (width - shared) + row[shared:] for row in waiting.values()]
    table.labels += band.labels[shared:]
    table.heading_paths += band.heading_paths[shared:]
    doubts.append(Doubt(weight=50 if waiting else 15, reason=BANDED))


def _numbered(rows: list[list[str]], shared: int) -> dict[tuple[object, ...], list[str]]:
    """By their first cells, and by which printing of those cells each is."""
    seen: Counter[tuple[str, ...]] = Counter()
    numbered: dict[tuple[object, ...], list[str]] = {}
    for row in rows:
        seen[tuple(row[:shared])] += 1
        numbered[(*row[:shared], seen[tuple(row[:shared])])] = row
    return numbered
