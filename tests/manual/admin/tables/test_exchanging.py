from datetime import timedelta

import pytest
from django.utils import timezone

from manual.admin.navigation import parts_url
from manual.admin.tables import spreadsheet_jobs
from manual.models import PendingRows, Table, UploadedDocument
from tests.manual.admin.pages import fresh, page_of, visit
from tests.manual.admin.tables.editing import as_file, cells, change_behind, download, upload

EDITED = (
    "Liability, 2027\n\nLIMIT;class;Premium\n200 000 $;7;175\n1 000 000 $;7;210,50\n200 000 $;33;60\n500 000 $;33;90\n"
)


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_an_unedited_round_trip_has_nothing_to_save(editor, draft, kind):
    for table in draft.tables.all():
        assert "nothing to save" in upload(editor, table, download(editor, table, kind)).text


def test_an_upload_is_previewed_before_it_is_saved(editor, liability):
    preview = upload(editor, liability, EDITED)
    assert "rates.csv: 1 cell changed, 1 row added, 1 row removed" in preview.text
    assert all(shown in preview.html for shown in ("<del>$206</del>", "<ins>$210.50</ins>", "+2.2%", "07 (not 7)"))
    assert fresh(liability).version == 1
    preview.submit()
    assert cells(liability) == ["07,200000,175", "07,1000000,210.50", "33,200000,60", "33,500000,90"]
    assert "no longer waiting" in preview.submit().text


def test_an_upload_can_keep_the_rows_that_it_lacks(editor, liability):
    upload(editor, liability, EDITED, others="keep").submit()
    assert cells(liability)[2:] == ["33,200000,60", "33,500000,90", "33,1000000,119"]


@pytest.mark.parametrize(
    ("text", "messages"),
    [
        (
            "Class,Limit,Premium\n07,1,5\n\n07,x,y\n,3,4\n07,1,000,9",
            ["Row 4, Limit: “x”", "Row 4, Premium: “y”", "Row 5, Class: A key", "Row 6 has more cells"],
        ),
        ("Class,Limit,Premium\n07,1,5\n7,$1,6", ["Rows 2 and 3 have the same key"]),
        ("Class,Premium\n07,5", ["The column “Limit” is missing"]),
        ("Class,Limit,Premuim\n07,1,5", ["“Premuim” is not known. Did you mean “Premium”?"]),
        ("Class,Limit,Premium\n", ["no rows under the header"]),
        ("%PDF-1.7", ["This is a PDF"]),
    ],
)
def test_one_bad_row_rejects_the_upload(editor, liability, text, messages):
    refused = upload(editor, liability, text)
    assert [message for message in messages if message not in refused.text] == []
    assert not PendingRows.objects.exists()


def test_a_generated_column_in_the_file_is_not_read(editor, surcharges):
    preview = upload(editor, surcharges, "Accidents,Surcharge,Factor\n1,0.5,9\n2–3,30%,9\n4+,50,9")
    assert "Not read, since a formula works them out: Factor" in preview.text
    preview.submit()
    assert fresh(surcharges).rows[1] == {"accidents": "2-3", "surcharge": "30"}


@pytest.mark.parametrize("text", ["33\t$200,000\t$65\r\n", "Premium\tClass\tLimit\r\n65\t33\t200000\r\n"])
def test_a_paste_updates_rows_by_key_with_or_without_a_header(editor, liability, text):
    page_of(editor, liability, "paste").submit(text=text).submit()
    assert cells(liability) == ["07,200000,175", "07,1000000,206", "33,200000,65", "33,1000000,119"]


def test_a_refused_paste_is_still_in_the_form(editor, liability):
    refused = page_of(editor, liability, "paste").submit(text="33\t65")
    assert "copy these 3 columns in order: Class, Limit, Premium" in refused.text
    assert refused.value("text") == "33\t65"


@pytest.mark.parametrize("way", ["paste", "upload"])
def test_a_stale_confirmation_is_refused_and_previewed_again(editor, liability, way):
    text = "Class,Limit,Premium\n07,200000,190"
    preview = upload(editor, liability, text) if way == "upload" else page_of(editor, liability, way).submit(text=text)
    change_behind(liability, 0, premium="180")
    again = preview.submit()
    assert cells(liability)[0] == "07,200000,180"
    assert "<del>$180</del>" in again.html
    again.submit()
    assert cells(liability)[0] == "07,200000,190"


def test_a_file_downloaded_before_another_change_gets_a_warning(editor, liability):
    old = download(editor, liability, "xlsx")
    change_behind(liability, 0, premium="180")
    assert "changed since this file was downloaded" in upload(editor, liability, old, "next-liability-v1 (2).xlsx").text


def test_a_note_follows_a_corrected_key_and_the_preview_warns_of_one_that_would_go(editor, liability):
    assert "will be deleted with their rows: 1" in upload(editor, liability, "Class,Limit,Premium\n33,1,1").text
    upload(editor, liability, download(editor, liability, "csv").replace(b"07,200000", b"07,250000")).submit()
    assert liability.notes.get().row == ["07", "250000"]


def test_waiting_rows_are_their_senders_alone_and_expire(editor, publisher, liability):
    preview = upload(editor, liability, EDITED)
    assert "no longer waiting" in visit(publisher, preview.url).text
    PendingRows.objects.update(created=timezone.now() - timedelta(days=2))
    assert "no longer waiting" in preview.submit().text
    assert fresh(liability).version == 1


def test_a_repeated_key_is_named_along_with_the_bad_cells(editor, liability):
    page = upload(editor, liability, "Class,Limit,Premium\n07,200000,x\n07,200000,5\n33,y,1\n33,z,1\n")
    assert "Row 2, Premium" in page.text and "Rows 2 and 3 have the same key" in page.text
    assert "Rows 4 and 5" not in page.text


def test_the_delete_page_lists_notes_by_their_words_and_no_waiting_upload(editor, liability):
    upload(editor, liability, "Class,Limit,Premium\n07,200000,5\n", name="private.csv")
    text = page_of(editor, liability, "delete").text
    assert liability.notes.get().reason in text and "private.csv" not in text


@pytest.fixture
def all_are_long(monkeypatch, inline_jobs):
    monkeypatch.setattr(spreadsheet_jobs, "CELLS_AT_ONCE", {"xlsx": 0, "csv": 0})
    monkeypatch.setattr("cells.sheets.reading.QUICK_WORKBOOK_BYTES", 0)
    monkeypatch.setattr("cells.sheets.reading.QUICK_TEXT_BYTES", 0)
    return inline_jobs


def test_a_long_table_goes_out_and_in_through_jobs(editor, liability, all_are_long):
    assert "nothing to save" in upload(editor, liability, download(editor, liability, "xlsx")).text
    assert len(all_are_long) == 2
    upload(editor, liability, EDITED, others="keep").submit()
    assert cells(liability)[1:] == ["07,1000000,210.50", "33,200000,60", "33,500000,90", "33,1000000,119"]
    assert b"210.50" in download(editor, liability, "csv")
    assert not UploadedDocument.objects.exists()


def test_a_long_files_faults_come_back_to_the_form(editor, liability, all_are_long):
    refused = upload(editor, liability, "Class,Limit,Premium\n07,x,5")
    assert "Row 2, Limit: “x”" in refused.text and len(all_are_long) == 1
    assert not PendingRows.objects.exists() and not UploadedDocument.objects.exists()
    assert "1 cell changed" in refused.submit(file=as_file(EDITED)).text


def test_a_long_file_starts_a_table_through_a_job(editor, draft, all_are_long):
    form = visit(editor, parts_url(Table, draft, "start")).submit(file=as_file("Zone,Factor\nA,1.10", "zones.csv"))
    form.submit()
    assert (draft.tables.get(slug="zones").rows, len(all_are_long)) == ([{"zone": "A", "factor": "1.10"}], 1)
