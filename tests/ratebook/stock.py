"""Fills a new site with a little of everything that is stored. It runs in the site's own process."""

import io
import json
from hashlib import sha256

from django.apps import apps
from django.contrib.auth.models import Group, User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.test import Client

from manual.models import Edition, Section, SourceNote
from ratebook.backups.format import LEFT_OUT
from ratebook.models import ApiToken, digest_of
from tests.calculator.steps import GRAIN, TRUCK, add, save
from tests.conftest import SAMPLE
from tests.sites import PASSWORD

TOKEN = "rb_a-token-for-tests"


def client_of(username):
    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.get(username=username))
    return client


def stock():
    call_command("setup", stdout=io.StringIO())
    call_command("load_manual", SAMPLE, stdout=io.StringIO())
    admin = User.objects.get()
    admin.set_password(PASSWORD)
    admin.save()
    User.objects.create(username="zoë", is_staff=True).groups.add(Group.objects.get(name="Editors"))
    ApiToken.objects.create(name="Broker system", user=admin, start=TOKEN[:8], digest=digest_of(TOKEN))
    draft = Edition.objects.get(slug="next")
    rules = draft.sections.get(slug="rules")
    rules.body += "\n\nQuébec “rules” 🚚, a back\\slash, 100% and a line\u2028separator."
    rules.save()
    SourceNote.objects.create(edition=draft, section=rules, reason="A note.")
    Section.objects.create(edition=draft, slug="deleted", title="Deleted").delete()
    User.objects.create_user("broker", password=PASSWORD)
    do_a_brokers_work(client_of("broker"))


def do_a_brokers_work(client):
    client.get(f"{save(client).url}quote.pdf")
    add(client, GRAIN)
    client.post(f"{TRUCK}fleet/", {"file": SimpleUploadedFile("fleet.csv", b"use,limit\nGrain truck,1000000\n")})


def fingerprints():
    """A digest of each table's every value, read without the backup's own code."""

    def spelled(value):
        return bytes(value).hex() if isinstance(value, bytes | memoryview) else repr(value)

    found = {}
    for model in apps.get_models(include_auto_created=True):
        if model._meta.db_table not in LEFT_OUT:
            rows = list(model._base_manager.order_by("pk").values())
            found[model._meta.db_table] = sha256(json.dumps(rows, sort_keys=True, default=spelled).encode()).hexdigest()
    return found
