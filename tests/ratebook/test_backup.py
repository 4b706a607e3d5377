import io
import json
import threading
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.db import connection

from manual.models import Edition, Section
from tests.ratebook.inside import inside, killed
from tests.ratebook.stock import fingerprints


def run(*arguments):
    call_command(*arguments, stdout=io.StringIO())


def back_up(file):
    run("backup", file)
    Path(f"{file}.expected").write_text(json.dumps(fingerprints()))


def expected(file):
    return json.loads(Path(f"{file}.expected").read_text())


@pytest.fixture(scope="module")
def backup(stocked, tmp_path_factory):
    inside(stocked, back_up, file := tmp_path_factory.mktemp("backup") / "site.zip")
    return file


def restore_whole(file, again):
    run("restore", file)
    run("setup")
    assert fingerprints() == expected(file)
    back_up(again)
    added = Section.objects.create(edition=Edition.objects.get(slug="next"), slug="new", title="New")
    assert added.history.count() == 1, "It took the key of a deleted section."


def test_everything_comes_back_through_sqlite_and_this_runs_database(sites, backup, tmp_path):
    assert backup.stat().st_mode & 0o777 == 0o600
    inside(sites.on_sqlite(), restore_whole, backup, tmp_path / "second.zip")
    inside(sites.empty(), restore_whole, tmp_path / "second.zip", tmp_path / "third.zip")


def overwrite_only_when_told(file, folder):
    User.objects.create(username="newcomer")
    before, kept = fingerprints(), Path(folder, "kept.txt")
    kept.write_text("mine")
    for arguments, cause in [
        (["restore", file], "already data in .* --overwrite"),
        (["restore", f"{folder}/missing.zip"], "No such file"),
        (["restore", folder], "Is a directory"),
        (["backup", kept], "already exists"),
        (["backup", folder, "--overwrite"], "is a folder"),
        (["backup", f"{folder}/missing/site.zip"], "Cannot write"),
    ]:
        with pytest.raises(CommandError, match=cause):
            run(*arguments)
    assert killed(lambda: run("restore", file, "--overwrite"), at='INSERT INTO "manual_section"')
    assert killed(lambda: run("backup", kept, "--overwrite"), at='SELECT .* FROM "manual_section"')
    assert (fingerprints(), kept.read_text()) == (before, "mine")
    run("restore", file, "--overwrite")
    run("backup", kept, "--overwrite")
    assert fingerprints() == expected(file) and ZipFile(kept).testzip() is None


def test_nothing_is_overwritten_without_the_flag_or_by_a_killed_run(small, backup, tmp_path):
    inside(small, overwrite_only_when_told, backup, tmp_path)


def changed(file, member, change):
    copy = io.BytesIO()
    with ZipFile(file) as original, ZipFile(copy, "w") as archive:
        for name in original.namelist():
            archive.writestr(name, change(original.read(name)) if name == member else original.read(name))
    return copy.getvalue()


def refuse_damage(file, bad):
    whole, before = Path(file).read_bytes(), fingerprints()
    flipped = bytearray(whole)
    flipped[ZipFile(file).getinfo("tables/manual_section.jsonl").header_offset + 120] ^= 1

    def manifest(**changes):
        return changed(file, "manifest.json", lambda text: json.dumps(json.loads(text) | changes))

    editions, users = "tables/manual_edition.jsonl", "tables/auth_user.jsonl"
    for contents, cause in [
        (b"", "not a Ratebook backup"),
        (whole[: len(whole) // 2], "or it is damaged"),
        (flipped, "or it is damaged"),
        (manifest(format="another program"), "not a Ratebook backup"),
        (manifest(version=2, release="9.0", tables="a new shape"), r"newer Ratebook .*release 9\.0"),
        (manifest(migrations=[["manual", "0999_later"]]), "lacks the migration manual.0999_later"),
        (manifest(migrations=[]), "not those that its manifest lists"),
        (changed(file, editions, lambda rows: rows.partition(b"\n")[2]), "damaged in its table manual_edition"),
        (changed(file, users, lambda rows: rows.replace(b"[1,", b"[99,")), "links between tables"),
    ]:
        Path(bad).write_bytes(contents)
        with pytest.raises(CommandError, match=cause):
            run("restore", bad, "--overwrite")
        assert fingerprints() == before


def test_a_damaged_or_newer_file_is_refused_and_changes_nothing(small, backup, tmp_path):
    inside(small, refuse_damage, backup, tmp_path / "bad.zip")


def write_during_backup(file):
    before = fingerprints()

    def edit():
        Section.objects.create(edition=Edition.objects.get(slug="next"), slug="meanwhile", title="Meanwhile")
        connection.close()

    def midway(execute, sql, *details):
        if 'FROM "manual_manual"' in sql:  # after the editions, before the sections
            (editor := threading.Thread(target=edit)).start()
            editor.join()
        return execute(sql, *details)

    with connection.execute_wrapper(midway):
        run("backup", file)
    assert Section.objects.filter(slug="meanwhile").exists()
    run("restore", file, "--overwrite")
    assert fingerprints() == before


def test_a_backup_is_one_moment_and_holds_up_no_editor(small, tmp_path):
    inside(small, write_during_backup, tmp_path / "site.zip")
