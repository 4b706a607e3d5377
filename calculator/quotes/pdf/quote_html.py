"""Writes the HTML of either PDF for a priced quote."""

from collections.abc import Sequence

from calculator.quotes.pdf.client_quote import client_quote_html
from calculator.quotes.pdf.options import Option
from calculator.quotes.pdf.particulars import Particulars, quote_number, valid_until
from calculator.quotes.pdf.worksheet import worksheet_html
from calculator.quotes.policies import NO_POLICY_TOTAL, Policy, takes_vehicles
from calculator.quotes.record import Heading, heading_of, record_of
from calculator.quotes.schedule import Vehicle
from manual.printing.renderer import CannotPrint


class InvalidRisk(CannotPrint):
    status = 422


def quote_paper(
    policy: Policy, vehicles: list[Vehicle], particulars: Particulars, options: Sequence[Option] = ()
) -> str:
    """A calculator that quotes no cover, such as a refund's, has only its worksheet. Raises InvalidRisk."""
    if not takes_vehicles(policy.whole.plan):
        return worksheet_paper(policy, vehicles, particulars)
    _refuse_if_invalid(policy)
    return client_quote_html(policy, particulars, [each["name"] for each in vehicles], options)


def worksheet_paper(policy: Policy, vehicles: list[Vehicle], particulars: Particulars) -> str:
    """Raises InvalidRisk."""
    _refuse_if_invalid(policy)
    heading = numbered_heading(policy, particulars, named=False)
    return worksheet_html(heading, record_of(policy, vehicles), particulars, policy.whole.today)


def numbered_heading(policy: Policy, particulars: Particulars, *, named: bool) -> Heading:
    heading = heading_of(policy, named=named)
    if heading.is_quote:
        heading.number, heading.valid_until = quote_number(policy, particulars), valid_until(policy)
    return heading


def _refuse_if_invalid(policy: Policy) -> None:
    if policy.whole.result.status != "invalid":
        return
    faults = [finding.message for finding in policy.whole.result.findings if finding.kind == "invalid"]
    faults = [fault for fault in faults if not fault.startswith(NO_POLICY_TOTAL)]
    for number, vehicle in enumerate(policy.vehicles, 1):
        whose = f"{vehicle.plan.spec.prices.capitalize()} {number}: " if len(policy.vehicles) > 1 else ""
        faults += [whose + finding.message for finding in vehicle.result.findings if finding.kind == "invalid"]
    raise InvalidRisk("\n".join(faults))
