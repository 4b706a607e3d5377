"""The quote that a client keeps, and the worksheet beside it, on the commercial manual."""

import io
from datetime import timedelta

import pytest
from PIL import Image

from cells.spellings import long_date
from manual.brokerages.models import Brokerage, Membership
from tests.calculator.fleets.test_client_schedules import VIN
from tests.pdfs import read, text_of

COMMERCIAL = "/manuals/intact-north/calculators/commercial/"
TRUCK = {
    "use": "Electricians",
    "vehicle": "FORD F150 LARIAT SUPERCREW 4WD",
    "model_year": "2022",
    "driving_record": "6",
    "liability_limit": "1000000",
    "collision_deductible": "500",
    "comprehensive_deductible": "250",
}


@pytest.fixture
def at_a_brokerage(broker, django_user_model):
    Image.new("RGB", (60, 20), "navy").save(logo := io.BytesIO(), "PNG")
    brokerage = Brokerage.objects.create(name="Tundra <Brokers>", phone="867-555-0100", logo=logo.getvalue())
    Membership.objects.create(user=django_user_model.objects.get(username="broker"), brokerage=brokerage)
    return broker


def for_client(client, risk, **fields):
    return client.post(f"{COMMERCIAL}client/", {"client": "Aurora Electric", **fields}, query_params=risk)


def test_it_has_what_a_client_needs_on_one_page(at_a_brokerage, content):
    pdf = for_client(at_a_brokerage, TRUCK | {"vin": VIN, "sef13d": "yes", "sef44": "yes"}).content
    text, (page,) = text_of(pdf), read(pdf).pages
    today = content("intact-north").edition.manual.today()
    for words in (
        "Tundra <Brokers>",
        "867-555-0100",
        "Aurora Electric",
        f"No. {today:%y%m%d}-",
        f"Valid until {long_date(today + timedelta(90))}",
        VIN,
        "Third party liability $1,000,000 $206",
        "Collision $500 $626",
        "S.E.F. 13d limited glass No charge",
        "Monthly Pay",
        "Glass broken by a flying or falling object is not covered",
    ):
        assert words in text
    assert len(page.images) == 1
    assert "Tell the client" not in text and "base premium" not in text


def test_options_stand_side_by_side_at_the_calculators_own_prices(client, quote):
    options = {"option_2_collision_deductible": "1000", "option_3_comprehensive_deductible": "none"}
    text = text_of(for_client(client, TRUCK, **options).content)
    risks = [TRUCK, TRUCK | {"collision_deductible": "1000"}, TRUCK | {"comprehensive_deductible": ""}]
    totals = [f"${int(quote('intact-north', 'commercial', risk)['total']):,}" for risk in risks]
    assert len(set(totals)) == 3
    assert f"Total {' '.join(totals)}" in text


def test_an_option_that_cannot_be_priced_says_why(client, db):
    page = for_client(client, TRUCK, option_2_all_perils_deductible="500")
    assert "Option 2 has no price." in page.text


def test_a_referrals_worksheet_opens_with_what_the_underwriter_must_decide(client, db):
    text = text_of(client.get(f"{COMMERCIAL}worksheet.pdf", TRUCK | {"accidents": "1"}).content)
    assert text.index("For the underwriter to decide") < text.index("at-fault accident") < text.index("As entered")
    assert "indication only" in text_of(client.get(f"{COMMERCIAL}quote.pdf", TRUCK | {"accidents": "1"}).content)


def test_a_saved_quote_has_both_documents(at_a_brokerage):
    saved = at_a_brokerage.post(f"{COMMERCIAL}save/", {"client": "Aurora Electric"}, query_params=TRUCK).url
    quote, worksheet = (text_of(at_a_brokerage.get(f"{saved}{name}.pdf").content) for name in ("quote", "worksheet"))
    assert "$1,265" in quote and "Tundra <Brokers>" in quote
    assert "$1,265" in worksheet and "base premium" in worksheet


def test_no_charge_stays_on_one_line_beside_an_option(client, db):
    pdf = for_client(client, TRUCK | {"sef13d": "yes"}, option_2_collision_deductible="1000").content
    assert "No charge No charge" in read(pdf).pages[0].extract_text()


def test_an_answer_for_the_broker_is_on_the_worksheet_alone(client, db):
    driver = {"age": 40, "sex": "female", "years_licensed": 20, "clear_years": 10, "prior_insurance": "yes"}
    risk = driver | {"drivers": 1, "commute_km": 0, "annual_km": 10000, "liability_base": 437}
    quote, worksheet = (
        text_of(client.get(f"/manuals/echelon-qc/calculators/private-passenger/{name}.pdf", risk).content)
        for name in ("quote", "worksheet")
    )
    assert "Civil liability" in quote and "liability base premium" not in quote
    assert "liability base premium" in worksheet and "$437" in worksheet
