"""The test database holds the bundled manuals. Each test's changes are rolled back."""

import io
import shutil
from pathlib import Path

import pytest
from django.core.management import call_command

from calculator.quotes.quoter import Quoter
from manual.content import content_of
from manual.editions import visible_manual
from manual.folders.load import load_folder
from manual.folders.read import read_folder
from manual.jobs import local_worker
from manual.jobs.models import JobRun
from manual.jobs.running import perform
from tests.sites import PASSWORD, Site
from tests.small_sites import postgresql, sites, small, stocked  # noqa: F401
from tests.staff import editor, publisher  # noqa: F401

SAMPLE = Path(__file__).parent / "sample-manual"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if {"db", "transactional_db", "sites"} & set(item.fixturenames) or item.get_closest_marker("django_db"):
            item.add_marker(pytest.mark.database)


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        call_command("setup", stdout=io.StringIO())


@pytest.fixture
def content(db):
    """content("intact-north") or content("fa-nl-taxi", "proposed")."""
    return lambda manual, edition=None: content_of(visible_manual(manual, drafts=True).named(edition))


@pytest.fixture
def quote(db):
    """quote(manual, plan, risk, edition=None) gives the result as the API does."""

    def priced(manual, plan, risk, edition=None):
        return Quoter(visible_manual(manual, drafts=True), plan, edition).quote(risk).as_json()

    return priced


@pytest.fixture
def sample(db):
    """A small made-up manual, `prairie-farm`: its published edition `2025`."""
    return load_folder(read_folder(SAMPLE))[0]


@pytest.fixture
def draft(sample):
    """Its draft edition `next`, which has the same contents."""
    return sample.manual.editions.get(slug="next")


@pytest.fixture
def inline_jobs(db, monkeypatch):
    """Runs long jobs inside the request, since a child process cannot see a test's uncommitted rows."""
    performed = []

    def work():
        for run in JobRun.objects.filter(state="waiting"):
            performed.append(run.key)
            perform(run.key, str(run.ticket))

    monkeypatch.setattr(local_worker, "start", work)
    return performed


@pytest.fixture(scope="session")
def ready_home(tmp_path_factory):
    """A data folder after `ratebook setup`, where admin's password is known. Copy it; never use it."""
    site = Site(tmp_path_factory.mktemp("ready"))
    site.run("setup")
    site.python(
        "from django.contrib.auth.models import User\n"
        f"admin = User.objects.get(); admin.set_password({PASSWORD!r}); admin.save()"
    )
    return site.folder


@pytest.fixture
def home(ready_home, tmp_path):
    """A set-up data folder of the test's own, for running commands and servers."""
    return Site(shutil.copytree(ready_home, tmp_path / "home"))
