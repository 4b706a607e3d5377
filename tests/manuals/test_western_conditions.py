"""The summary of the western conditions: its label, its regional variations and its short rate table."""

import re
from datetime import date, timedelta
from decimal import Decimal

import pytest

MANUAL = "western-conditions"
START = date(2028, 1, 1)


@pytest.fixture
def cancel(quote):
    def after(days, **risk):
        dates = {"start_date": str(START), "cancel_date": str(START + timedelta(days))}
        return quote(MANUAL, "cancellation", {"premium": 1000, **dates, **risk})

    return after


def numbers(node):
    found = (re.search(r"(?:Condition|Provision) (\d+)", child.section.title) for child in node.children)
    return [int(match[1]) for match in found if match]


def test_it_is_labelled_as_a_summary(content):
    summary = content(MANUAL)
    for words in (summary.edition.manual.title, summary.edition.manual.origin, summary.nodes["about"].section.body):
        assert "not the contract" in words


@pytest.mark.parametrize(
    ("parent", "first", "last"),
    [("set-a", 1, 14), ("set-b", 1, 15), ("additional-conditions", 1, 15), ("condominiums", 16, 21)],
)
def test_every_numbered_clause_is_there_in_order(content, parent, first, last):
    assert numbers(content(MANUAL).nodes[parent]) == list(range(first, last + 1))


@pytest.mark.parametrize(("parent", "limited"), [("set-a", [1, *range(6, 14)]), ("set-b", [2, *range(6, 15)])])
def test_each_set_marks_its_own_property_only_conditions(content, parent, limited):
    conditions = enumerate(content(MANUAL).nodes[parent].children, 1)
    assert [number for number, node in conditions if "property insurance only" in node.section.body] == limited


def test_each_place_keeps_its_conditions_and_time_to_sue(content):
    (places,) = content(MANUAL).with_role("territories")
    assert {row["place"]: (row["conditions"], row["time_to_sue"].split(",")[0]) for row in places.rows} == {
        "Alberta": ("Set A", "Two years"),
        "British Columbia": ("Set A", "Two years"),
        "Manitoba": ("Set A", "Two years"),
        "Saskatchewan": ("Set B", "Two years"),
        "Northwest Territories": ("Set B", "One year from a property loss"),
        "Nunavut": ("Set B", "One year from a property loss"),
        "Yukon": ("Set B", "Two years from a property loss"),
    }


def test_the_short_rate_refund_falls_in_a_straight_line_to_nothing(cancel):
    for day in range(367):
        on_the_line = round(925 - Decimal(950) * day / 365) if day < 354 else 0
        assert Decimal(cancel(day, method="short_rate")["total"]) == on_the_line, day


@pytest.mark.parametrize(("place", "start"), [("Alberta", "On the day the letter"), ("Yukon", "On the day after")])
def test_mailed_notice_starts_as_the_place_requires(cancel, place, start):
    result = cancel(100, reason="insurer_mail", jurisdiction=place)
    assert result["status"] == "ok"
    assert any(start in finding["message"] for finding in result["findings"])
