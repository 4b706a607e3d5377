"""What the Intact manual's worked examples cannot express: whole tables, policies and properties."""

from collections import Counter
from copy import deepcopy
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from itertools import pairwise, product

import pytest

from calculator.engine import price, price_policy
from calculator.engine.generated import fill_generated_columns
from calculator.plans import plan_of

TRUCK = {"rating_class": "36", "driving_record": 6, "liability_limit": 1000000}
TRAILER = {**TRUCK, "trailer": "non_semi"}


@pytest.fixture
def intact(content):
    return content("intact-north")


def cell(grid, column, *keys):
    return grid.value(grid.find([str(key) for key in keys]), column)


def messages(result):
    return " ".join(finding.message for finding in result.findings)


def test_the_large_tables_are_whole(intact):
    sizes = {
        "classes": 221,
        "rate-groups": 461,
        "list-price-groups": 88,
        "liability": 14 * 7 * 4,
        "collision": 7 * 25 * 2,
        "comprehensive": 25 * 2,
        "specified-perils": 25 * 2,
        "interurban-liability": 4 * 7 * 4,
        "interurban-collision": 7 * 37 * 2,
        "interurban-all-perils": 7 * 37,
        "pro-rata": 365,
    }
    assert {slug: len(intact.grids[slug].rows) for slug in sizes} == sizes


def test_only_anchored_rows_of_table_1_go_without_a_referral(intact):
    def kind(row):
        if "printed_values" in row:
            assert not any(f"y{year}" in row for year in range(2012, 2026))
            return "unreadable"
        return "sound" if "y2025" in row else "doubtful"

    kinds = Counter((kind(row), row.get("status")) for row in intact.grids["rate-groups"].rows)
    assert kinds == {("unreadable", "refer"): 122, ("doubtful", "refer"): 187, ("sound", None): 152}


@pytest.mark.parametrize(
    ("vehicle", "group"),
    [("BMW i5 M60 xDrive 4DR AWD", 28), ("HYUNDAI IONIQ 5 N 4DR AWD", 24), ("CHRYSLER GRAND CARAVAN SE", 20)],
)
def test_a_model_keeps_its_whole_name(intact, vehicle, group):
    assert cell(intact.grids["rate-groups"], "y2025", vehicle) == group


@pytest.mark.parametrize(
    ("use", "column", "stored"),
    [
        ("Furniture Manufacturers and Distributors - Wholesale", "light_class", "46"),
        ("Logging Trucks - over 160 kms radius (100 miles)", "status", "decline"),
        ("Butchers - Wholesale Delivery", "heavy_class", "49"),
        ("Tractors - Farm", "rating_note", "G"),
    ],
)
def test_an_indented_use_is_joined_to_its_heading(intact, use, column, stored):
    assert cell(intact.grids["classes"], column, use) == stored


def test_every_use_is_priced_referred_or_declined_as_its_row_says(intact):
    plan = plan_of(intact, "commercial")
    rated = set(intact.grids["liability"].distinct("rating_class"))
    for row, heavy in product(intact.grids["classes"].rows, (False, True)):
        risk = {"use": row["use"], "heavy": heavy, "driving_record": 6, "liability_limit": 200000}
        result = price(plan, {**risk, "rate_group": 10, "all_perils_deductible": 500})
        has_rates = row.get("heavy_class" if heavy else "light_class") in rated
        assert result.status == row.get("status", "ok" if has_rates else "refer"), risk
        assert (result.total is not None) == (has_rates and result.status != "decline"), risk
        assert "could not be" not in messages(result), risk


@pytest.mark.parametrize(
    ("risk", "words", "shown"),
    [
        ({"use": "Grocers - Retail Delivery"}, "Grocery delivery needs approval", True),
        ({"use": "Electricians"}, "About this use", False),
        ({"rating_class": "42"}, "no rating note", True),
        ({"rating_class": "42", "rating_note": "P"}, "no rating note", False),
        ({"rating_class": "34", "rating_note": "H", "heavy": True}, "13,500 kg", True),
        ({"use": "Fisherman", "heavy": True}, "13,500 kg", False),
        ({"rating_class": "44", "rate_group": 24, "model_year": 2015}, "may list at $150,000", True),
        ({"rating_class": "44", "rate_group": 23, "model_year": 2015}, "may list at", False),
        ({"rating_class": "44", "rate_group": 24, "model_year": 2015, "list_price": 145000}, "may list at", False),
    ],
)
def test_a_condition_that_the_answers_cannot_settle_is_a_notice(intact, risk, words, shown):
    basics = {"effective_date": "2026-06-01", "driving_record": 6, "liability_limit": 200000}
    result = price(plan_of(intact, "commercial"), basics | risk)
    assert result.status == "ok"
    assert (words in messages(result)) == shown


@pytest.mark.parametrize("slug", ["liability", "collision", "interurban-liability", "interurban-collision"])
def test_a_better_record_costs_less(intact, slug):
    grid = intact.grids[slug]
    for row in grid.rows:
        if row["driving_record"] != "0":
            worse = {**row, "driving_record": int(row["driving_record"]) - 1}
            assert Decimal(row["premium"]) < cell(grid, "premium", *(worse[key.name] for key in grid.keys))


def test_interurban_all_perils_is_collision_plus_95_percent_of_comprehensive(intact):
    for row in intact.grids["interurban-all-perils"].rows:
        collision = cell(intact.grids["interurban-collision"], "premium", row["driving_record"], row["rate_group"], 500)
        comprehensive = cell(intact.grids["interurban-comprehensive"], "premium", row["rate_group"], 500)
        assert abs(Decimal(row["premium"]) - collision - Decimal("0.95") * comprehensive) <= 1


def test_each_pro_rata_factor_is_its_day_over_365(intact):
    for row in intact.grids["pro-rata"].rows:
        assert Decimal(row["factor"]) == (Decimal(row["day"]) / 365).quantize(Decimal("0.001"), ROUND_HALF_UP)


def test_the_generated_figures_are_the_printed_ones(intact):
    assert [row["premium"] for row in intact.grids["plus-pac"].rows] == ["76", "92", "88", "104", "120", "136"]
    assert cell(intact.grids["plus-pac-options"], "sef43r_percent", "A") == 8
    farm = intact.grids["farm-discounts"].rows
    assert [(row["collision"], row["comprehensive"]) for row in farm] == [("25", "35"), ("50", "50")]


def test_the_plus_pac_prices_follow_an_edit(intact):
    grids = deepcopy({slug: table.grid() for slug, table in intact.tables.items()})  # other tests share the rows
    grids["sef27-premiums"].find(["50000"])["premium"] = "100"
    assert fill_generated_columns(grids) == []
    assert cell(grids["plus-pac"], "premium", 1000, 50000) == 116


@pytest.mark.parametrize(
    ("risks", "status"),
    [
        ([TRUCK] * 4 + [TRAILER], "ok"),
        ([TRUCK] * 5, "refer"),
        ([TRAILER] * 2, "decline"),
        ([TRAILER, TRUCK], "ok"),
    ],
)
def test_a_policy_counts_its_power_units(intact, risks, status):
    assert price_policy(plan_of(intact, "commercial"), risks).policy.status == status


def test_a_lone_trailer_has_notices_and_no_top_up(intact):
    result = price(plan_of(intact, "commercial"), TRAILER)
    assert (result.status, result.total) == ("ok", 12)
    assert "towing vehicle" in messages(result)
    assert "$25" in messages(result)


@pytest.mark.parametrize("method", ["short_rate", "pro_rata"])
@pytest.mark.parametrize("term", [6, 12])
@pytest.mark.parametrize("start", [date(2027, 8, 31), date(2028, 2, 29)])
def test_a_refund_never_grows_and_ends_at_nothing(intact, method, term, start):
    plan = plan_of(intact, "cancellation")
    policy = {"premium": "4321.50", "start_date": start.isoformat(), "term_months": term, "method": method}
    refunds = [price(plan, {**policy, "cancel_date": str(start + timedelta(days))}).total for days in range(370)]
    assert all(earlier >= later for earlier, later in pairwise(refunds))
    assert 0 < refunds[0] <= Decimal("4296.50")
    assert refunds[-1] == 0


@pytest.mark.parametrize(("payment_plan", "charge"), [("one_pay", "0"), ("three_pay", "35"), ("monthly", "40.00")])
def test_instalments_add_up_to_the_cent(intact, payment_plan, charge):
    plan = plan_of(intact, "payment-schedule")
    for cents in range(13):
        taxes = Decimal(cents) / 100
        result = price(plan, {"premium": 1000, "taxes": taxes, "payment_plan": payment_plan})
        assert result.total == 1000 + taxes + Decimal(charge)


def test_each_due_date_is_counted_from_the_start_date(quote):
    risk = {"premium": 600, "start_date": "2027-12-31", "payment_plan": "monthly"}
    labels = [entry["label"] for entry in quote("intact-north", "payment-schedule", risk)["worksheet"]]
    assert {"Instalment 3, due 29 February 2028", "Instalment 4, due 31 March 2028"} <= set(labels)
