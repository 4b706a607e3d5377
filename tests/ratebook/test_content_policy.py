import pytest


@pytest.mark.parametrize("url", ["/", "/admin/", "/login/", "/no-such-page/", "/static/icon.svg"])
def test_every_page_forbids_inline_and_foreign_script(admin_client, url):
    policy = admin_client.get(url)["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy and "script-src" not in policy
