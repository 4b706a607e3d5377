import re

from django.db import OperationalError
from django.test import Client

from ratebook.serving.request_size import MAX_REQUEST_BYTES


class Unreadable:
    def read(self, size=-1):
        raise AssertionError("The body was read.")

    readline = read


def test_an_oversized_request_is_refused_unread(db, client):
    large = {"CONTENT_LENGTH": str(MAX_REQUEST_BYTES + 1), "wsgi.input": Unreadable()}
    page, api = client.post("/login/", **large), client.post("/api/v1/manuals/a/plans/b/quote", **large)
    assert page.status_code == api.status_code == 413
    assert api.json()["detail"] in page.text and "larger than 64 MB" in page.text


def test_a_chunked_body_is_refused_rather_than_read_as_empty(db, client):
    response = client.generic("POST", "/api/v1/manuals/a/plans/b/quote", headers={"Transfer-Encoding": "chunked"})
    assert response.status_code == 411


def test_too_much_text_or_too_many_fields_is_named(db, client, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE, settings.DATA_UPLOAD_MAX_NUMBER_FIELDS = 512 * 1024, 10
    assert "more than 0.5 MB of text" in client.post("/login/", {"username": "x" * 600_000}).text
    assert "more than 10 fields" in client.post("/login/", {f"f{n}": n for n in range(12)}).text


def test_an_unknown_host_is_told_which_setting_to_change(db, client):
    response = client.get("/", headers={"Host": "rates.example.com"})
    assert response.status_code == 400 and "RATEBOOK_HOSTS" in response.text


def test_a_stale_form_and_a_form_from_another_address_are_told_apart(db):
    client = Client(enforce_csrf_checks=True)
    stale, foreign = client.post("/login/"), client.post("/login/", headers={"Origin": "https://rates.example.com"})
    assert stale.status_code == foreign.status_code == 403
    assert "reload the page" in stale.text and "RATEBOOK_URL" in foreign.text


def test_a_failure_gets_a_plain_page_that_needs_no_database(admin_user, monkeypatch):
    client = Client(raise_request_exception=False)
    client.force_login(admin_user)

    def fail(*arguments):
        raise OperationalError("private detail")

    monkeypatch.setattr("django.db.backends.utils.CursorWrapper.execute", fail)
    page, health = client.get("/"), client.get("/healthz")
    api = client.post("/api/v1/manuals/a/plans/b/quote", "{}", content_type="application/json")
    monkeypatch.undo()
    assert (page.status_code, api.status_code, health.status_code) == (500, 500, 503)
    assert "Something went wrong" in page.text and "private detail" not in page.text + api.text
    assert "its log" in api.json()["detail"]


def test_browsers_keep_a_static_file_only_under_its_current_digest(db, client):
    url = re.search(r'href="(/static/site.css\?v=\w+)"', client.get("/").text)[1]
    assert "immutable" in client.get(url)["Cache-Control"]
    for other in ("/static/site.css", "/static/site.css?v=000000000000"):
        assert client.get(other)["Cache-Control"] == "max-age=60, public"
