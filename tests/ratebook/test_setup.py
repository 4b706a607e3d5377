import io
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.contrib.auth import authenticate
from django.contrib.auth.models import Group, User
from django.core.management import CommandError, call_command
from django.db.migrations.recorder import MigrationRecorder

from manual.models import Manual
from tests.ratebook.inside import inside, killed
from tests.ratebook.stock import fingerprints

SMALL_MANUALS = "qpf6,western-conditions"


def setup():
    call_command("setup", stdout=(said := io.StringIO()))
    return said.getvalue()


def passwords_in(text):
    return re.findall(r"with the password (\S+)", text)


def test_a_repeat_keeps_every_edit_and_does_not_bring_back_a_renamed_manual(db):
    Manual.objects.filter(slug="qpf6").update(slug="renamed", title="Ours now")
    Group.objects.get(name="Editors").permissions.clear()
    before = fingerprints()
    assert setup() == "Ratebook is set up.\n"
    assert fingerprints() == before


def test_a_database_that_a_newer_release_upgraded_is_refused(db):
    MigrationRecorder.Migration.objects.create(app="manual", name="0999_later")
    with pytest.raises(CommandError, match="A newer Ratebook has upgraded"):
        setup()


def kill_first_starts(log):
    def start():
        with open(log, "a") as output:
            call_command("setup", stdout=output)

    for statement, nth in [
        ('CREATE TABLE "manual_edition"', 1),
        ('CREATE (UNIQUE )?INDEX "manual_table_', 1),  # Django would commit this before recording the migration
        ('INSERT INTO "auth_group"', 1),
        ('INSERT INTO "manual_table"', 1),
        ('INSERT INTO "ratebook_bundledmanual"', 2),
        ('INSERT INTO "auth_user"', 1),
    ]:
        assert killed(start, statement, nth), statement
    assert not User.objects.exists()
    start()
    start()
    with open(log) as output:
        [password] = passwords_in(output.read())
    assert authenticate(username="admin", password=password).is_superuser
    assert all(group.permissions.exists() for group in Group.objects.all())
    assert Manual.objects.count() == 2
    for slug in SMALL_MANUALS.split(","):
        call_command("check_manual", slug)


def test_a_first_start_survives_a_kill_at_each_stage_and_shows_one_password(sites, tmp_path):
    site = sites.empty()
    site.env["RATEBOOK_BUNDLED_MANUALS"] = SMALL_MANUALS
    inside(site, kill_first_starts, tmp_path / "log")


def test_an_admin_whose_password_could_not_be_shown_is_not_kept(db):
    class Closed(io.StringIO):
        def flush(self):
            raise BrokenPipeError

    User.objects.all().delete()
    with pytest.raises(BrokenPipeError):
        call_command("setup", stdout=Closed())
    assert len(passwords_in(setup())) == 1


def test_two_first_starts_at_once_do_the_work_once(sites):
    first = sites.empty()
    both = [first, sites.beside(first) if "DATABASE_URL" in first.env else first]
    with ThreadPoolExecutor() as pool:
        said = "".join(pool.map(lambda site: site.run("setup", RATEBOOK_BUNDLED_MANUALS="qpf6").stdout, both))
    assert (said.count("Loaded qpf6."), len(passwords_in(said))) == (1, 1)
    assert len({(site.folder / "secret-key").read_text() for site in both}) == 1


@pytest.mark.parametrize("command", [["backup", "site.zip"], ["changepassword", "admin"]])
def test_a_command_before_setup_says_so(sites, command):
    done = sites.empty().run(*command, check=False)
    assert done.returncode == 1 and "Run: ratebook setup" in done.stderr and "Traceback" not in done.stderr
