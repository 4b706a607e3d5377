import re

import pytest
from django.contrib.auth.models import Group, Permission, User
from django.test import Client

from ratebook.models import ApiToken

QUOTE = "/api/v1/manuals/prairie-farm/plans/truck/quote"
TOKENS = "/admin/ratebook/apitoken/"
HTMX = {"HX-Request": "true", "HX-Current-URL": "http://testserver/manuals/prairie-farm/?q=a+b&edition=next"}
BACK = "/login/?next=/manuals/prairie-farm/%3Fq%3Da%2Bb%26edition%3Dnext"


@pytest.fixture
def closed(settings, sample):
    settings.RATEBOOK_REQUIRE_LOGIN = True


@pytest.fixture
def broker(db):
    return User.objects.create_user("pat")


def call(secret=None, url=QUOTE, client=None, **headers):
    """An empty risk: 422 means that the caller was let in."""
    headers |= {"Authorization": f"Bearer {secret}"} if secret is not None else {}
    return (client or Client()).post(url, "{}", content_type="application/json", headers=headers)


def test_a_visitor_learns_nothing_and_comes_back_after_login(closed, client):
    for url in ("/manuals/prairie-farm/?edition=2025", "/manuals/no-such-manual/", "/no-such-page"):
        response = client.get(url, follow=True)
        assert response.request["PATH_INFO"] == "/login/" and response.context["next"] == url
        assert "Prairie" not in response.text
    assert client.get("/static/site.css").status_code == client.get("/healthz").status_code == 200


def test_shared_caches_may_not_keep_a_closed_sites_pages(closed, admin_client):
    assert "private" in admin_client.get("/manuals/prairie-farm/")["Cache-Control"]


def test_a_token_is_shown_once_works_and_is_revoked_in_the_admin(closed, broker, admin_client):
    refused = call()
    assert refused.status_code == 401 and refused["WWW-Authenticate"] == "Bearer"
    assert "Authorization: Bearer" in refused.json()["detail"]

    made = admin_client.post(f"{TOKENS}add/", {"name": "Broker system", "user": broker.pk})
    secret, token = re.search(r"rb_[\w-]{40,}", made.text)[0], ApiToken.objects.get()
    assert "no-store" in made["Cache-Control"]
    assert secret not in str(list(ApiToken.objects.values()))
    assert secret not in admin_client.get(TOKENS).text + admin_client.get(f"{TOKENS}{token.pk}/change/").text
    assert call(secret).status_code == 422
    assert ApiToken.objects.get().last_used_at

    admin_client.post(f"{TOKENS}{token.pk}/change/", {"name": "Broker system", "_revoke": "Revoke"})
    assert call(secret).status_code == 401
    admin_client.post(f"{TOKENS}{token.pk}/change/", {"name": "Renamed"})
    assert (ApiToken.objects.get().name, call(secret).status_code) == ("Renamed", 401)


def test_a_token_has_its_accounts_rights_in_the_api_only(closed, broker, client):
    secret = ApiToken(name="t", user=broker).issue()
    assert client.get("/", headers={"Authorization": f"Bearer {secret}"}).status_code == 302
    assert call(secret, f"{QUOTE}?edition=next").status_code == 404
    broker.groups.add(Group.objects.get(name="Editors"))
    User.objects.filter(pk=broker.pk).update(is_staff=True)
    assert call(secret, f"{QUOTE}?edition=next").status_code == 422
    User.objects.filter(pk=broker.pk).update(is_active=False)
    assert call(secret).status_code == 401


@pytest.mark.parametrize("secret", ["", "rb_wrong", "é\0"])
def test_a_bad_token_is_refused_even_on_an_open_site(sample, secret):
    assert call().status_code == 422
    assert call(secret).status_code == 401


def test_only_a_superuser_makes_tokens_for_others(broker, client, admin_user):
    keeper = User.objects.create_user("keeper", is_staff=True)
    keeper.user_permissions.add(Permission.objects.get(codename="add_apitoken"))
    client.force_login(keeper)
    for account in (admin_user, keeper):
        client.post(f"{TOKENS}add/", {"name": "t", "user": account.pk})
    assert [token.user for token in ApiToken.objects.all()] == [keeper]


def test_another_sites_page_cannot_use_a_signed_in_browser(closed, admin_client):
    assert call(client=admin_client, Origin="http://testserver").status_code == 422
    assert call(client=admin_client, Origin="http://localhost:1").status_code == 403


def test_an_expired_login_sends_htmx_to_the_login_page_and_back(closed, client):
    response = client.get("/manuals/prairie-farm/calculators/truck/options/", headers=HTMX)
    assert (response.status_code, response["HX-Redirect"]) == (401, BACK)


@pytest.mark.parametrize("url", ["/admin/", "/manuals/prairie-farm/calculators/truck/?edition=next"])
def test_so_does_a_staff_page_on_an_open_site(sample, client, url):
    assert client.get(url, headers=HTMX)["HX-Redirect"] == BACK
    assert "HX-Redirect" not in client.get("/manuals/qpf6/sections/no-such-section/", headers=HTMX)
