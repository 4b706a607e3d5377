"""Outages, readiness, metrics, the access log, and the limits on visitors."""

import errno
import logging
from dataclasses import replace
from pathlib import Path

import psycopg
import pytest
from django.conf import settings as site_settings
from django.db import OperationalError
from django.test import Client

from manual.printing.render_process import Press
from ratebook.access import visitor_limits
from ratebook.serving import health
from tests.calculator.steps import TRUCK
from tests.pdfs import text_of

TOKEN = "a-token-for-the-metrics"
RISK = "?use=Grain+truck&limit=1000000"


def database_down(*arguments, **options):
    raise OperationalError from psycopg.OperationalError("connection refused")


def disk_full(*arguments, **options):
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize(("fault", "cause"), [(database_down, "database does not answer"), (disk_full, "disk is full")])
def test_an_outage_is_a_503_that_keeps_what_was_typed(admin_user, draft, monkeypatch, fault, cause):
    client = Client(raise_request_exception=False)
    client.force_login(admin_user)
    monkeypatch.setattr("manual.admin.editions.pages.visible_manual", fault)
    page = client.post(f"/admin/manual/edition/{draft.pk}/approval/", {"comment": "<b>Typed"})
    assert page.status_code == 503 and cause in page.text and 'value="&lt;b&gt;Typed"' in page.text


def test_a_fault_in_the_code_is_no_outage(db, monkeypatch):
    monkeypatch.setattr("manual.views.manuals_for", lambda user: 1 / 0)
    assert Client(raise_request_exception=False).get("/").status_code == 500


def test_readiness_says_when_the_disk_is_full(client, db, monkeypatch, settings, tmp_path):
    settings.RATEBOOK_HOME = tmp_path
    assert client.get("/readyz").json() == {"status": "ok"}
    monkeypatch.setattr(health, "LEAST_FREE_BYTES", 2**62)
    answer = client.get("/readyz")
    assert (answer.status_code, answer.json()["status"]) == (503, "the disk is full")


def test_metrics_need_their_token_and_neither_they_nor_the_log_hold_answers(client, sample, settings, caplog):
    assert Client().get("/metrics").status_code == 404
    settings.RATEBOOK_METRICS_TOKEN, settings.RATEBOOK_ACCESS_LOG = TOKEN, True
    log = logging.getLogger("ratebook.access_log")
    log.addHandler(caplog.handler)
    client.get(TRUCK + RISK)
    log.removeHandler(caplog.handler)
    assert client.get("/metrics", headers={"Authorization": "Bearer wrong"}).status_code == 401
    for text in (client.get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"}).text, caplog.text):
        assert "/calculators/<slug:plan>/" in text and "Grain" not in text and "127.0.0.1" not in text


def test_a_visitors_pdfs_are_limited_and_a_brokers_are_not(client, admin_client, sample, monkeypatch):
    monkeypatch.setattr(visitor_limits, "PDFS", replace(visitor_limits.PDFS, most=1))
    address = f"{TRUCK}worksheet.pdf{RISK}"
    assert [each.get(address).status_code for each in (client, client, admin_client)] == [200, 429, 200]


def test_the_press_starts_again_after_it_is_stopped():
    press = Press(Path(site_settings.STATICFILES_DIRS[0]))
    for words in ("First", "Second"):
        assert words in text_of(press.render(f"<p>{words}</p>"))
        press.stop()
