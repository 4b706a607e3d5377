"""Each test kills the process after every one of an action's writes in turn, then lets it finish."""

from itertools import count
from types import SimpleNamespace

import pytest
from django.core.management import call_command

from manual.models import Edition
from tests.drafting import day
from tests.manual.admin.tables.editing import as_file, cells, upload
from tests.ratebook.inside import WRITE, inside, killed
from tests.ratebook.stock import client_of, fingerprints


def kill_at_every_write(work):
    before = fingerprints()
    for nth in count(1):
        if not killed(work, WRITE, nth):
            break
        assert fingerprints() == before, f"Write {nth} stayed."
    assert nth > 3
    call_command("setup")


def kill_publishes():
    client, draft = client_of("admin"), Edition.objects.get(slug="next")
    form = {"seen": draft.stamp, "effective_date": day(30)}
    kill_at_every_write(lambda: client.post(f"/admin/manual/edition/{draft.pk}/publish/", form))
    assert Edition.objects.get(slug="next").status == "published"


def kill_table_uploads():
    editor = SimpleNamespace(client=client_of("zoë"))
    table = Edition.objects.get(slug="next").tables.get(slug="liability")
    preview = upload(editor, table, "rating_class,limit,premium\n07,200000,180\n")
    kill_at_every_write(preview.submit)
    assert cells(table) == ["07,200000,180"]


def kill_document_uploads():
    client, document = client_of("zoë"), b"# Boats\n\n| Boat | Hull |\n|---|---|\n| Tug | 41 |\n\n# Docks\n\nYearly.\n"
    preview = client.post("/admin/manual/edition/import/", {"file": as_file(document, "harbour.md")}).url
    kill_at_every_write(lambda: client.post(preview, {"new_manual": "Harbour", "title": "First"}))
    assert Edition.objects.get(manual__slug="harbour").tables.count() == 1


@pytest.mark.parametrize("steps", [kill_publishes, kill_table_uploads, kill_document_uploads])
def test_nothing_is_half_done_and_the_next_start_works(small, steps):
    inside(small, steps)
