"""Options: the same vehicles with other limits or deductibles, printed side by side on the client's quote."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from calculator.engine import CompiledPlan
from calculator.engine.inputs import Input
from calculator.form.fields import LONGEST_MENU
from calculator.quotes.policies import NO_POLICY_TOTAL, Policy, quote_policy
from calculator.quotes.quoter import Quoter

OPTION_NUMBERS = (2, 3)  # option 1 is the quote as entered
LEFT_OUT = "none"  # in place of a choice, when an option goes without that cover
CAUSES_GIVEN = 3
Changes = Mapping[str, str]  # choices by input name


class OptionRefused(Exception):
    """Its message says why, for the broker."""


class Option(NamedTuple):
    policy: Policy
    differences: list[str]  # from option 1, in words


def varied_inputs(plan: CompiledPlan) -> list[Input]:
    """Those that an option can change."""
    return [item for item in plan.inputs.values() if item.spec.compare and 0 < len(item.choices) <= LONGEST_MENU]


def price_option(quoter: Quoter, quoted: Policy, risks: Sequence[Mapping[str, str]], changes: Changes) -> Option:
    """A change goes to the vehicles that have that cover, or to all of them when none has it."""
    changed, differences = [dict(risk) for risk in risks], []
    for name, choice in changes.items():
        covered = [risk for risk in changed if risk.get(name)]
        for risk in covered or changed:
            risk[name] = "" if choice == LEFT_OUT else choice
        item = quoted.whole.plan.inputs[name]
        differences.append(f"{item.spec.label}: {'none' if choice == LEFT_OUT else item.show(item.read(choice))}")
    policy = quote_policy(quoter, changed)
    if policy.whole.result.total is None:
        raise OptionRefused(_why_no_total(policy))
    return Option(policy, differences)


def _why_no_total(policy: Policy) -> str:
    findings = [finding for quote in (*policy.vehicles, policy.whole) for finding in quote.result.findings]
    messages = dict.fromkeys(finding.message for finding in findings if finding.kind == policy.whole.result.status)
    causes = [message for message in messages if not message.startswith(NO_POLICY_TOTAL)]
    return " ".join(causes[:CAUSES_GIVEN])
