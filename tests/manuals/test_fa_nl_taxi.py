"""The taxi filing: its rate page, its two editions and the arithmetic of its exhibits."""

import re
from collections import Counter
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal

import pytest

from calculator.engine.generated import fill_generated_columns

MANUAL = "fa-nl-taxi"
EDITIONS = ["current", "proposed"]
LIABILITY = ["road_hazard", "passenger_bi", "passenger_pd"]
PLAIN = {"road_hazard_limit": 1_000_000, "passenger_bi_limit": 1_000_000, "passenger_pd_limit": 50_000}
PAGE_COLUMNS = [
    *((cover, limit) for cover in LIABILITY[:2] for limit in (200_000, 500_000, 1_000_000)),
    *(("passenger_pd", limit) for limit in (5_000, 50_000)),
]
PRINTED_PAGE = {
    3: [1241, 1378, 1514, 458, 534, 610, 19, 37],
    2: [1552, 1723, 1893, 572, 667, 762, 24, 47],
    1: [1759, 1952, 2146, 648, 756, 864, 27, 53],
    0: [2069, 2297, 2524, 762, 889, 1016, 31, 62],
}


@pytest.fixture
def grids(content):
    return content(MANUAL, "current").grids


def rate_page(grids):
    return {
        int(row["driving_record"]): [int(row[f"{cover}_{limit}"]) for cover, limit in PAGE_COLUMNS]
        for row in grids["rate-page-5"].rows
    }


def figures(grid, column):
    return [Decimal(row[column]) for row in grid.rows if column in row]


def test_rate_page_5_has_the_32_printed_cells(grids):
    assert rate_page(grids) == PRINTED_PAGE
    assert figures(grids["rate-page-5-other-covers"], "premium") == [80, 22]


def test_the_proposed_rate_page_follows_the_proposed_base_premiums(content):
    grids = content(MANUAL, "proposed").grids
    assert rate_page(grids)[0] == [3104, 3445, 3787, 1143, 1334, 1524, 47, 93]
    assert figures(grids["rate-page-5-other-covers"], "premium") == [315, 94]


def test_the_rate_page_follows_an_edited_factor(grids):
    copies = {slug: replace(grid, rows=[dict(row) for row in grid.rows]) for slug, grid in grids.items()}
    copies["driving-record-factors"].find([Decimal(3)])["factor"] = "0.75"
    assert fill_generated_columns(copies) == []
    assert rate_page(copies) == PRINTED_PAGE | {3: PRINTED_PAGE[2]}


@pytest.mark.parametrize("edition", EDITIONS)
def test_the_calculator_agrees_with_every_cell_of_the_rate_page(content, quote, edition):
    for record, cells in rate_page(content(MANUAL, edition).grids).items():
        for (cover, limit), cell in zip(PAGE_COLUMNS, cells, strict=True):
            risk = PLAIN | {"driving_record": record, f"{cover}_limit": limit}
            assert quote(MANUAL, "taxi", risk, edition)["lines"][cover] == str(cell)


def test_a_date_never_picks_the_proposal(quote):
    assert quote(MANUAL, "taxi", PLAIN | {"effective_date": "2099-01-01"})["edition"] == "current"


def taxi_plan(content, edition):
    return content(MANUAL, edition).plans["taxi"]


def test_both_editions_take_the_same_inputs(content):
    current, proposed = (
        [(item["name"], item.get("type")) for item in taxi_plan(content, e)["inputs"]] for e in EDITIONS
    )
    assert current == proposed


@pytest.mark.parametrize("book", EDITIONS)
def test_the_stored_examples_move_as_the_filing_says(content, quote, book):
    current, proposed = Counter(), Counter()
    for example in taxi_plan(content, book)["examples"]:
        for edition, totals in zip(EDITIONS, (current, proposed), strict=True):
            lines = quote(MANUAL, "taxi", example["risk"], edition)["lines"]
            totals.update({line: int(amount) for line, amount in lines.items()})
    filed = dict.fromkeys(LIABILITY, 50) | {"accident_benefits": 294, "uninsured_auto": 329}
    change = {line: 100 * proposed[line] / current[line] - 100 for line in filed}
    assert change == pytest.approx(filed, abs=2.5)


@pytest.mark.parametrize("edition", EDITIONS)
@pytest.mark.parametrize(
    ("events", "surcharge"),
    [
        ({"accidents": 2, "minor_convictions": 3}, None),
        ({"accidents": 3}, "30"),
        ({"accidents": 4}, "40"),
        ({"minor_convictions": 4}, "25"),
        ({"minor_convictions": 5}, "40"),
        ({"major_convictions": 1}, "15"),
        ({"major_convictions": 2}, "20"),
        ({"serious_convictions": 1}, "50"),
        ({"serious_convictions": 2}, "150"),
        ({"serious_convictions": 2, "accidents": 6}, "200"),
    ],
)
def test_the_surcharge_schedule(quote, edition, events, surcharge):
    assert quote(MANUAL, "taxi", PLAIN | events, edition)["values"].get("surcharge") == surcharge


@pytest.mark.parametrize("edition", EDITIONS)
@pytest.mark.parametrize(
    "answer",
    [
        "no_licensed_driver",
        "registered_elsewhere",
        "no_insurable_interest",
        "not_in_possession",
        "information_refused",
        "no_fitness_certificate",
    ],
)
def test_each_ground_for_declining(quote, edition, answer):
    result = quote(MANUAL, "taxi", PLAIN | {answer: True}, edition)
    assert (result["status"], result["total"], result["findings"][0]["input"]) == ("decline", None, answer)


@pytest.mark.parametrize("edition", EDITIONS)
@pytest.mark.parametrize("answer", [{"misrepresentation": True}, {"racing": True}, {"brand": "uninspected"}])
def test_refusing_physical_damage_leaves_liability_available(quote, edition, answer):
    assert quote(MANUAL, "taxi", PLAIN | answer, edition)["status"] == "ok"
    assert quote(MANUAL, "taxi", PLAIN | answer | {"specified_perils_base": 50}, edition)["status"] == "invalid"


def test_the_currency_surcharge_adds_to_the_us_surcharge_on_liability_only(quote):
    risk = PLAIN | {"outside_percent": 25, "us_proof_required": True, "exchange_rate": "1.3085", "collision_base": 400}
    lines = quote(MANUAL, "taxi", risk)["lines"]
    # 2,524 × 1.3275, 80 × 1.25 and 900 × 1.125
    assert (lines["road_hazard"], lines["accident_benefits"], lines["collision"]) == ("3351", "100", "1013")


@pytest.mark.parametrize("edition", EDITIONS)
@pytest.mark.parametrize(
    ("answers", "field", "count"),
    [
        ({"driving_record": 3, "accidents": 1}, "driving_record", 1),
        ({"driving_record": 2, "accidents": 1}, "driving_record", 0),
        ({"driving_record": 3}, "driving_record", 0),
        ({"wrong_licence_class": True, "collision_base": 400}, "collision_base", 1),
        ({"collision_base": 400}, "collision_base", 0),
        ({"home_made": True}, "home_made", 1),
        ({"home_made": True, "collision_base": 400}, "home_made", 2),
    ],
)
def test_notices_leave_the_status_alone(quote, edition, answers, field, count):
    result = quote(MANUAL, "taxi", PLAIN | answers, edition)
    assert (result["status"], [finding.get("input") for finding in result["findings"]].count(field)) == ("ok", count)


def test_the_us_rates_give_both_sample_tables(grids):
    rates = {row["cover"]: Decimal(row["per_point"]) for row in grids["us-exposure-rates"].rows}
    shares = [5, 10, 25, 50]
    assert [rates["Liability"] * share for share in shares] == [5, 10, 25, 50]
    assert [rates["Physical damage"] * share for share in shares] == [2.5, 5, 12.5, 25]


@pytest.mark.parametrize(("use", "section"), [("Taxi", "extra-seats"), ("Airport limousine", "limousine")])
def test_extra_seats_cite_the_rule_for_the_use(quote, use, section):
    (finding,) = quote(MANUAL, "public-vehicle-class", {"use": use, "seats": 8})["findings"]
    assert section in str(finding)


def test_the_proposal_says_which_answers_it_does_not_use(quote):
    unused = {"owner_driven": True, "us_proof_required": True, "exchange_rate": "1.35"}
    result = quote(MANUAL, "taxi", PLAIN | unused, "proposed")
    assert (result["status"], result["total"]) == ("ok", quote(MANUAL, "taxi", PLAIN, "proposed")["total"])
    assert set(unused) <= {finding["input"] for finding in result["findings"]}


def test_every_listed_use_gets_its_class(grids, quote):
    for row in grids["classes"].rows:
        risk = {"use": row["use"], "seats": 5, "radius_km": 100}
        expected = "74" if row["rated_as"] == "Public bus" else row.get("rating_class")
        assert quote(MANUAL, "public-vehicle-class", risk)["values"].get("rating_class") == expected


@pytest.mark.parametrize("edition", EDITIONS)
def test_every_table_is_shown_in_a_section(content, edition):
    manual = content(MANUAL, edition)
    text = "\n".join(node.section.body for node in manual.nodes.values())
    assert set(re.findall(r"\{\{table:([a-z0-9-]+)", text)) == set(manual.grids)


def test_the_lookups_are_complete(grids):
    assert Counter(row["kind"] for row in grids["convictions"].rows) == {"Minor": 40, "Major": 19, "Serious": 16}
    assert len(grids["endorsements"].rows) == 45
    territories = {row["stat_code"]: row["territory"] for row in grids["territories"].rows}
    assert territories == {"004": "1", "005": "2", "006": "3", "007": "2"}


def test_each_edition_prices_from_the_base_rates_in_the_exhibit(content, grids):
    for edition in EDITIONS:
        assert figures(content(MANUAL, edition).grids["base-rates"], "premium") == figures(
            grids["filed-base-rates"], edition
        )


def test_the_adjusted_base_rates_follow_their_off_balance_factors(grids):
    for row in grids["filed-base-rates"].rows:
        factor = Decimal(row["differential_off_balance"]) * Decimal(row["discount_off_balance"])
        assert Decimal(row["proposed"]) * factor == Decimal(row["adjusted"])


@pytest.mark.parametrize(
    ("column", "cover"),
    [
        ("liability", "Road hazard"),
        ("accident_benefits", "Accident benefits"),
        ("uninsured_auto", "Uninsured automobile"),
    ],
)
def test_the_average_changes_follow_the_base_rates(grids, column, cover):
    row = grids["filed-base-rates"].find([cover])
    change = 100 * Decimal(row["proposed"]) / Decimal(row["current"]) - 100
    # Uninsured automobile is printed as 329.1% to 329.4% by territory; the base rates give 329.3%.
    assert figures(grids["average-premium-change"], column) == pytest.approx([change] * 4, abs=Decimal("0.25"))


@pytest.mark.parametrize(
    "column", ["liability", "accident_benefits", "uninsured_auto", "collision", "comprehensive", "specified_perils"]
)
def test_the_proposed_averages_follow_the_current_ones(grids, column):
    tables = ["current-average-premium", "average-premium-change", "proposed-average-premium"]
    for current, change, proposed in zip(*(figures(grids[table], column) for table in tables), strict=True):
        factor = 1 + change / 100
        # Both averages are printed to the dollar, so each may be 50 cents out.
        assert abs(current * factor - proposed) <= (factor + 1) / 2


def test_the_expense_provisions_add_up(grids):
    *parts, variable, fixed, total = figures(grids["expense-provisions"], "percent")
    assert (sum(parts), variable + fixed) == (variable, total)


def test_written_liability_premium_adds_up_three_ways(grids):
    assert (
        sum(figures(grids["written-premium"], "liability"))
        == sum(figures(grids["filed-record-differentials"], "written_premium"))
        == sum(figures(grids["filed-limit-differentials"], "written_premium"))
    )


def test_the_average_limit_differential_is_weighted_by_premium(grids):
    *factors, average = figures(grids["filed-limit-differentials"], "current")
    premiums = figures(grids["filed-limit-differentials"], "written_premium")
    assert round(sum(f * p for f, p in zip(factors, premiums, strict=True)) / sum(premiums), 3) == average


@pytest.mark.parametrize("table", ["earned-premium", "claim-costs", "expense-history", "variable-expense-history"])
def test_exhibit_rows_add_up_to_their_totals(grids, table):
    for row in grids[table].rows:
        assert sum(Decimal(cell) for name, cell in row.items() if name not in ("year", "total")) == Decimal(
            row["total"]
        )


def test_unallocated_expenses_follow_their_two_fees(grids):
    losses, premiums = figures(grids["claim-costs"], "liability"), figures(grids["earned-premium"], "total")
    fees = [loss * Decimal("0.037") + premium / 10 for loss, premium in zip(losses, premiums, strict=True)]
    assert [fee.quantize(1, ROUND_HALF_UP) for fee in fees] == figures(grids["unallocated-expenses"], "amount")


def test_each_payment_pattern_pays_the_whole_claim(grids):
    totals = [
        sum(Decimal(cell) for name, cell in row.items() if name != "cover") for row in grids["payment-pattern"].rows
    ]
    assert totals == [100] * 8
