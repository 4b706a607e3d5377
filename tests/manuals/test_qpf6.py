"""The summary of Q.P.F. No. 6: its label, its conditions and its short rate tables."""

import re
from datetime import date, timedelta
from decimal import Decimal

import pytest

MANUAL = "qpf6"
START = date(2027, 7, 1)


@pytest.fixture
def cancel(quote):
    def after(days, **risk):
        dates = {"start_date": str(START), "cancel_date": str(START + timedelta(days))}
        return quote(MANUAL, "cancellation", {"premium": 100, **dates, **risk})

    return after


def test_it_is_labelled_as_a_summary(content):
    summary = content(MANUAL)
    for words in (summary.edition.manual.title, summary.edition.manual.origin, summary.nodes["about"].section.body):
        assert "not the contract" in words


@pytest.mark.parametrize(("parent", "count"), [("general-provisions", 9), ("conditions", 22)])
def test_every_numbered_clause_is_there_in_order(content, parent, count):
    titles = [node.section.title for node in content(MANUAL).nodes[parent].children]
    assert [int(re.search(r"\d+", title)[0]) for title in titles] == list(range(1, count + 1))


def test_the_annual_table_keeps_one_more_point_every_four_days(cancel):
    kept = [100 - Decimal(cancel(day, method="short_rate")["total"]) for day in range(1, 366)]
    assert kept == [min(100, 12 + (day - 1) // 4) for day in range(1, 366)]


def test_the_six_month_table_climbs_by_single_points_to_the_end_of_the_term(cancel):
    kept = [100 - Decimal(cancel(day, method="short_rate", term_months=6)["total"]) for day in range(185)]
    assert kept == sorted(kept)
    assert set(kept) == set(range(20, 101))


def test_notice_periods_are_notices_that_follow_the_time_in_force(cancel):
    early, late = (cancel(day, method="pro_rata") for day in (30, 200))
    assert early["status"] == late["status"] == "ok"
    assert ["ends 30 days" in str(result["findings"]) for result in (early, late)] == [False, True]
    assert ["ends 15 days" in str(result["findings"]) for result in (early, late)] == [True, False]
