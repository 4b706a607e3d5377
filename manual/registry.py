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

    def staff_pages(self, edition: Edition) -> dict[str, str]:
        """The URLs of an edition's `impact` and `examples` pages in the admin."""
        return {}

    def references(self, fields: dict[str, Any]) -> Iterable[Reference]:
        """The sections that a plan cites and the tables that it reads, even if it does not compile."""
        return []

    def row_action(
        self, content: Content, links: Links, grid: Grid, row: Row, facts: Mapping[str, str]
    ) -> Action | None:
        """The link that carries a row into a calculator. `facts` may hold model_year, list_price and heavy."""
        return None

    def referrals(self, content: Content, facts: Mapping[str, str]) -> list[Referral]:
        """What the calculator says today against any vehicle with these facts, the worst first."""
        return []


plans = Plans()


def register(provider: Plans) -> None:
    global plans
    plans = provider
    Content.plan_loader = provider
