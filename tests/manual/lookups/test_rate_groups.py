"""The rate group lookup gives what the calculator gives."""

from datetime import date
from decimal import Decimal
from urllib.parse import parse_qsl, urlsplit

import pytest
from django.utils.html import strip_tags

from calculator.engine import price
from calculator.plans.compiled import plan_of
from manual.links import Links
from manual.lookups.answers import Vehicle, answer_of
from manual.lookups.rate_groups import group_by_price

RISK = {"rating_class": "36", "driving_record": "6", "liability_limit": "1000000"}


@pytest.fixture
def intact(content):
    return content("intact-north")


def calculated(intact, **inputs):
    group = price(plan_of(intact, "commercial"), RISK | inputs, date(2026, 1, 1)).scope.get("group")
    return "" if group is None else str(group)


@pytest.mark.parametrize("list_price", [None, Decimal(65000)])
def test_every_vehicle_and_year_agrees_with_its_price_it_link(intact, list_price):
    grid, links, seen = intact.grids["rate-groups"], Links(intact.edition, pinned=False), set()
    for number, row in enumerate(grid.rows):
        for year in [2011 + number % 16] if list_price else [1999, *range(2012, 2026), 2028]:
            answer = answer_of(intact, links, grid, row, Vehicle(year, list_price))
            inputs = dict(parse_qsl(urlsplit(answer.actions[0].url).query))
            del inputs["_carry"]
            assert answer.group.group == calculated(intact, **inputs), (row["vehicle"], year)
            seen.add(answer.group.grid and answer.group.grid.slug)
    assert seen == {"rate-groups", "list-price-groups" if list_price else None}


def test_both_ends_of_every_price_band_agree(intact):
    grid = intact.grids["list-price-groups"]
    for number, row in enumerate(grid.rows):
        band, year = grid.value(row, "list_price"), 2010 + number % 18
        for amount in (band.low or Decimal(1), band.high, band.high + Decimal("0.5")):
            expected = calculated(intact, list_price=str(amount), model_year=str(year))
            assert group_by_price(intact, grid, amount, year).group == expected, (amount, year)


@pytest.mark.parametrize(
    "query, says",
    [
        ({"q": "2021 f150 lariat supercrew 4wd"}, "21Rate Group Table I, model year 2021."),
        (
            {"q": "f150 lariat supercrew 4wd", "model_year": "2005"},
            "8Rate Group Table I, model year 2012, the earliest",
        ),
        ({"q": "2021 f150 raptor supercab"}, "NoneRate Group Table I has no group for 2021. Give the list price"),
        (
            {"q": "2021 f150 raptor supercab 65k"},
            "17Rate Group Table I has no group for 2021. From Rate Group Table II",
        ),
        ({"q": "ram 1500"}, "Give the model year and the list price new"),
        ({"q": "2022 ram 1500", "list_price": "$65,000"}, "Rate group 17."),
        ({"q": "2021 f150 lariat", "list_price": "65000", "heavy": "yes"}, "Rate group 17."),
        ({"model_year": "2021", "list_price": "99000000"}, "has no band for $99,000,000"),
        ({"model_year": "21"}, "Model year: give four digits"),
        ({"list_price": "lots"}, "List price: "),
    ],
)
def test_the_page_says_where_a_group_came_from_or_why_there_is_none(client, db, query, says):
    assert says in strip_tags(client.get("/manuals/intact-north/rate-groups/", query).text)


@pytest.mark.parametrize(
    "query, says",
    [
        ("1995 f150 lariat", "years old needs an underwriter"),
        ("2024 kenworth $150,000", "$150,000 needs an underwriter"),
    ],
)
def test_a_referral_for_age_or_price_comes_with_the_group(client, db, query, says):
    assert says in client.get("/manuals/intact-north/rate-groups/", {"q": query}).text
    row = client.get("/api/v1/manuals/intact-north/lookups/rate-groups", {"q": query}).json()["results"][0]
    assert says in row["rate_group"]["referrals"][0]
    found = client.get("/api/v1/search", {"q": query}).json()["results"][0]
    assert (found["status"], says in found["snippet"]) == ("refer", True)


def test_a_new_vehicle_under_the_price_limit_is_not_referred(client, db):
    query = {"q": f"{date.today().year} kenworth $149,999"}
    assert "underwriter" not in client.get("/manuals/intact-north/rate-groups/", query).text
    assert client.get("/api/v1/search", query).json()["results"][0]["status"] == ""
