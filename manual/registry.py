"""How the calculator app joins in, without this app importing it."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from cells.grid import Grid, Row
from manual.content import Content, PlanLoader
from manual.faults import Fault
from manual.links import Links
from manual.models import Edition


class Action(NamedTuple):
    label: str
    url: str


class Referral(NamedTuple):
    kind: str  # refer or decline
    message: str
    section: str


# What an input can do in the rate group lookup.
COLUMN, BAND, BAND_ONLY = "column", "band", "band only"


class Fact(NamedTuple):
    name: str
    label: str

    @property
    def words(self) -> str:
        """Its name, for a sentence."""
        return self.name.replace("_", " ")


class LookupFacts(NamedTuple):
    """The inputs that the rate group lookup asks for."""

    column: Fact | None  # picks a numbered column, as a model year does
    band: Fact | None  # picks a row of the table whose key is a range, as a list price does
    band_only: Fact | None  # when ticked, only that table applies
    prices: str  # the plan's word for what it prices


class Reference(NamedTuple):
    kind: str  # section, table or plan
    target: str  # a slug, or a section's slug#heading


class Plans(PlanLoader):
    """What an edition needs from its plans. On its own this app has none."""

    def faults_in(self, fields: Any) -> list[str]:
        """Why these fields could not be stored as a plan."""
        return []

    def store(self, edition: Edition, plans: Mapping[str, dict[str, Any]]) -> None:
        """Add plans to a draft."""

    def check(self, content: Content) -> Iterable[Fault]:
        return []

    def warn(self, content: Content, in_force: Content | None) -> Iterable[Fault]:
        """The slow checks, which price risks. A draft is held against the edition `in_force`."""
        return []

    def unreached(self, content: Content) -> list[Fault]:
        """A note for each step and rule that no worked example reaches."""
        return []

    def impacts(self, old: Content, new: Content) -> list[tuple[str, str]]:
        """The title of each calculator whose premiums move, and a report in HTML."""
        return []

    def in_order(self, fields: dict[str, Any]) -> dict[str, Any]:
        """As a manual folder lists them."""
        return fields

    def fits_first_format(self, fields: dict[str, Any]) -> bool:
        return True

    def formula_fits_first_format(self, formula: str) -> bool:
        return True

    def staff_pages(self, edition: Edition) -> dict[str, str]:
        """The URLs of an edition's `impact` and `examples` pages in the admin."""
        return {}

    def references(self, fields: dict[str, Any]) -> Iterable[Reference]:
        """The sections that a plan cites and the tables that it reads, even if it does not compile."""
        return []

    def tables_read(self, content: Content) -> set[str]:
        """The slugs of the tables that any plan reads."""
        references = (each for fields in content.plans_and_parts.values() for each in self.references(fields))
        return {reference.target for reference in references if reference.kind == "table"}

    def row_action(
        self, content: Content, links: Links, grid: Grid, row: Row, facts: Mapping[str, str]
    ) -> Action | None:
        """The link that carries a row into a calculator. `facts` are by an input's name or its `in_lookup`."""
        return None

    def lookup_facts(self, content: Content) -> LookupFacts | None:
        return None

    def referrals(self, content: Content, facts: Mapping[str, str]) -> list[Referral]:
        """What the calculator says today against any vehicle with these facts, the worst first."""
        return []


plans = Plans()


def register(provider: Plans) -> None:
    global plans
    plans = provider
    Content.plan_loader = provider
