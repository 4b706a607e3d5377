"""Who can open a quote that was saved at a brokerage."""

import pytest
from django.contrib.auth.models import User
from django.test import Client

from calculator.models import SavedQuote
from manual.brokerages.models import Brokerage, Membership
from tests.calculator.steps import TRUCK

pytestmark = pytest.mark.usefixtures("sample", "printed")
GRAIN = {"use": "Grain truck", "limit": "1000000"}


def person(name, brokerage=None, *, is_manager=False):
    client = Client()
    client.force_login(user := User.objects.create_user(name))
    if brokerage:
        at, _ = Brokerage.objects.get_or_create(name=brokerage)
        Membership.objects.create(user=user, brokerage=at, is_manager=is_manager)
    return client


def save(client, **fields):
    return client.post(f"{TRUCK}save/", {"client": "Prairie Farms", **fields}, query_params=GRAIN).url


def opens(client, address):
    statuses = {client.get(address + tail).status_code for tail in ("", "quote.pdf", "worksheet.pdf", "reprice/")}
    assert len(statuses) == 1
    assert (address in client.get("/quotes/").text) == (statuses == {200})
    return statuses == {200}


def test_colleagues_open_a_quote_only_while_it_is_shared():
    owner, colleague, rival = person("owner", "North"), person("colleague", "North"), person("rival", "South")
    address = save(owner)
    assert not opens(colleague, address)
    owner.post(f"{address}share/", {"shared": "yes"})
    assert (opens(colleague, address), opens(rival, address)) == (True, False)
    assert colleague.post(f"{address}delete/").status_code == 403
    assert colleague.post(f"{address}share/", {"shared": "no"}).status_code == 409
    owner.post(f"{address}share/", {"shared": "no"})
    assert not opens(colleague, address)


def test_a_leavers_quotes_stay_with_the_brokerage():
    owner, manager = person("owner", "North"), person("manager", "North", is_manager=True)
    address = save(owner)
    Membership.objects.filter(user__username="owner").delete()
    assert (opens(owner, address), opens(manager, address)) == (False, True)
    User.objects.get(username="owner").delete()
    assert opens(manager, address)
    manager.post(f"{address}delete/")
    assert not SavedQuote.objects.exists()


def test_a_quote_saved_before_joining_stays_private():
    owner, manager = person("owner"), person("manager", "North", is_manager=True)
    address = save(owner)
    Membership.objects.create(user=User.objects.get(username="owner"), brokerage=Brokerage.objects.get())
    assert (opens(owner, address), opens(manager, address)) == (True, False)
    User.objects.get(username="owner").delete()
    assert not SavedQuote.objects.exists()


def test_a_brokerage_that_has_quotes_cannot_be_deleted(admin_client):
    save(person("leaver", "North"))
    User.objects.get(username="leaver").delete()
    page = admin_client.post(f"/admin/brokerages/brokerage/{Brokerage.objects.get().pk}/delete/", {"post": "yes"})
    assert "protected" in page.text and SavedQuote.objects.count() == Brokerage.objects.count() == 1
