from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.test import Client, RequestFactory
from django.utils import timezone

from ratebook.access.throttle import client_address
from ratebook.models import FailedSignIn
from tests.sites import PASSWORD


@pytest.fixture
def broker(db):
    return User.objects.create_user("pat", password=PASSWORD, is_staff=True)


def attempt(password, name="pat", url="/login/", **meta):
    return Client().post(url, {"username": name, "password": password}, **meta)


def lock_out(**where):
    return [attempt("wrong", **where).status_code for _ in range(5)]


@pytest.mark.parametrize("url", ["/login/", "/admin/login/"])
def test_five_wrong_passwords_lock_both_doors_even_to_the_right_one(broker, url):
    assert lock_out(url=url) == [200, 200, 200, 200, 429]
    for door in ("/login/", "/admin/login/"):
        refused = attempt(PASSWORD, url=door)
        assert refused.status_code == 429 and "locked for 15 minutes" in refused.text
        assert "sessionid" not in refused.cookies


def test_a_lock_ends_by_itself_and_trying_meanwhile_does_not_lengthen_it(broker):
    lock_out()
    FailedSignIn.objects.update(attempt_time=(then := timezone.now() - timedelta(minutes=14)))
    assert attempt("wrong").status_code == 429
    assert FailedSignIn.objects.get().attempt_time == then
    FailedSignIn.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert attempt(PASSWORD).status_code == 302


def test_an_administrator_unlocks_a_name_whichever_browsers_it_used(broker, admin_client):
    attempt("wrong", HTTP_USER_AGENT="another browser")
    lock_out()
    chosen = {"action": "unlock", "_selected_action": FailedSignIn.objects.earliest("pk").pk}
    assert "can sign in again" in admin_client.post("/admin/ratebook/failedsignin/", chosen, follow=True).text
    assert not FailedSignIn.objects.exists()
    assert attempt(PASSWORD).status_code == 302


def test_behind_a_proxy_a_lock_holds_one_name_at_one_address(broker, settings):
    settings.RATEBOOK_PROXIES = 1
    User.objects.create_user("sam", password=PASSWORD)
    lock_out(HTTP_X_FORWARDED_FOR="127.0.0.7")
    assert attempt(PASSWORD, HTTP_X_FORWARDED_FOR="127.0.0.9, 127.0.0.7").status_code == 429
    assert attempt(PASSWORD, "sam", HTTP_X_FORWARDED_FOR="127.0.0.7").status_code == 302
    assert attempt(PASSWORD, HTTP_X_FORWARDED_FOR="127.0.0.8").status_code == 302


def test_fifty_failures_over_many_names_lock_the_address(broker):
    assert {attempt("wrong", f"name{n}").status_code for n in range(49)} == {200}
    assert attempt("wrong", "one-more").status_code == 429
    assert attempt(PASSWORD).status_code == 429
    assert attempt(PASSWORD, REMOTE_ADDR="127.0.0.2").status_code == 302


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "127.0.0.5", "127.0.0.1"),
        (1, "127.0.0.4, 127.0.0.5", "127.0.0.5"),
        (2, "127.0.0.3, 127.0.0.4, 127.0.0.5", "127.0.0.4"),
        (2, "127.0.0.5", "127.0.0.5"),
        (1, "127.0.0.5:4711", "127.0.0.5"),
        (1, "[::1]:4711", "::1"),
        (1, "unknown", "127.0.0.1"),
        (1, "", "127.0.0.1"),
    ],
)
def test_only_the_sites_own_proxies_are_believed(settings, proxies, forwarded, address):
    settings.RATEBOOK_PROXIES = proxies
    assert client_address(RequestFactory().get("/", HTTP_X_FORWARDED_FOR=forwarded)) == address


@pytest.mark.parametrize("name", ["a\0b", "x" * 5000, "<b>", ""])
def test_an_odd_name_is_only_a_failed_sign_in(db, name):
    assert attempt("wrong", name).status_code == 200


def test_the_throttle_never_stores_a_password(broker):
    attempt("nearly the password")
    assert "nearly" not in str(list(FailedSignIn.objects.values()))


def test_a_broker_changes_a_password_within_the_rules(db, client):
    broker = User.objects.create_user("pat", password=PASSWORD)
    elsewhere = Client()
    for signed_in in (client, elsewhere):
        signed_in.force_login(broker)

    def change(new, old=PASSWORD):
        fields = {"old_password": old, "new_password1": new, "new_password2": new}
        return client.post("/password/", fields, follow=True).text

    assert "too short" in change("kx7-plum")
    assert "too common" in change("qwertyuiop123")
    assert "entered incorrectly" in change("seven blue trailers", old="guess")
    assert "Your password is changed." in change("seven blue trailers")
    assert attempt("seven blue trailers").status_code == 302
    assert (client.get("/password/").status_code, elsewhere.get("/password/").status_code) == (200, 302)
