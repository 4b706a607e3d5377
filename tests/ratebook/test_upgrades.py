"""Whatever a release stored, every later one opens whole. Never change a released set in tests/upgrades."""

import gzip
import json
from decimal import Decimal
from pathlib import Path

import pytest
from django.contrib.auth import authenticate
from django.core.management import call_command
from django.test import Client

from manual.models import Edition
from ratebook import __version__
from tests.calculator.steps import GRAIN, total
from tests.ratebook.inside import inside
from tests.ratebook.stock import TOKEN, client_of
from tests.sites import PASSWORD
from tests.upgrades.additions import BOAT, BOAT_TOTAL
from tests.upgrades.contents import describe, digest

RELEASES = sorted(path.parent for path in Path(__file__).parent.parent.glob("upgrades/*/contents.json"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def stored_by(release):
    return json.loads(Path(release, "contents.json").read_text())


def open_whole(release, *command):
    call_command(*command)
    stored, broker, editor = stored_by(release), client_of("broker"), client_of("zoë")
    assert json.loads(describe()) == stored
    assert authenticate(username="broker", password=PASSWORD)
    [(quote, pdf)] = stored["quotes"].items()
    assert (total(broker.get(quote)), digest(broker.get(f"{quote}quote.pdf").content)) == ("$206", pdf)
    assert "Québec" in editor.get("/manuals/prairie-farm/sections/rules/?edition=next").text
    program = Client(SERVER_NAME="localhost", headers={"Authorization": f"Bearer {TOKEN}"})
    priced = program.post("/api/v1/manuals/prairie-farm/plans/truck/quote?edition=next", GRAIN, "application/json")
    assert priced.json()["total"] == "206"
    call_command("check_manual", "prairie-farm")


def test_there_is_a_release_to_open():
    assert RELEASES


@each_release
def test_its_database_upgrades(sites, release):
    site = sites.on_sqlite()
    site.folder.mkdir()
    (site.folder / "ratebook.sqlite3").write_bytes(gzip.decompress((release / "ratebook.sqlite3.gz").read_bytes()))
    inside(site, open_whole, release, "setup")


@each_release
def test_its_backup_restores(sites, release):
    inside(sites.empty(), open_whole, release, "restore", release / "backup.zip")


@each_release
def test_its_manual_folder_loads(quote, release):
    call_command("load_manual", release / "manual")
    edition, stored = Edition.objects.get(manual__slug="prairie-farm"), stored_by(release)["editions"]["2025"]
    assert {table.slug: table.rows for table in edition.tables.all()} == stored["tables"]
    assert {part.slug: [part.body, 1] for part in edition.sections.all()} == stored["sections"]
    assert quote("prairie-farm", "truck", GRAIN, "2025")["total"] == "206"


@pytest.mark.parametrize("release", RELEASES[1:], ids=lambda release: release.name)
def test_its_folder_with_a_source_and_shared_parts_loads(quote, release):
    call_command("load_manual", release / "imported-manual")
    edition, stored = Edition.objects.get(manual__slug="harbour"), stored_by(release)["editions"]["imported"]
    assert {table.slug: table.rows for table in edition.tables.all()} == stored["tables"]
    assert Decimal(quote("harbour", "boat", BOAT, "imported")["total"]) == BOAT_TOTAL


def test_this_release_has_stored_its_set():
    assert __version__ in [release.name for release in RELEASES]


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", "--check", "--dry-run")
