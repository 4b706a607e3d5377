import uuid
from datetime import timedelta
from urllib.parse import urlencode

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from calculator.models import OpenQuote, SavedQuote
from tests.calculator.steps import COMBINE, GRAIN, TRUCK, add, build, save, total, words

pytestmark = pytest.mark.usefixtures("sample")


def keys():
    return [vehicle["key"] for vehicle in OpenQuote.objects.get().vehicles]


def test_a_visitor_builds_a_quote_whose_policy_rules_count_once(client, printed):
    address = build(client, COMBINE)
    assert total(client.get(address)) == "$100"
    add(client, COMBINE, address)
    assert total(client.get(address)) == "$120"
    client.post(address, {"rename": keys()[1], "name": "Old red"})
    page = client.post(address, {"copy": keys()[0]}, follow=True)
    assert "(indication only) for 3 vehicles $180" in words(page)
    assert "Three trucks make a fleet." in words(page)
    assert "Vehicle 3: Old red" in client.get(f"{address}quote.pdf").text


def test_a_vehicle_is_edited_in_the_calculator(client):
    address = build(client, GRAIN, GRAIN)
    edit = client.get(address).context["rows"][1].edit.url
    calculator = client.get(edit.replace("Grain+truck", "combine+-+own+fields").replace("1000000", "200000"))
    assert "Update this vehicle" in calculator.text
    page = client.post(calculator.context["page"].address("add/"), follow=True)
    assert [str(vehicle.result.total) for vehicle in page.context["record"].vehicles] == ["206", "60"]


def test_a_row_from_a_lookup_goes_to_the_vehicle_being_edited(client):
    address = build(client, GRAIN, GRAIN)
    client.get(client.get(address).context["rows"][1].edit.url)
    calculator = client.get(TRUCK, COMBINE | {"_carry": "1"}, follow=True)
    page = client.post(calculator.context["page"].address("add/"), follow=True)
    assert [str(vehicle.result.total) for vehicle in page.context["record"].vehicles] == ["206", "60"]
    assert client.get(TRUCK, {"use": "x", "_carry": "1"}).url == f"{TRUCK}?use=x"


def test_a_saved_quotes_answers_do_not_reach_the_next_client(broker, printed):
    broker.get(TRUCK, GRAIN | {"accidents": "1"})
    save(broker, GRAIN | {"accidents": "1"})
    assert broker.get(TRUCK, {"use": "x", "_carry": "1"}).url == f"{TRUCK}?use=x"


def test_a_trailer_shows_as_one_in_the_schedule(client):
    risk = {"rating_class": "36", "driving_record": "6", "liability_limit": "1000000", "trailer": "non_semi"}
    page = client.post(f"/manuals/intact-north/calculators/commercial/add/?{urlencode(risk)}", follow=True)
    assert "Vehicle 1 Non-semi trailer · Class 36" in words(page)


def test_each_double_click_acts_once(client):
    once, copy = uuid.uuid4(), {"once": uuid.uuid4()}
    first, second = (client.post(f"{TRUCK}add/?{urlencode(GRAIN)}", {"once": once}).url for _ in "12")
    assert first == second
    for _ in "12":
        client.post(first, copy | {"copy": keys()[0]})
    gone, kept = keys()
    for _ in "12":
        client.post(first, {"remove": gone})
    assert keys() == [kept]
    assert "This quote has no vehicles." in words(client.post(first, {"remove": kept}, follow=True))
    assert client.get(f"{first}quote.pdf").status_code == 422


def test_with_a_quote_in_progress_the_broker_chooses(client):
    build(client, GRAIN)
    page = client.post(f"{TRUCK}add/?{urlencode(COMBINE)}", follow=True)
    assert "Add it to which quote?" in page.text
    assert len(keys()) == 1


@pytest.mark.parametrize("second", [{"limit": "7"}, {"effective_date": "2025-02-01"}])
def test_there_is_no_total_while_a_vehicle_has_none(client, second):
    assert total(client.get(build(client, GRAIN, GRAIN | second))) == "No total"


def test_one_click_gives_every_vehicle_the_same_date(client):
    address = build(client, GRAIN | {"renewal": "yes"}, GRAIN | {"effective_date": "2025-02-01"})
    assert "$206" not in client.get(address).text
    page = client.post(address, {"share": keys()[1]}, follow=True)
    assert total(page) == "$412"
    assert "Effective date 1 February 2025 Renewal No" in words(page)


def test_a_date_before_every_edition_says_so(client):
    assert "No edition of this manual" in words(client.get(build(client, GRAIN | {"effective_date": "2001-01-01"})))


def test_a_visitors_quote_is_theirs_alone_and_follows_them_through_sign_in(client, django_user_model, printed):
    address = build(client, GRAIN, COMBINE)
    stranger = Client()
    build(stranger, GRAIN)
    assert [stranger.get(address).status_code, stranger.post(address, {"remove": "x"}).status_code] == [404, 404]
    assert "Add it to which quote?" in stranger.post(f"{TRUCK}add/", {"to": address.split("/")[-2]}).text
    django_user_model.objects.create_user("broker", password="secret")
    client.post(client.get(f"{address}save/").url, {"username": "broker", "password": "secret"})
    sent = {"client": "Lee", "once": uuid.uuid4()}
    assert client.post(f"{address}save/", sent).url == client.post(f"{address}save/", sent).url
    assert SavedQuote.objects.get().heading["total"] == "266"
    assert client.get(address).status_code == 404


def test_a_long_quotes_pdf_is_made_by_a_job(broker, printed, inline_jobs):
    address = build(broker, *[GRAIN] * 7)
    assert "$1,442" in broker.get(f"{address}quote.pdf").text
    saved = broker.post(f"{address}save/", {"client": "Lee"}).url
    assert len(printed) == 2
    assert broker.get(f"{saved}quote.pdf").text.startswith("2 ")


def test_a_draft_cannot_be_picked_by_a_visitor(client):
    address = build(client, GRAIN)
    assert client.post(address, {"edition": "next"}).status_code == 404
    assert client.post(f"{TRUCK}add/?edition=next").status_code == 404
    assert total(client.get(address)) == "$206"


def test_limits_on_vehicles_and_age(client, monkeypatch):
    monkeypatch.setattr("calculator.quotes.schedule.MAX_VEHICLES", 2)
    address = build(client, GRAIN, GRAIN)
    assert "at most 2 vehicles" in words(client.post(address, {"copy": keys()[0]}))
    OpenQuote.objects.update(changed_at=timezone.now() - timedelta(days=OpenQuote.KEPT_DAYS + 1))
    assert client.get(address).status_code == 404
    build(Client(), COMBINE)
    assert OpenQuote.objects.get().vehicles[0]["risk"] == COMBINE


def test_listing_a_visitors_quotes_writes_nothing(client):
    build(client, GRAIN)
    for visitor in (client, Client()):
        with CaptureQueriesContext(connection) as queries:
            assert visitor.get("/quotes/").status_code == 200
        assert [query["sql"] for query in queries if not query["sql"].startswith("SELECT")] == []
