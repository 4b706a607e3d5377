"""Signs in through a real OpenID Connect provider on loopback."""

import pytest
import requests
from django.contrib.auth.models import User
from django.test import Client
from oidc_provider_mock import run_server_in_thread

from manual.brokerages.models import Brokerage
from ratebook.people.environment import sign_in_provider
from tests.ratebook.people.test_invitations import NEW_ACCOUNT, invite, shown_link
from tests.sites import PASSWORD, free_port

VERIFIED = {"email": "pat@example.com", "email_verified": True}


@pytest.fixture(scope="module")
def issuer():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        with run_server_in_thread() as server:
            yield f"http://localhost:{server.server_port}"


@pytest.fixture
def configure(db, issuer, settings, monkeypatch):
    def set_environment(**variables):
        for name, value in ({"ISSUER": issuer, "CLIENT_ID": "ratebook", "CLIENT_SECRET": "secret"} | variables).items():
            monkeypatch.setenv(f"RATEBOOK_OIDC_{name}", value)
        settings.RATEBOOK_PROVIDER = sign_in_provider()
        settings.SOCIALACCOUNT_PROVIDERS = settings.RATEBOOK_PROVIDER.for_allauth()

    set_environment(NAME="Head office", EDITORS="product", PUBLISHERS="actuaries, heads")
    return set_environment


@pytest.fixture
def sign_in(issuer, configure):
    """Gives the last page, and the account that it is signed in to or None."""

    def through_provider(subject="1", answer=None, **claims):
        requests.put(f"{issuer}/users/{subject}", json=claims, timeout=30).raise_for_status()
        client = Client()
        authorize = client.get("/login/provider/?next=/quotes/").url
        back = requests.post(authorize, answer or {"sub": subject}, allow_redirects=False, timeout=30)
        page = client.get(back.headers["Location"])
        return page, User.objects.filter(pk=client.session.get("_auth_user_id")).first()

    return through_provider


def test_a_first_sign_in_makes_an_account_and_the_next_finds_it(sign_in, client, settings):
    settings.RATEBOOK_REQUIRE_LOGIN = True
    assert "Sign in with Head office" in client.get("/login/").text
    page, user = sign_in(**VERIFIED, given_name="Pat")
    assert (page.url, user.username, user.first_name, user.is_staff) == ("/quotes/", "pat@example.com", "Pat", False)
    assert not user.has_usable_password()
    assert sign_in(email="moved@example.com")[1] == user


def test_groups_give_roles_and_take_them_away(sign_in):
    user = sign_in(groups=["heads", "canteen"])[1]
    assert user.is_staff and user.has_perm("manual.publish_edition") and not user.is_superuser
    user = sign_in(groups=["product"])[1]
    assert [group.name for group in user.groups.all()] == ["Editors"]
    user = sign_in(groups=[])[1]
    assert not user.is_staff and not user.groups.exists()


def test_groups_may_be_nested_and_may_name_a_brokerage(sign_in, configure):
    configure(GROUPS_CLAIM="profile.roles", BROKERS="brokers")
    Brokerage.objects.create(name="Northern Brokers", provider_group="north")
    assert sign_in(profile={"roles": ["north"]})[1].membership.brokerage.name == "Northern Brokers"
    page, user = sign_in(profile={"roles": ["canteen"]})
    assert (page.status_code, user) == (403, None)
    assert not Brokerage.objects.get().memberships.exists()


@pytest.mark.parametrize("verified", [{"email_verified": False}, {"email_verified": "false"}, {}])
def test_an_unverified_address_never_takes_over_an_account(sign_in, verified):
    owner = User.objects.create_superuser("pat@example.com", "pat@example.com", PASSWORD)
    user = sign_in(email="pat@example.com", preferred_username="pat@example.com", **verified)[1]
    assert user != owner and not user.is_staff and user.email == ""


def test_a_verified_address_opens_its_account_for_one_identity_only(sign_in):
    owner = User.objects.create_user("pat", "Pat@example.com", PASSWORD)
    assert sign_in("1", **VERIFIED)[1] == owner
    assert sign_in("2", **VERIFIED)[1] != owner


def test_an_inviter_cannot_prepare_an_account_for_someone_elses_address(sign_in, manager, client):
    client.post(shown_link(invite(manager, "pat@example.com")), NEW_ACCOUNT)
    assert not hasattr(sign_in(**VERIFIED)[1], "membership")


def test_a_closed_account_stays_closed(sign_in):
    User.objects.filter(pk=sign_in(**VERIFIED)[1].pk).update(is_active=False)
    page, user = sign_in(**VERIFIED)
    assert (page.status_code, user) == (403, None)


def test_a_refusal_or_a_stray_callback_signs_nobody_in(sign_in, client):
    page, user = sign_in(answer={"action": "deny"})
    assert (page.status_code, user) == (401, None)
    assert client.get("/login/provider/callback/?code=x&state=y").status_code == 401


def test_a_provider_that_is_down_is_named(configure, client):
    configure(ISSUER=f"http://127.0.0.1:{free_port()}")
    page = client.get("/login/provider/")
    assert page.status_code == 503 and "provider does not answer" in page.text
