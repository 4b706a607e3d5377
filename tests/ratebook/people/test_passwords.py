import pytest
from django.contrib.auth.models import User
from django.test import Client

from tests.sites import PASSWORD

FORGOTTEN = "/login/forgotten/"
CHOSEN = {"password1": "another long password", "password2": "another long password"}


@pytest.fixture
def broker(db):
    return User.objects.create_user("broker", "broker@example.com", PASSWORD)


def choose(link):
    client = Client()
    page = client.get(link, follow=True)
    return client.post(page.request["PATH_INFO"], CHOSEN, follow=True)


def test_a_reset_link_works_once_and_ends_other_sessions(broker, mailbox, client, settings):
    settings.RATEBOOK_REQUIRE_LOGIN = True
    client.force_login(broker)
    Client().post(FORGOTTEN, {"email": "Broker@Example.com"})
    link = mailbox.last_link()
    assert "Your password is changed" in choose(link).text
    assert User.objects.get(username="broker").check_password(CHOSEN["password1"])
    assert client.get("/").url.startswith("/login/")
    assert "This link no longer works" in choose(link).text


def test_a_reset_link_expires(broker, mailbox, client, settings):
    client.post(FORGOTTEN, {"email": broker.email})
    settings.PASSWORD_RESET_TIMEOUT = -1
    assert "This link no longer works" in choose(mailbox.last_link()).text


def test_the_answer_does_not_say_who_has_an_account(broker, mailbox):
    User.objects.create_user("no-password", "provider@example.com")
    addresses = [broker.email, "nobody@example.com", "provider@example.com"]
    pages = [Client().post(FORGOTTEN, {"email": address}, follow=True).text for address in addresses]
    assert len(set(pages)) == 1
    assert ["/login/reset/" in message.get_content() for message in mailbox.messages] == [True, False, False]


@pytest.mark.parametrize("address", ["broker@example.com", "nobody@example.com"])
def test_requests_are_throttled_alike(broker, mailbox, client, address):
    assert [client.post(FORGOTTEN, {"email": address}).status_code for _ in range(4)] == [302, 302, 302, 429]
    assert len(mailbox.messages) == 3


def test_the_link_is_to_the_sites_own_address(broker, mailbox, client, settings):
    settings.RATEBOOK_URL = "https://rates.example.com"
    client.post(FORGOTTEN, {"email": broker.email}, headers={"Host": "localhost"})
    assert mailbox.last_link().startswith("https://rates.example.com/login/reset/")


def test_without_mail_the_page_says_what_to_do(broker, client):
    assert "ask its administrator" in client.post(FORGOTTEN, {"email": broker.email}).text


def test_a_refused_email_is_not_called_sent(broker, mailbox, client):
    mailbox.refusing = True
    assert client.post(FORGOTTEN, {"email": broker.email}).status_code == 503
