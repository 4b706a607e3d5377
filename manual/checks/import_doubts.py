"""An import leaves its doubts as source notes. Each is a warning until staff delete or reword it."""

from collections.abc import Iterator

from manual.content import Content
from manual.faults import Fault

TO_REVIEW, SET_ASIDE = "To review: ", "Set aside. "
LEFT_IN = "Readers will see what the import set aside, even text that was hidden or struck out. Delete this section."


def check_import_doubts(content: Content) -> Iterator[Fault]:
    tables = {table.pk: slug for slug, table in content.tables.items()}
    sections = {node.section.pk: slug for slug, node in content.nodes.items()}
    with_leavings = {note.section_id for note in content.notes if note.reason.startswith(SET_ASIDE)}
    yield from (Fault("warning", "section", slug, LEFT_IN) for key, slug in sections.items() if key in with_leavings)
    for note in content.notes:
        if note.reason.startswith(TO_REVIEW):
            message = f"{note.reason} Then delete this source note."
            if note.table_id:
                yield Fault("warning", "table", tables[note.table_id], message)
            elif note.section_id in sections:
                yield Fault("warning", "section", sections[note.section_id], message)
