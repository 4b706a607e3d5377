import re

import pytest
from django.contrib.auth.models import Group, User
from django.test import Client
from django.utils import timezone

from manual.brokerages.models import Brokerage
from ratebook.models import ApiToken
from ratebook.people.brokerage_page import INVITATIONS
from ratebook.people.models import Invitation
from tests.sites import PASSWORD

NEW_ACCOUNT = {"first_name": "New", "last_name": "Broker", "password1": PASSWORD, "password2": PASSWORD}


def invite(manager, address="New@Example.com", **fields):
    return manager.client.post("/brokerage/", {"email": address, **fields})


def shown_link(page):
    found = re.search(r'value="(http[^"]*/login/invitation/[^"]*)"', page.text)
    return found[1] if found else None


def test_an_invitation_by_email_makes_one_account_in_the_brokerage(manager, mailbox, client, settings):
    settings.RATEBOOK_REQUIRE_LOGIN = True
    assert shown_link(invite(manager)) is None
    [message] = mailbox.messages
    assert (message["To"], message["Subject"]) == ("new@example.com", "Your invitation to Ratebook")
    link = mailbox.last_link()
    assert "Join Northern Brokers" in client.get(link).text
    assert "sign in as new@example.com" in client.post(link, NEW_ACCOUNT, follow=True).text
    place = User.objects.get(username="new@example.com").membership
    assert (place.brokerage.name, place.is_manager, place.user.is_staff) == ("Northern Brokers", False, False)
    assert Client().post(link, NEW_ACCOUNT).status_code == 404
    assert Client().post("/login/", {"username": "New@example.com", "password": PASSWORD}).status_code == 302


def test_with_no_mail_server_the_inviter_is_shown_a_link_that_is_stored_nowhere(manager, client):
    link = shown_link(invite(manager))
    assert client.get(link).status_code == 200
    assert link.split("/")[-2] not in str(list(Invitation.objects.values()))
    assert shown_link(manager.client.get("/brokerage/")) is None


def test_a_refused_email_shows_the_link_instead(manager, mailbox):
    mailbox.refusing = True
    page = invite(manager)
    assert "did not take the invitation" in page.text and shown_link(page)


def test_a_weak_password_leaves_the_invitation_open(manager, client):
    link = shown_link(invite(manager))
    assert "too short" in client.post(link, {"password1": "short", "password2": "short"}).text
    assert client.post(link, NEW_ACCOUNT).status_code == 302


@pytest.mark.parametrize("end", ["expires", "is replaced", "is withdrawn", "loses its inviter"])
def test_a_link_stops_working(manager, client, end):
    link = shown_link(invite(manager))
    if end == "expires":
        Invitation.objects.update(expires_at=timezone.now())
    elif end == "is replaced":
        invite(manager)
    elif end == "is withdrawn":
        manager.client.post(f"/brokerage/invitations/{Invitation.objects.get().pk}/withdraw/")
    else:
        manager.membership.delete()
    assert client.post(link, NEW_ACCOUNT).status_code == 404
    assert not User.objects.filter(email="new@example.com").exists()


def test_an_invitation_neither_reveals_nor_takes_over_an_account(manager, client):
    owner = User.objects.create_user("owner", "old@example.com", "their own password")
    known, unknown = invite(manager, "old@example.com"), invite(manager, "new@example.com")
    told = [re.search(r'role="status">(.*?)</p>', page.text, re.S)[1] for page in (known, unknown)]
    assert told[0].replace("old@", "new@") == told[1]
    link = shown_link(known)
    assert "Sign in to it to accept" in client.post(link, NEW_ACCOUNT).text
    assert "Sign out, then open the link again" in manager.client.post(link).text
    owner.refresh_from_db()
    assert owner.check_password("their own password") and not hasattr(owner, "membership")
    client.force_login(owner)
    client.post(link)
    assert User.objects.get(username="owner").membership.brokerage.name == "Northern Brokers"


def test_invitations_are_throttled(manager, rf):
    request = rf.get("/")
    request.user = manager
    for _ in range(INVITATIONS.most - 1):
        INVITATIONS.spend(request)
    assert [invite(manager).status_code for _ in range(2)] == [200, 429]


def test_an_administrator_invites_staff(admin_client, client):
    fields = {"email": "analyst@example.com", "groups": [Group.objects.get(name="Editors").pk]}
    client.post(shown_link(admin_client.post("/admin/people/invitation/add/", fields)), NEW_ACCOUNT)
    assert client.get("/admin/").status_code == 200


def test_a_manager_cannot_give_staff_rights_and_a_broker_cannot_invite(manager, client):
    client.post(shown_link(invite(manager, groups=[Group.objects.get(name="Editors").pk])), NEW_ACCOUNT)
    assert not User.objects.get(username="new@example.com").groups.exists()
    assert client.post("/brokerage/", {"email": "third@example.com"}).status_code == 403
    assert client.post(f"/brokerage/people/{manager.membership.pk}/remove/").status_code == 403
    assert "manager" in client.get("/brokerage/").text


def test_removal_ends_the_leavers_sessions_and_tokens_and_frees_their_address(manager, client):
    client.post(shown_link(invite(manager)), NEW_ACCOUNT)
    leaver = User.objects.get(username="new@example.com")
    headers = {"Authorization": f"Bearer {ApiToken(name='System', user=leaver).issue()}"}
    manager.client.post(f"/brokerage/people/{leaver.membership.pk}/remove/")
    assert client.get("/brokerage/").url.startswith("/login/")
    assert Client().get("/api/v1/manuals", headers=headers).status_code == 401
    assert Client().post(shown_link(invite(manager)), NEW_ACCOUNT).status_code == 302


def test_a_manager_removes_nobody_of_another_brokerage(manager):
    other = Brokerage.objects.create(name="Southern Brokers")
    place = other.memberships.create(user=User.objects.create(username="rival"))
    assert manager.client.post(f"/brokerage/people/{place.pk}/remove/").status_code == 404
