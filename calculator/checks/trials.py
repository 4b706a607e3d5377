"""Prices a risk and keeps what it asked of the tables."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from calculator.engine import CompiledPlan, Result, price
from calculator.engine.lookups import Lookup, recording_lookups


class Trial(NamedTuple):
    risk: Mapping[str, Any]
    result: Result
    lookups: list[Lookup]

    @property
    def is_priced(self) -> bool:
        return self.result.status in ("ok", "refer") and not self.result.withheld

    @property
    def lacks_a_rate(self) -> bool:
        """A total that only waits for an answer is no gap in a table."""
        asks = any(finding.needed for finding in self.result.findings)
        return self.result.status == "refer" and self.result.withheld and not asks


def try_risk(plan: CompiledPlan, risk: Mapping[str, Any]) -> Trial:
    with recording_lookups() as lookups:
        return Trial(risk, price(plan, risk), lookups)
