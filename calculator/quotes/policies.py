"""Several vehicles priced as one policy."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from calculator.engine import CompiledPlan, Finding
from calculator.engine.formatting import as_text
from calculator.quotes.quoter import Quote, Quoter, Risk

HOLDING_UP = {
    "invalid": "There is no policy total until {} fixed.",
    "decline": "There is no policy total, because {} not written.",
    "refer": "There is no policy total until {} given a rate by an underwriter.",
}
NAMED_IN_FULL = 10


def takes_vehicles(plan: CompiledPlan) -> bool:
    """Whether the plan prices things that make up a policy, as against a refund or a class."""
    return plan.has_lines and (plan.spec.date_input == "effective_date" or bool(plan.policy.steps or plan.policy.rules))


@dataclass
class Policy:
    whole: Quote  # the status and total, with the lines and findings of the policy alone
    vehicles: list[Quote]  # empty when no edition can price them

    @property
    def lines(self) -> dict[str, Decimal]:
        """Each line over all the vehicles, and the policy's own. They add up to the total."""
        lines: dict[str, Decimal] = {}
        for quote in [*self.vehicles, self.whole] if self.whole.result.total is not None else []:
            for name, amount in quote.result.lines.items():
                lines[name] = lines.get(name, Decimal(0)) + amount
        return lines

    def as_json(self) -> dict[str, Any]:
        whole = self.whole.as_json()
        return whole | {
            "lines": {name: as_text(amount) for name, amount in self.lines.items()},
            "policy_lines": whole["lines"],
            "vehicles": [vehicle.as_json() for vehicle in self.vehicles],
        }


def quote_policy(quoter: Quoter, risks: Sequence[Risk]) -> Policy:
    whole, vehicles = quoter.quote_policy(risks)
    findings = whole.result.findings
    disagree = any(finding.kind == "invalid" and finding.input in whole.plan.shared for finding in findings)
    for kind, message in HOLDING_UP.items() if whole.plan.has_lines else ():
        held = [n for n, v in enumerate(vehicles, 1) if v.result.status == kind and v.result.total is None]
        if held:
            findings.insert(0, Finding(kind, message.format(_subject(held))))
            break
    if disagree:  # the first vehicle's date picked the edition, which may be the wrong one for the others
        for vehicle in vehicles:
            vehicle.result.total, vehicle.result.lines, vehicle.result.entries = None, {}, []
    return Policy(whole, vehicles)


def _subject(numbers: list[int]) -> str:
    if len(numbers) == 1:
        return f"vehicle {numbers[0]} is"
    more = len(numbers) - NAMED_IN_FULL
    *first, last = [*map(str, numbers[:NAMED_IN_FULL]), *[f"{more} more"] * (more > 0)]
    return f"vehicles {', '.join(first)} and {last} are"
