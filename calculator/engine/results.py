"""What pricing gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from calculator.engine.findings import Assumption, Finding
from calculator.engine.formatting import fill, show
from calculator.engine.inputs import Inputs
from calculator.engine.lookups import Scope, Source
from calculator.engine.plan import Step


class Entry(NamedTuple):
    """One line of the worksheet. Its words are made only when someone reads them."""

    step: Step
    value: Any
    source: Source | None
    scope: Scope
    suffix: str = ""  # the round of a repeated step

    @property
    def name(self) -> str:
        return self.step.name + self.suffix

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
    rows: dict[str, str] = field(default_factory=dict)  # by input, the row that its words were read as
    filled: dict[str, str] = field(default_factory=dict)  # the answers that came from others, such as a VIN
    withheld: bool = False  # a rate is missing, so there can be no total
    inputs: Inputs | None = field(default=None, repr=False)  # with the risk, for the assumptions
    risk: Mapping[str, Any] | None = field(default=None, repr=False)
    gaps: list[Finding] = field(default_factory=list, repr=False)  # missing rates, said only if no rule says why

    @property
    def assumptions(self) -> list[Assumption]:
        """What was taken for granted, for each input that says so and was left unanswered while in view."""
        if self.inputs is None or self.risk is None:
            return []
        return self.inputs.assumptions(self.risk, self.scope)

    @property
    def worksheet(self) -> list[Entry]:
        """Empty for a risk that is declined or invalid: its figures must not pass for a price."""
        return [e for e in self.entries if not e.step.hidden] if self.status in ("ok", "refer") else []


@dataclass
class PolicyResult:
    vehicles: list[Result]
    policy: Result  # the status and total of the whole, with the lines and findings of the policy alone
