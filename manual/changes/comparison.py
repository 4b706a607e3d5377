"""Two editions compared as a whole."""

from typing import NamedTuple

from manual.changes.change import Change
from manual.changes.plans import plan_changes
from manual.changes.sections import section_changes
from manual.changes.tables import table_changes
from manual.content import Content


class Group(NamedTuple):
    kind: str  # the name of the Links method that leads to one
    heading: str
    changes: list[Change]


def compare_editions(old: Content, new: Content) -> list[Group]:
    """Only the groups in which something differs."""

    def compare() -> list[Group]:
        groups = [
            Group("section", "Wording", list(section_changes(old, new))),
            Group("table", "Rates and tables", list(table_changes(old, new))),
            Group("plan", "Calculators", list(plan_changes(old, new))),
        ]
        return [group for group in groups if group.changes]

    # A draft has a new stamp with every save, so keeping those would grow without end.
    return compare() if old.edition.is_draft else new.keep(("changes", old.stamp), compare)
