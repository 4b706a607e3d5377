"""What pricing gives back."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple

from calculator.engine.formatting import fill, show
from calculator.engine.lookups import Scope, Source

if TYPE_CHECKING:
    from calculator.engine.compiling import Step

SEVERITY = {"ok": 0, "notice": 0, "refer": 1, "decline": 2, "invalid": 3}
STATUSES = ["ok", "refer", "decline", "invalid"]


class Finding(NamedTuple):
    kind: str
    message: str
    input: str | None = None
    section: str = ""
    table: str = ""
    needed: bool = False  # an input that is still to be entered, rather than a wrong one


class Entry(NamedTuple):
    """One line of the worksheet. Its words are made only when someone reads them."""

    step: "Step"
    value: Any
    source: Source | None
    scope: Scope
    suffix: str = ""  # the round of a repeated step

    @property
    def name(self) -> str:
        return self.step.spec.name + self.suffix

    @property
    def label(self) -> str:
        return fill(self.step.spec.label, self.scope, self.step.shows)

    @property
    def shown(self) -> str:
        return show(self.value, self.step.format)


@dataclass(slots=True)
class Result:
    status: str = "ok"
    total: Decimal | None = None
    lines: dict[str, Decimal] = field(default_factory=dict)
    values: dict[str, Any] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)  # every step that ran, hidden ones too
    scope: Scope = field(default_factory=dict)
    withheld: bool = False  # a rate is missing, so there can be no total

    @property
    def worksheet(self) -> list[Entry]:
        """Empty for a risk that is declined or invalid: its figures must not pass for a price."""
        return [e for e in self.entries if not e.step.spec.hidden] if self.status in ("ok", "refer") else []


@dataclass
class PolicyResult:
    vehicles: list[Result]
    policy: Result  # the status and total of the whole, with the lines and findings of the policy alone
