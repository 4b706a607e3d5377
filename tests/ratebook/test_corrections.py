"""An upgrade brings its corrections to the bundled manuals that a site already has."""

import io
import shutil
from datetime import date
from importlib import import_module
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import connection

from manual.actions.discard import discard
from manual.actions.publish import publish
from manual.actions.start_draft import start_draft
from manual.actions.withdraw import withdraw
from manual.editions import visible_manual
from manual.folders.load import load_folder
from manual.folders.parts import parts_of
from manual.folders.read import read_folder
from manual.models import Edition, Manual, Synonym
from ratebook.models import BundledEdition, BundledManual
from tests.calculator.steps import GRAIN
from tests.conftest import SAMPLE

MANUAL = """
slug: prairie-farm
title: Farm automobile manual
synonyms: [{synonyms}]
editions:
  - {{slug: "2025", title: 2025 edition, status: published, effective_date: 2025-01-01, renewal_date: 2025-02-01}}
  - {{slug: proposed, title: Proposed rates, status: published, based_on: "2025"}}
"""


def setup():
    call_command("setup", stdout=(said := io.StringIO()))
    return said.getvalue()


def edition(slug):
    return Edition.objects.get(manual__slug="prairie-farm", slug=slug)


def slugs():
    return list(Edition.objects.filter(manual__slug="prairie-farm").values_list("slug", flat=True))


def ship_rate(folder, old, new):
    rates = folder / "tables/liability.csv"
    assert old in rates.read_text()
    rates.write_text(rates.read_text().replace(old, new))


@pytest.fixture
def shipped(db, settings, tmp_path):
    """The sample manual as the only bundled one."""
    folder = shutil.copytree(SAMPLE, tmp_path / "prairie-farm")
    (folder / "manual.yaml").write_text(MANUAL.format(synonyms='"combine, harvester"'))
    settings.RATEBOOK_FIXTURES, settings.RATEBOOK_BUNDLED_MANUALS = tmp_path, ["prairie-farm"]
    return folder


@pytest.fixture
def upgraded(shipped):
    """A site that was set up before the folder's rate was corrected."""
    setup()
    ship_rate(shipped, "206", "216")
    return shipped


def test_a_fresh_site_gets_the_corrected_manual_under_the_old_slugs(shipped, quote):
    ship_rate(shipped, "206", "216")
    setup()
    assert slugs() == ["2025", "proposed"]
    assert quote("prairie-farm", "truck", GRAIN)["total"] == "216"


def test_an_unchanged_manual_is_corrected_and_its_old_edition_stays(upgraded, quote, client):
    before = parts_of(edition("2025"))
    said = setup()
    corrected = edition("2025-corrected")
    assert (corrected.effective_date, corrected.renewal_date) == (date(2025, 1, 1), date(2025, 2, 1))
    for renewal in (False, True):
        priced = quote("prairie-farm", "truck", GRAIN | {"renewal": renewal})
        assert (priced["edition"], priced["total"]) == ("2025-corrected", "216")
    assert quote("prairie-farm", "truck", GRAIN, "2025")["total"] == "206"
    assert parts_of(edition("2025")) == before
    assert "published the correction “2025-corrected”" in said
    assert f"Rates and tables changed: {corrected.tables.get(slug='liability').title}." in said
    assert "216" in client.get(said.split("See ")[1].split()[0]).text
    assert setup() == "Ratebook is set up.\n"


def test_a_corrected_proposal_supersedes_the_old_one_and_is_compared_with_the_corrected_rates(upgraded):
    setup()
    visible = visible_manual("prairie-farm", drafts=False)
    assert [visible.standing(e) for e in visible.editions] == ["superseded", "superseded", "current", "proposal"]
    assert visible.previous(edition("proposed-corrected")) == edition("2025-corrected")


def test_a_second_correction_follows_the_first(upgraded, quote):
    setup()
    ship_rate(upgraded, "216", "226")
    setup()
    priced = quote("prairie-farm", "truck", GRAIN)
    assert (priced["edition"], priced["total"]) == ("2025-corrected-2", "226")
    assert edition("2025-corrected-2").corrects == edition("2025-corrected")


def test_a_folder_whose_files_differ_only_in_form_makes_no_edition(shipped):
    setup()
    plan = shipped / "plans/truck.yaml"
    plan.write_text(f"# A comment\n{plan.read_text()}")
    assert setup() == "Ratebook is set up.\n"
    assert slugs() == ["2025", "proposed"]


def test_where_staff_have_published_it_waits_as_a_draft_with_a_notice(upgraded, publisher, quote):
    ours = start_draft(publisher, edition("2025").manual, "ours", "Our rates", edition("2025"))
    publish(publisher, ours, ours.stamp, date(2025, 6, 1))
    assert "a correction is waiting as the draft “2025-corrected”" in setup()
    waiting = edition("2025-corrected")
    assert waiting.is_draft
    assert quote("prairie-farm", "truck", GRAIN)["edition"] == "ours"
    assert "An upgrade brought this correction" in publisher.client.get("/admin/").text
    discard(publisher, waiting, waiting.stamp)
    setup()
    assert "2025-corrected" not in slugs()


def test_a_withdrawn_edition_is_not_put_back_in_force(upgraded, publisher):
    withdraw(publisher, edition("2025"), "We no longer write farms.")
    setup()
    assert edition("2025-corrected").is_draft


def test_a_draft_of_staff_does_not_hold_back_the_correction_but_is_named(upgraded, editor):
    start_draft(editor, edition("2025").manual, "ours", "Our rates", edition("2025"))
    assert "started before the correction, and lack it: Our rates." in setup()
    assert not edition("2025-corrected").is_draft


def test_a_manual_of_the_site_that_has_a_bundled_slug_is_left_alone(shipped):
    load_folder(read_folder(shipped))
    setup()
    ship_rate(shipped, "206", "216")
    assert setup() == "Ratebook is set up.\n"


def test_new_synonyms_arrive_and_deleted_ones_stay_deleted(upgraded):
    Synonym.objects.get(terms="combine, harvester").delete()
    (upgraded / "manual.yaml").write_text(MANUAL.format(synonyms='"combine, harvester", "bin, granary"'))
    setup()
    assert [synonym.terms for synonym in Manual.objects.get(slug="prairie-farm").synonyms.all()] == ["bin, granary"]


def test_a_correction_is_still_one_after_an_export(upgraded, tmp_path):
    setup()
    call_command("export_manual", "prairie-farm", tmp_path / "exported", "--all-editions", stdout=io.StringIO())
    loaded = {record.slug: record.corrects for record in read_folder(tmp_path / "exported").manual.editions}
    assert loaded == {"2025": "", "proposed": "", "2025-corrected": "2025", "proposed-corrected": "proposed"}


def test_editions_from_the_first_release_are_recognised_by_their_contents(upgraded, monkeypatch):
    migration = import_module("ratebook.migrations.0003_first_bundled_editions")
    BundledEdition.objects.all().delete()
    digests = {("prairie-farm", "2025"): migration.digest_of(apps, edition("2025")), ("prairie-farm", "proposed"): "0"}
    monkeypatch.setattr(migration, "SHIPPED", digests)
    migration.record_editions(apps, SimpleNamespace(connection=connection))
    assert [record.slug for record in BundledManual.objects.get(folder="prairie-farm").editions.all()] == ["2025"]
