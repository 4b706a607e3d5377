import io
from datetime import timedelta

import pytest
from django.contrib.auth.models import Permission, User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from manual.checks import check_edition
from manual.models import Edition, Manual, SourceNote, UploadedDocument
from manual.staff_groups import EDITORS, PUBLISHERS
from tests.staff import member_of

TEXT = """Harbour Manual

BOATS

A <i>scow</i> pays {{table:nothing}} to <script>.

Boat\tHull\tCargo
Tug\t41\t37
Tug\t22

Page 1 of 1

DOCKS

Pilings are inspected yearly.
"""
UPLOAD = "/admin/manual/edition/import/"
DETAILS = {"new_manual": "Harbour", "title": "First"}


def run(*arguments):
    call_command(*arguments, stdout=(out := io.StringIO()))
    return out.getvalue()


@pytest.fixture
def command(db, tmp_path):
    (file := tmp_path / "harbour.txt").write_text(TEXT)
    return lambda *more: run("import_document", file, "--manual", "harbour", "--edition", "first", *more)


@pytest.fixture
def editor(db):
    return member_of(EDITORS)


def upload(user, data=None, name="harbour.txt"):
    return user.client.post(UPLOAD, {"file": SimpleUploadedFile(name, TEXT.encode() if data is None else data)})


def test_a_dry_run_prints_the_preview_and_saves_nothing(command):
    printed = command("--dry-run")
    for words in ("  BOATS\n  DOCKS", "Hull [integer]", "BOATS: The table is ragged", "    Page 1 of 1"):
        assert words in printed
    assert not Manual.objects.filter(slug="harbour").exists()


def test_the_draft_has_no_errors_and_keeps_its_flags_until_staff_clear_them(command, content):
    command()
    draft = content("harbour", "first")
    assert (draft.edition.status, draft.edition.manual.title) == ("draft", "Harbour Manual")
    assert sorted((fault.level, fault.slug) for fault in check_edition(draft)) == [
        ("warning", "boats"),
        ("warning", "import-notes"),
        ("warning", "import-notes"),
    ]
    assert "ragged" in run("check_manual", "harbour", "--edition", "first")
    SourceNote.objects.get(edition=draft.edition, table__slug="boats").delete()
    assert [fault.slug for fault in check_edition(content("harbour", "first"))] == ["import-notes"] * 2


def test_staff_read_and_search_the_draft_and_visitors_cannot(command, editor, client):
    command()
    url = "/manuals/harbour/sections/boats/?edition=first"
    page = editor.client.get(url).text
    assert "A scow pays {{table:nothing}} to &lt;script&gt;." in page
    assert "To review: The table is ragged" in page
    assert "DOCKS" in editor.client.get("/search/?manual=harbour&edition=first&q=pilings").text
    assert client.get(url).status_code == 404


def test_an_edition_is_never_overwritten(command):
    command()
    for more in ([], ["--dry-run"]):
        with pytest.raises(CommandError, match="already has an edition “first”"):
            command(*more)
    command("--edition", "second", "--title", "Another name")
    assert [str(each) for each in Edition.objects.filter(manual__slug="harbour")] == [
        "Harbour Manual: first",
        "Harbour Manual: second",
    ]


def test_a_failure_halfway_leaves_nothing(command, monkeypatch):
    monkeypatch.setattr("manual.folders.parts._note", lambda *args, **subject: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        command()
    assert not Manual.objects.filter(slug="harbour").exists()


def test_the_command_names_what_is_wrong(command):
    with pytest.raises(CommandError, match="--edition: Use up to 100 lower-case"):
        command("--edition", "My Draft")
    with pytest.raises(CommandError, match="No such file"):
        run("import_document", "nowhere.txt", "--manual", "a", "--edition", "b")


def test_an_upload_is_previewed_then_imported_once(editor):
    url = upload(editor).url
    page = editor.client.get(url).text
    assert all(words in page for words in ("DOCKS", "The table is ragged", "Page 1 of 1"))
    assert not Manual.objects.filter(slug="harbour").exists()
    editor.client.post(url, DETAILS)
    draft = Edition.objects.get(manual__slug="harbour")
    assert (draft.is_draft, draft.sections.count(), draft.history.last().history_user) == (True, 4, editor)
    assert "imported already" in editor.client.post(url, DETAILS, follow=True).text


def test_a_taken_slug_keeps_the_upload(editor, sample):
    url = upload(editor).url
    details = {"manual": sample.manual.pk, "title": "2025"}
    assert "already has an edition “2025”" in editor.client.post(url, details).text
    assert editor.client.post(url, details | {"slug": "imported"}).status_code == 302
    assert sample.manual.editions.get(slug="imported").tables.count() == 1


@pytest.mark.parametrize(("data", "message"), [(b"{\\rtf1", "rich text"), (b"", "is empty")])
def test_a_bad_upload_is_refused_beside_its_field(editor, data, message):
    assert message in upload(editor, data).text
    assert not UploadedDocument.objects.exists()


def test_uploads_do_not_pile_up(editor):
    urls = [upload(editor).url for _ in range(7)]
    editor.client.post(urls[-1], {"discard": ""})
    assert UploadedDocument.objects.count() == 4
    UploadedDocument.objects.update(uploaded_at=timezone.now() - timedelta(days=2))
    assert "expired" in editor.client.get(urls[-2], follow=True).text
    assert not UploadedDocument.objects.exists()


def test_only_its_own_editor_can_use_an_upload(editor):
    url = upload(editor).url
    reader = User.objects.create(username="reader", is_staff=True)
    reader.user_permissions.set(Permission.objects.filter(codename__in=["view_edition", "add_edition"]))
    reader.client = Client()
    reader.client.force_login(reader)
    assert [upload(reader).status_code, reader.client.post(url, DETAILS).status_code] == [403, 403]
    assert "login" in Client().post(url, DETAILS).url
    assert member_of(PUBLISHERS).client.post(url, DETAILS).url == UPLOAD
    editor.groups.get().permissions.remove(Permission.objects.get(codename="add_manual"))
    assert editor.client.post(url, DETAILS).status_code == 403
    assert not Manual.objects.filter(slug="harbour").exists()
