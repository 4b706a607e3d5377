"""Installs the project as a user does, with only its own dependencies, and serves it away from the checkout."""

import re
import subprocess
import sys
import tomllib

import pytest

from tests.ratebook.visitors import Visitor
from tests.sites import MANAGE, Site

pytestmark = pytest.mark.install
CHECKOUT = MANAGE.parent


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    subprocess.run([sys.executable, "-m", "venv", folder := tmp_path_factory.mktemp("venv")], check=True)
    return folder / "bin"


def wheel(folder):
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, CHECKOUT], check=True)  # by way of the sdist
    return next(folder.glob("*.whl"))


def last_commit(folder):
    return f"git+file://{CHECKOUT}"


def locked(folder):
    return CHECKOUT / "requirements.txt"


def lowest(folder):
    """Pins each dependency to its lower bound. One that has no bound fails here."""
    dependencies = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]["dependencies"]
    bounds = [re.match(r"([\w.-]+)(?:\[.*\])?>=([\d.]+)", dependency).groups() for dependency in dependencies]
    pins = folder / "lowest.txt"
    pins.write_text("\n".join(f"{name}=={version}" for name, version in bounds))
    return pins


@pytest.mark.parametrize(("source", "versions"), [(wheel, locked), (last_commit, locked), (wheel, lowest)])
def test_an_install_serves_pages_the_admin_and_pdfs(programs, source, versions, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.chdir(tmp_path)
    pip = [programs / "pip", "--quiet"]
    subprocess.run([*pip, "uninstall", "--yes", "ratebook"], check=True)
    subprocess.run([*pip, "install", "--constraint", versions(tmp_path), source(tmp_path)], check=True)

    site, visitor = Site(tmp_path / "home"), Visitor()
    site.command = [programs / "ratebook"]
    said = site.run("setup").stdout
    assert said.count("Loaded ") == len(list(CHECKOUT.glob("fixtures/*/manual.yaml")))
    with site.serving():
        visitor.sign_in(site, re.search(r"with the password (\S+)", said)[1])
        for page in ("/search/?q=plumber", "/admin/", "/api/v1/docs"):
            files = re.findall(r'"(/static/[^"]+)"', visitor.get(site.url + page).decode())
            assert files and all(visitor.get(site.url + file) for file in files)
        assert b"Plumb" in visitor.get(f"{site.url}/api/v1/search?q=plumber")
        risk = "rating_class=35&driving_record=6&liability_limit=1000000"
        quote = visitor.get(f"{site.url}/manuals/intact-north/calculators/commercial/quote.pdf?{risk}")
        assert quote.startswith(b"%PDF")
