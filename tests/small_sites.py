"""Small sites for the real command, on the database that this run uses: PostgreSQL if DATABASE_URL is set."""

import os
import shutil
import uuid
from urllib.parse import urlsplit

import psycopg
import pytest

from tests.sites import Site

SERVER = os.environ.get("DATABASE_URL")


class Sites:
    """Makes sites with no bundled manuals, and drops their databases afterwards."""

    def __init__(self, folders):
        self.folders, self.databases = folders, []

    def on_sqlite(self):
        return Site(self.folders.mktemp("site") / "home", RATEBOOK_BUNDLED_MANUALS="none")

    def empty(self, template="template0"):
        site = self.on_sqlite()
        if SERVER:
            site.database = f"test_ratebook_{uuid.uuid4().hex}"
            self.execute(f"CREATE DATABASE {site.database} TEMPLATE {template}")
            self.databases.append(site.database)
            site.env["DATABASE_URL"] = urlsplit(SERVER)._replace(path=site.database).geturl()
        return site

    def copy(self, original):
        site = self.empty(getattr(original, "database", None))
        shutil.copytree(original.folder, site.folder)
        return site

    def beside(self, other):
        """Another server's data folder, for the same database."""
        site = self.on_sqlite()
        site.env["DATABASE_URL"] = other.env["DATABASE_URL"]
        return site

    def execute(self, statement):
        with psycopg.connect(SERVER, autocommit=True) as connection:
            connection.execute(statement)


@pytest.fixture(scope="session")
def sites(tmp_path_factory):
    made = Sites(tmp_path_factory)
    yield made
    for name in made.databases:
        made.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def postgresql():
    if not SERVER:
        pytest.skip("Set DATABASE_URL to a PostgreSQL server.")


@pytest.fixture(scope="session")
def stocked(sites):
    """Holds the sample manual and a record of every kind. Copy it; never change it."""
    site = sites.empty()
    site.python("from tests.ratebook.stock import stock; stock()")
    return site


@pytest.fixture
def small(sites, stocked):
    return sites.copy(stocked)
