from decimal import Decimal

import pytest

from calculator.quotes.quoter import Quoter
from manual.access.models import Readership
from manual.editions import visible_manual
from manual.models import Manual

TRUCK = "/api/v1/manuals/prairie-farm/plans/truck"
COMMERCIAL = "/api/v1/manuals/intact-north/plans/commercial/policy"
GRAIN = {"use": "Grain truck", "limit": 1000000}
COMBINE = {"use": "combine - own fields", "limit": 200000}
PICKUP = {"rating_class": "36", "driving_record": 6, "liability_limit": 1000000}


@pytest.fixture
def post(client, sample):
    return lambda path, body: client.post(path, body, content_type="application/json")


def test_a_risk_is_priced(post):
    assert post(f"{TRUCK}/quote", GRAIN).json()["total"] == "206"


@pytest.mark.parametrize("route", ["quote", "policy"])
@pytest.mark.parametrize("body", ["{", "[1]", "null", b"\xff\xfe\x00", '{"vehicles": [1]}', '{"vehicles": []}'])
def test_a_malformed_body_is_an_invalid_result(post, route, body):
    response = post(f"{TRUCK}/{route}", body)
    assert (response.status_code, response.json()["status"]) == (422, "invalid")
    assert response.json()["findings"][0]["message"]


@pytest.mark.parametrize(("route", "body"), [("quote", GRAIN), ("policy", {"vehicles": [GRAIN]})])
def test_a_misspelt_parameter_is_never_priced_as_absent(post, route, body):
    response = post(f"{TRUCK}/{route}?editon=next", body)
    assert (response.status_code, response.json()["total"]) == (422, None)
    assert "“editon”" in response.json()["findings"][0]["message"]


def test_a_body_past_the_limit_is_refused(post, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 10
    response = post(f"{TRUCK}/quote", GRAIN)
    assert response.status_code == 413
    assert "at most" in response.json()["detail"]


def test_a_draft_cannot_be_priced_by_a_visitor(post):
    assert post(f"{TRUCK}/policy?edition=next", {"vehicles": [GRAIN]}).status_code == 404


def test_the_minimum_premium_counts_once(post):
    alone = post(f"{TRUCK}/policy", {"vehicles": [COMBINE]}).json()
    assert (alone["total"], alone["policy_lines"]) == ("100", {"minimum_premium": "40"})
    pair = post(f"{TRUCK}/policy", {"vehicles": [COMBINE, COMBINE]}).json()
    assert (pair["total"], pair["lines"], pair["policy_lines"]) == ("120", {"liability": "120"}, {})


def test_the_bundled_minimum_premium_counts_once(post):
    car = {"age": 40, "sex": "male", "years_licensed": 20, "clear_years": 9, "prior_insurance": True}
    car |= {"annual_km": 9000, "commute_km": 0, "liability_base": 30}
    result = post("/api/v1/manuals/echelon-qc/plans/private-passenger/policy", {"vehicles": [car, car]}).json()
    assert [vehicle["total"] for vehicle in result["vehicles"]] == ["30", "30"]
    assert Decimal(result["policy_lines"]["minimum_premium"]) == Decimal(result["total"]) - 60
    alone = post("/api/v1/manuals/echelon-qc/plans/private-passenger/quote", car).json()
    assert result["total"] == alone["total"]


@pytest.mark.parametrize(
    ("trucks", "trailers", "status"), [(4, 0, "ok"), (4, 3, "ok"), (5, 0, "refer"), (0, 2, "decline")]
)
def test_five_power_units_refer_and_trailers_do_not_count(post, trucks, trailers, status):
    result = post(
        COMMERCIAL, {"shared": PICKUP, "vehicles": [{}] * trucks + [{"trailer": "non_semi"}] * trailers}
    ).json()
    assert result["status"] == status
    if trucks:
        assert Decimal(result["total"]) == sum(Decimal(vehicle["total"]) for vehicle in result["vehicles"])
        assert Decimal(result["total"]) == sum(map(Decimal, result["lines"].values()))


@pytest.mark.parametrize(
    ("second", "status"),
    [
        ({"driving_record": 99}, "invalid"),
        ({"rating_class": "44", "accidents": 2}, "decline"),
        ({"liability_limit": 2000000}, "refer"),
    ],
)
def test_one_vehicle_without_a_price_leaves_the_policy_without_one(post, second, status):
    result = post(COMMERCIAL, {"shared": PICKUP, "vehicles": [{}, second]}).json()
    assert (result["status"], result["total"], result["lines"]) == (status, None, {})
    assert "vehicle 2" in result["findings"][0]["message"]


@pytest.mark.parametrize("second", [{"term_months": 6}, {"effective_date": "2027-01-01"}, {"renewal": True}])
def test_vehicles_must_agree_on_the_date_and_term(post, second):
    result = post(COMMERCIAL, {"shared": PICKUP | {"effective_date": "2026-06-01"}, "vehicles": [{}, second]}).json()
    assert (result["status"], result["findings"][0]["input"]) == ("invalid", *second)
    assert [vehicle["total"] for vehicle in result["vehicles"]] == [None, None]


@pytest.mark.parametrize(("route", "body"), [("quote", GRAIN), ("policy", {"vehicles": [GRAIN]})])
def test_a_manual_for_those_signed_in_prices_nothing_for_a_visitor(post, sample, route, body):
    Readership.objects.create(manual=sample.manual, open_to=Readership.OpenTo.SIGNED_IN)
    assert post(f"{TRUCK}/{route}", body).status_code == 404


def test_today_is_the_manuals_own(sample):
    days = []
    for zone in ("Etc/GMT+12", "Pacific/Kiritimati"):  # 26 hours apart, so never on one date
        Manual.objects.filter(pk=sample.manual_id).update(time_zone=zone)
        days.append(Quoter(visible_manual("prairie-farm", drafts=False), "truck").quote(GRAIN).today)
    assert days[0] < days[1]
