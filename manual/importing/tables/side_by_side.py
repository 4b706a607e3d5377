"""Makes one long table of a narrow one that is printed as several blocks side by side."""

import re

from manual.importing.blocks import Document, PrintedTable, gist

REPEATED = "Column headings of a table printed in several parts side by side"


def unfold(document: Document, table: PrintedTable, *, keys_may_repeat: bool = False) -> None:
    labels, width = [gist(label) for label in table.labels], len(table.labels)
    for step in range(2, width // 2 + 1):
        groups = [labels[i : i + step] for i in range(0, width, step)]
        if width % step or not all(groups[0]) or any(group != groups[0] and any(group) for group in groups):
            continue
        rows = [row[i : i + step] for i in range(0, width, step) for row in table.rows if any(row[i : i + step])]
        if (all(labels) and keys_may_repeat) or _are_keys([row[0] for row in rows], are_all_headed=all(labels)):
            document.set_aside(REPEATED, " ".join(table.labels[step:]))
            table.labels, table.rows, table.heading_paths = table.labels[:step], rows, table.heading_paths[:step]
            return


def _are_keys(cells: list[str], *, are_all_headed: bool) -> bool:
    starts = [int(match[0]) for match in (re.match(r"\d{1,9}", cell) for cell in cells) if match]
    counts_up = len(starts) == len(cells) and starts == sorted(starts)
    return all(cells) and len(set(cells)) == len(cells) and (are_all_headed or counts_up)
