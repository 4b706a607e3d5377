"""A site with a record for every route, and a way to ask for one that leaves no trace."""

from copy import deepcopy

import pytest
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.test import Client

from manual.brokerages.models import Brokerage
from manual.models import SourceNote
from manual.staff_groups import EDITORS, PUBLISHERS
from ratebook.models import ApiToken
from tests.ratebook.inside import WRITE
from tests.ratebook.stock import do_a_brokers_work
from tests.staff import member_of


@pytest.fixture
def people(draft, admin_user, inline_jobs, monkeypatch, settings, tmp_path):
    """A client for each kind of person, on a site with a record for every route."""
    settings.RATEBOOK_HOME = tmp_path  # keeps the stand-in PDFs out of other tests' cache
    monkeypatch.setattr("manual.printing.renderer.render", lambda *details, **options: b"%PDF")
    clients = {"visitor": Client(), "broker": Client(), "administrator": Client()}
    clients |= {"editor": member_of(EDITORS).client, "publisher": member_of(PUBLISHERS).client}
    clients["administrator"].force_login(admin_user)
    broker = User.objects.create(username="broker")
    clients["broker"].force_login(broker)
    do_a_brokers_work(clients["broker"])
    brokerage = Brokerage.objects.create(name="Northern Brokers")
    brokerage.memberships.create(user=broker, is_manager=True)
    brokerage.memberships.create(user=User.objects.create(username="colleague"))
    brokerage.invitations.create(email="new@example.com", invited_by=broker)
    SourceNote.objects.create(edition=draft, section=draft.sections.first(), reason="A note.")
    ApiToken(name="A token", user=admin_user).issue()
    Client().post("/login/", {"username": "nobody", "password": "wrong"})
    return clients


def ask(client, method, url):
    """Gives the response and whether it changed any row. The site and the client stay as they were."""
    cookies, changes = deepcopy(client.cookies), []

    def watch(execute, sql, params, many, context):
        result = execute(sql, params, many, context)
        if WRITE.match(sql) and "ratebook_cache" not in sql:  # the throttles count every attempt
            changes.append(sql.startswith("INSERT") or context["cursor"].rowcount != 0)
        return result

    with transaction.atomic(), connection.execute_wrapper(watch):
        response = client.generic(method, url)
        transaction.set_rollback(True)
    client.cookies = cookies
    return response, any(changes)


def to_login(response):
    return response.get("Location", "").startswith(("/login/", "/admin/login/"))
