import pytest

from ratebook.environment import BadSetting
from ratebook.people.environment import mail_server, sign_in_provider

FROM = {"MAIL_FROM": "Rates <rates@example.com>"}
CLIENT = {"OIDC_CLIENT_ID": "ratebook", "OIDC_CLIENT_SECRET": "hunter2"}


def test_a_mail_url_gives_the_server(monkeypatch):
    monkeypatch.setenv("RATEBOOK_MAIL_URL", "smtp+starttls://rates%40example.com:p%2Fw@mail.example.com")
    monkeypatch.setenv("RATEBOOK_MAIL_FROM", FROM["MAIL_FROM"])
    server = mail_server(can_link_safely=True)
    assert (server.port, server.user, server.password, server.starttls) == (587, "rates@example.com", "p/w", True)
    with pytest.raises(BadSetting, match="Set RATEBOOK_URL"):
        mail_server(can_link_safely=False)


@pytest.mark.parametrize(
    "variables, cause",
    [
        ({"MAIL_URL": "mail.example.com", **FROM}, "RATEBOOK_MAIL_URL must look like"),
        ({"MAIL_URL": "smtp://me:hunter2@mail.example.com", **FROM}, "unencrypted"),
        ({"MAIL_URL": "smtps://me:hunter2@mail.example.com"}, "RATEBOOK_MAIL_FROM"),
        (CLIENT, "also needs RATEBOOK_OIDC_ISSUER"),
        ({"OIDC_ISSUER": "http://login.example.com", **CLIENT}, "https:// address"),
    ],
)
def test_a_bad_value_is_named_without_its_secret(monkeypatch, variables, cause):
    for name, value in variables.items():
        monkeypatch.setenv(f"RATEBOOK_{name}", value)
    with pytest.raises(BadSetting, match=cause) as refusal:
        mail_server(can_link_safely=True)
        sign_in_provider()
    assert "hunter2" not in str(refusal.value)
