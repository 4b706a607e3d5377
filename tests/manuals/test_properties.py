"""What holds for every risk on every bundled calculator."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from calculator.engine import price
from calculator.engine.showing import as_text
from calculator.plans import plan_of, working_plans

seeded = settings(derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck))
CANCELLING = ["intact-north", "echelon-qc", "qpf6", "western-conditions"]


def answers_to(item):
    if item.choices:
        return st.sampled_from(list(item.choices))
    if item.spec.type == "boolean":
        return st.booleans()
    if item.spec.type == "date":
        return st.dates(date(2025, 1, 1), date(2029, 12, 31))
    if item.spec.type == "money":
        return st.decimals(0, 300_000, places=2)
    return st.integers(0, 40)


def results_near_the_examples(plan):
    """Prices the plan's examples with a few answers changed."""
    results, plain = [], [name for name, item in plan.inputs.items() if item.fields is None]

    @settings(seeded, max_examples=60)
    @given(st.data())
    def vary(data):
        risk = dict(data.draw(st.sampled_from(plan.spec.examples)).risk)
        for name in data.draw(st.lists(st.sampled_from(plain), max_size=3)):
            risk[name] = as_text(data.draw(answers_to(plan.inputs[name])))
        results.append((risk, price(plan, risk)))

    vary()
    return results


@pytest.mark.parametrize("manual", [*CANCELLING, "fa-nl-taxi"])
def test_lines_add_up_to_the_total_and_no_step_breaks(content, manual):
    for plan in working_plans(content(manual)).values():
        results = results_near_the_examples(plan)
        assert {result.status for _, result in results} & {"ok", "refer"}
        for risk, result in results:
            assert (result.total or 0) == sum(result.lines.values()), risk
            assert result.total is None or result.status in ("ok", "refer"), risk
            assert result.status == "ok" or result.findings, risk
            assert not [finding for finding in result.findings if "could not be" in finding.message], risk


@pytest.mark.parametrize("method", ["short_rate", "pro_rata"])
@pytest.mark.parametrize("manual", CANCELLING)
def test_a_refund_never_grows_with_time_in_force(content, manual, method):
    plan = plan_of(content(manual), "cancellation")

    @settings(seeded, max_examples=8)
    @given(
        st.sampled_from([date(2028, 2, 29), date(2027, 8, 31)]) | st.dates(date(2026, 1, 1), date(2028, 12, 31)),
        st.decimals(1, 50_000, places=2),
        st.sampled_from([12, 6]),
    )
    def check(start, premium, term):
        risk = {"start_date": start, "premium": premium, "term_months": term, "method": method}
        refunds = [price(plan, risk | {"cancel_date": start + timedelta(days)}).total for days in range(368)]
        if term == 12 or refunds[0] is not None:  # not every manual has a six-month short rate
            assert refunds == sorted(refunds, reverse=True)
            assert refunds[0] <= premium
            assert refunds[-1] == Decimal(0)

    check()
