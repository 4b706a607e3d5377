"""Echelon's Quebec manual: its tables, and the properties that worked examples cannot state."""

from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

import pytest

MANUAL = "echelon-qc"
DRIVER = {
    "effective_date": "2026-06-01",
    "age": 40,
    "sex": "female",
    "years_licensed": 8,
    "clear_years": 8,
    "prior_insurance": True,
    "annual_km": 12000,
    "liability_base": 1000,
}
DECLINE_QUESTIONS = {
    "owes_premium": 1,
    "unlicensed_operator": 2,
    "misrepresentation": 3,
    "material_change": 4,
    "insurance_fraud": 5,
    "criminal_record": 6,
    "cancelled_for_misrepresentation": 7,
    "refused_endorsement": 8,
    "seasonal_access": 10,
    "travel_only": 11,
    "delivery_use": 12,
    "modified_vehicle": 16,
    "medical_condition": 17,
    "camper": 18,
    "learner": 19,
}


@pytest.fixture
def price(quote):
    return lambda **changes: quote(MANUAL, "private-passenger", DRIVER | changes)


def test_the_lookups_hold_every_class_endorsement_and_conviction(content):
    manual = content(MANUAL)
    (classes,), (endorsements,), (convictions,) = map(manual.with_role, ["classes", "endorsements", "convictions"])
    assert " ".join(row["rating_class"] for row in classes.rows) == "01 02 03 04 06 07 08 09 10 11 12 13 18 19"
    not_written = [row["code"] for row in endorsements.rows if row.get("status") == "decline"]
    assert not_written == ["Q.E.F. 16", "Q.E.F. 17", "Q.E.F. 28", "Q.E.F. 43"]
    assert Counter(row["kind"] for row in convictions.rows) == {"Minor": 1, "Not counted": 3, "Major": 9, "Serious": 15}


@pytest.mark.parametrize(
    ("sex", "married", "classes_from_16_to_30"),
    [
        ("male", False, "10 10 10 11 11 12 12 13 13 04 04 04 04 04 01"),
        ("male", True, "08 08 08 08 08 09 09 09 09 01 01 01 01 01 01"),
        ("female", False, "18 18 18 18 18 19 19 19 19 01 01 01 01 01 01"),
        ("female", True, "18 18 18 18 18 19 19 19 19 01 01 01 01 01 01"),
    ],
)
def test_the_class_follows_the_chart_before_any_premium_is_entered(price, sex, married, classes_from_16_to_30):
    results = [price(age=age, sex=sex, married=married, liability_base=None) for age in range(16, 31)]
    assert " ".join(result["values"]["rating_class"] for result in results) == classes_from_16_to_30
    assert {(result["status"], result["total"]) for result in results} == {("refer", None)}


def test_the_mature_discount_changes_at_the_printed_ages(price):
    expected = {44: "1000", 45: "950", 55: "950", 56: "900", 65: "900", 66: "950", 70: "950", 71: "1000"}
    assert {age: price(age=age)["total"] for age in expected} == expected


def test_each_underwriting_question_declines_under_its_own_rule(price):
    for question, rule in DECLINE_QUESTIONS.items():
        result = price(**{question: True})
        assert (result["status"], result["total"]) == ("decline", None)
        assert [finding["input"] for finding in result["findings"]] == [question]
        assert f"(rule A{rule})" in result["findings"][0]["message"]


@pytest.mark.parametrize(
    ("count", "experienced", "newer"),
    [("claims", 3, 2), ("serious_convictions", 3, 2), ("major_convictions", 3, 2), ("minor_convictions", 9, 6)],
)
def test_referral_starts_at_the_printed_count(price, count, experienced, newer):
    for driver, limit in [({}, experienced), ({"age": 24}, newer), ({"years_licensed": 3}, newer)]:
        assert [price(**driver, **{count: n})["status"] for n in (limit - 1, limit)] == ["ok", "refer"]


@pytest.mark.parametrize("detail", ["class06_liability_base", "class06_accidents", "class06_claims", "young_men"])
def test_a_class_06_detail_without_the_driver_is_not_ignored(price, detail):
    result = price(**{detail: 1})
    assert result["status"] == "invalid"
    assert "class06_age" in [finding["input"] for finding in result["findings"]]


@pytest.mark.parametrize("method", ["short_rate", "pro_rata"])
@pytest.mark.parametrize(("months", "days"), [(12, 366), (6, 184), (3, 92)])
def test_a_refund_falls_to_nothing_and_leaves_the_minimum(quote, method, months, days):
    start = date(2027, 7, 1)
    policy = {"premium": 1234, "start_date": str(start), "term_months": months, "method": method}
    refunds = [
        Decimal(quote(MANUAL, "cancellation", policy | {"cancel_date": str(start + timedelta(day))})["total"])
        for day in range(days + 2)
    ]
    assert refunds == sorted(refunds, reverse=True)
    assert 0 < refunds[0] <= 1134
    assert refunds[days] == 0


@pytest.mark.parametrize(("months", "instalments"), [(12, 11), (6, 5)])
@pytest.mark.parametrize(("premium", "payable"), [("301", "316.05"), ("999.99", "1049.99"), ("1234.57", "1296.30")])
def test_instalments_add_up_to_the_cent(quote, months, instalments, premium, payable):
    result = quote(MANUAL, "payment-schedule", {"premium": premium, "start_date": "2026-03-15", "term_months": months})
    monthly = [Decimal(amount) for line, amount in result["lines"].items() if line.startswith("instalment")]
    assert len(monthly) == instalments
    assert sum(monthly) + Decimal(result["lines"]["down_payment"]) == Decimal(payable)
    assert max(monthly) - min(monthly) < Decimal("0.01") * instalments


def test_withdrawals_are_counted_from_a_start_on_the_31st(quote):
    result = quote(MANUAL, "payment-schedule", {"premium": 1000, "start_date": "2027-12-31", "term_months": 6})
    dates = [row["label"].partition("due ")[2] for row in result["worksheet"] if row["label"].startswith("Instalment")]
    assert dates == ["31 January 2028", "29 February 2028", "31 March 2028", "30 April 2028", "31 May 2028"]


def test_no_record_is_shown_until_the_years_are_entered(quote):
    result = quote(MANUAL, "private-passenger", {"age": 40})
    assert result["values"] == {}
    assert {finding["kind"] for finding in result["findings"]} == {"invalid"}
