"""Several vehicles priced as one policy."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from calculator.engine import CompiledPlan, Finding
from calculator.engine.formatting import as_text
from calculator.quotes.quoter import Quote, Quoter, Risk

NO_POLICY_TOTAL = "There is no policy total"
WHY_NO_TOTAL = {
    "invalid": NO_POLICY_TOTAL + " until {} fixed.",
    "decline": NO_POLICY_TOTAL + ", because {} not written.",
    "refer": NO_POLICY_TOTAL + " until {} given a rate by an underwriter.",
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
        if self.whole.result.total is None:
            return lines
        for quote in [*self.vehicles, self.whole]:
            for name, amount in quote.result.lines.items():
                lines[name] = lines.get(name, Decimal(0)) + amount
        return lines

    def as_json(self) -> dict[str, Any]:
        whole = self.whole.as_json()
        vehicles = [vehicle.as_json() for vehicle in self.vehicles]
        assumptions = {each["input"]: each for vehicle in vehicles for each in vehicle["assumptions"]}
        return whole | {
            "assumptions": list(assumptions.values()),
            "lines": {name: as_text(amount) for name, amount in self.lines.items()},
            "policy_lines": whole["lines"],
            "vehicles": vehicles,
        }


def quote_policy(quoter: Quoter, risks: Sequence[Risk]) -> Policy:
    whole, vehicles = quoter.quote_policy(risks)
    findings = whole.result.findings
    disagree = any(finding.kind == "invalid" and finding.input in whole.plan.shared for finding in findings)
    if whole.plan.has_lines:
        _say_why_no_total(whole, vehicles)
    if disagree:  # the first vehicle's date picked the edition, which may be the wrong one for the others
        for vehicle in vehicles:
            vehicle.result.total, vehicle.result.lines, vehicle.result.entries = None, {}, []
    return Policy(whole, vehicles)


def _say_why_no_total(whole: Quote, vehicles: list[Quote]) -> None:
    unpriced = {number: each.result.status for number, each in enumerate(vehicles, 1) if each.result.total is None}
    for kind, message in WHY_NO_TOTAL.items():
        numbers = [number for number, status in unpriced.items() if status == kind]
        if numbers:
            whole.result.findings.insert(0, Finding(kind, message.format(_subject(whole.plan, numbers))))
            return


def _subject(plan: CompiledPlan, numbers: list[int]) -> str:
    if len(numbers) == 1:
        return f"{plan.spec.prices} {numbers[0]} is"
    named = [str(number) for number in numbers[:NAMED_IN_FULL]]
    if len(numbers) > NAMED_IN_FULL:
        named.append(f"{len(numbers) - NAMED_IN_FULL} more")
    return f"{plan.spec.prices_plural} {', '.join(named[:-1])} and {named[-1]} are"
