"""Walks every route again, when the manuals are not open to all."""

import pytest
from django.contrib.auth.models import User
from django.test import Client

from calculator.models import SavedQuote
from manual.access.models import EditorLimit, Readership
from manual.brokerages.models import Brokerage
from manual.models import Manual
from ratebook.models import ApiToken
from tests.calculator.steps import GRAIN, total
from tests.ratebook import routes
from tests.ratebook.walking import ask

FARM = "/manuals/prairie-farm/"
TELLTALES = ["Farm automobile manual", "Next edition", "Intact", "Facility Association"]


def set_every_manual(*brokerages, **readers):
    for manual in Manual.objects.all():
        Readership.objects.create(manual=manual, **readers).brokerages.set(brokerages)


def walk(*kinds):
    return [(method, route) for (method, route), who in routes.expected().items() if who in kinds]


def leaks(client, draft, steps):
    for method, route in steps:
        url = routes.address(route, draft)
        response, wrote = ask(client, method, url)
        text = response.getvalue().decode(errors="replace")
        if "<manual>" in route and (response.status_code not in (302, 404, 405) or wrote):
            yield f"{method} {url} gave {response.status_code}"
        yield from (f"{method} {url} shows {words}" for words in TELLTALES if words in text)


def outsider():
    user = User.objects.create(username="outsider")
    Brokerage.objects.create(name="Southern Brokers").memberships.create(user=user, is_manager=True)
    client = Client()
    client.force_login(user)
    return client, user


def test_a_manual_for_one_brokerage_is_on_no_route_of_anyone_else(people, draft):
    set_every_manual(Brokerage.objects.get(), open_to="brokerages")
    for method, route in walk("anyone"):  # fills every cache first, printed PDFs too
        if method == "GET" and "<manual>" in route and "bulletin" not in route and "/source/" not in route:
            assert people["broker"].get(routes.address(route, draft)).status_code in (200, 302, 405), route
    steps = walk("anyone", "signed in")
    assert list(leaks(people["visitor"], draft, steps)) == []
    assert list(leaks(outsider()[0], draft, steps)) == []
    assert len(list(leaks(people["broker"], draft, steps[:40]))) > 5  # the walk can tell


def test_a_closed_manual_answers_as_one_that_does_not_exist(client, sample):
    set_every_manual(open_to="signed_in")
    closed, missing = client.get("/api/v1/manuals/prairie-farm"), client.get("/api/v1/manuals/other-farm")
    assert (closed.status_code, closed.text) == (404, missing.text.replace("other-farm", "prairie-farm"))
    assert outsider()[0].get(FARM).status_code == 200


def test_a_token_reads_what_its_account_may(client, sample):
    _, user = outsider()
    set_every_manual(open_to="brokerages")
    headers = {"Authorization": f"Bearer {ApiToken(name='System', user=user).issue()}"}

    def seen():
        priced = client.post(f"/api/v1{FARM}plans/truck/quote", GRAIN, "application/json", headers=headers)
        found = client.get("/api/v1/search?q=grain", headers=headers).json()["results"]
        return priced.status_code, {result["manual"] for result in found}

    assert seen() == (404, set())
    sample.manual.readership.brokerages.add(user.membership.brokerage)
    assert seen() == (200, {"prairie-farm"})


def test_a_retired_manual_is_gone_from_view_but_its_saved_quotes_open(people, draft):
    set_every_manual(retired=True)
    of_manuals = [(method, route) for method, route in walk("anyone") if method == "GET" and route != "quotes/"]
    assert list(leaks(people["broker"], draft, of_manuals)) == []
    saved = f"/quotes/{SavedQuote.objects.get().pk}/"
    assert total(people["broker"].get(saved)) == "$206"
    assert people["broker"].get(f"{saved}quote.pdf").content.startswith(b"%PDF")
    assert "Farm automobile manual" not in people["editor"].get("/").text
    assert people["editor"].get(FARM).status_code == 200


def test_a_limited_editor_sees_nothing_of_other_manuals_in_the_admin(people, draft):
    theirs = Manual.objects.get(slug="qpf6")
    set_every_manual(open_to="brokerages")
    EditorLimit.objects.create(user=User.objects.get(username="publisher")).manuals.add(theirs)
    steps = [(method, route) for method, route in walk("staff", "publishers") if "logout" not in route]
    assert list(leaks(people["publisher"], draft, steps)) == []
    for method, route in steps:
        if method == "POST":
            assert not ask(people["publisher"], method, routes.address(route, draft))[1], route
    assert theirs.title in people["publisher"].get("/admin/").text
    assert people["publisher"].get(f"/admin/manual/edition/{theirs.editions.first().pk}/change/").status_code == 200


@pytest.mark.parametrize("open_to, saved", [("brokerages", True), ("all", False)])
def test_a_publisher_chooses_the_readers(publisher, sample, open_to, saved):
    brokerage = Brokerage.objects.create(name="Northern Brokers")
    fields = {"open_to": open_to, "brokerages": [brokerage.pk]}
    page = publisher.client.post(f"/admin/manual/manual/{sample.manual.pk}/readers/", fields, follow=True)
    assert ("Open to Northern Brokers" if saved else "this opens it to others too") in page.text
    assert Client().get(FARM).status_code == (404 if saved else 200)
