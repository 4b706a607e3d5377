"""The edition that a request is reading, with what every manual page shows about it."""

from dataclasses import dataclass
from functools import cached_property

from django.http import HttpRequest

from manual.content import Content, content_of
from manual.editions import VisibleManual, dates_of, manual_for
from manual.links import Links
from manual.models import Edition, Manual, Table
from manual.registry import Action

LOOKUPS: dict[str, tuple[str, str]] = {
    Table.Role.CLASSES: ("classes", "Find a class"),
    Table.Role.RATE_GROUPS: ("rate-groups", "Find a rate group"),
    Table.Role.TERRITORIES: ("territories", "Territories"),
    Table.Role.ENDORSEMENTS: ("endorsements", "Endorsements"),
    Table.Role.CONVICTIONS: ("convictions", "Convictions"),
}
STANDINGS = {
    "draft": "Draft: not published",
    "withdrawn": "Withdrawn: do not use",
    "proposal": "Proposal: not in force",
    "future": "Not yet in force",
    "superseded": "Superseded",
    "current": "In force",
}


@dataclass
class Reading:
    visible: VisibleManual
    edition: Edition
    named: bool = False  # the request asked for this edition

    @property
    def manual(self) -> Manual:
        return self.visible.manual

    @cached_property
    def content(self) -> Content:
        return content_of(self.edition)

    @cached_property
    def links(self) -> Links:
        return Links(self.edition, pinned=self.named or self.edition != self.visible.default())

    @cached_property
    def standing(self) -> str:
        return self.visible.standing(self.edition)

    @property
    def standing_words(self) -> str:
        return STANDINGS[self.standing]

    @property
    def dates(self) -> str:
        return dates_of(self.edition)

    @property
    def other_editions(self) -> list["Reading"]:
        others = [edition for edition in self.visible.editions if edition != self.edition]
        return [Reading(self.visible, edition, named=True) for edition in others]

    @property
    def changes(self) -> list[Action]:
        """What changed in this edition, and what the scheduled and proposed ones will change."""
        links = []
        if self.visible.previous(self.edition):
            links.append(Action("What changed", self.links.page("changes/")))
        for other in self.other_editions:
            if other.standing in ("future", "proposal"):
                links.append(Action(f"What changes in {other.edition.title}", other.links.page("changes/")))
        return links

    @property
    def lookups(self) -> list[Action]:
        return [lookup for lookup in map(self.lookup, LOOKUPS) if lookup]

    def lookup(self, role: str) -> Action | None:
        if role not in LOOKUPS or not self.content.with_role(role):
            return None
        path, label = LOOKUPS[role]
        return Action(label, self.links.page(f"{path}/"))

    @property
    def has_rate_pages(self) -> bool:
        return any(table.rate_page for table in self.content.tables.values())

    @property
    def calculators(self) -> list[tuple[str, str, str]]:
        return [(plan.title, self.links.plan(plan.slug), plan.description) for plan in self.content.calculators]


def reading_of(request: HttpRequest, manual: str) -> Reading:
    """Raises NotFound for a manual or edition that this visitor may not see."""
    visible = manual_for(request.user, manual)
    slug = request.GET.get("edition")
    return Reading(visible, visible.named(slug), named=bool(slug))
