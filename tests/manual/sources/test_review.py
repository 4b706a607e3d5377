import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from calculator.models import Plan
from manual.access.models import Readership
from manual.actions.cautions import descends
from manual.actions.discard import discard
from manual.checks import check_edition, errors_in
from manual.models import Edition, UploadedDocument
from manual.sources.models import SourceDocument
from tests.drafting import content_now, day, edit, fresh, published, set_cells, url, words
from tests.manual.importing.pdf_files import BOATS, filing

SLUG, SECTION, UPLOAD = "hull-rates", "rule-2-hull-rates", "/admin/manual/edition/import/"
STEP = {"name": "cargo", "label": "Cargo", "formula": f"lookup('{SLUG}', 'cargo', '007')", "line": "cargo"}


def review(user, draft, button, value="", slug=SLUG, **changes):
    """Sends the table's form as the page fills it."""
    table = draft.tables.get(slug=slug)
    fields = {"version": table.version, "keys": [key.name for key in table.grid().keys], button: value}
    for index, region in enumerate(table.source["regions"]):
        fields |= {f"top_{index}": region["box"][1], f"bottom_{index}": region["box"][3]}
        fields |= {f"boundaries_{index}": ", ".join(map(str, region["boundaries"]))}
        fields |= {f"heading_rows_{index}": region["heading_rows"]}
    return words(user.client.post(f"{url(draft, 'source')}?table={slug}", fields | changes, follow=True))


def cells(draft, slug=SLUG):
    grid = draft.tables.get(slug=slug).grid()
    return [[row.get(column.name, "") for column in grid.columns] for row in grid.rows]


def region_of(draft):
    return draft.tables.get(slug=SLUG).source["regions"][0]


def add_plan(draft):
    Plan.objects.create(edition=draft, slug="boat", title="Boat", steps=[STEP])


def test_an_upload_is_read_by_a_job_and_its_pdf_is_kept(editor, inline_jobs):
    sent = editor.client.post(UPLOAD, {"file": SimpleUploadedFile("harbour.pdf", filing())})
    assert "Hull rates" in editor.client.get(sent.url, follow=True).text
    editor.client.post(sent.url, {"new_manual": "Harbour", "title": "First"})
    assert len(inline_jobs) == 1
    assert cells(Edition.objects.get(manual__slug="harbour")) == BOATS[1:]
    assert bytes(SourceDocument.objects.get().data) == filing()


def test_a_damaged_upload_leaves_nothing(editor, inline_jobs):
    sent = editor.client.post(UPLOAD, {"file": SimpleUploadedFile("harbour.pdf", filing()[:2000])}, follow=True)
    assert "The PDF is damaged" in sent.text
    assert not UploadedDocument.objects.exists()


def test_a_table_that_a_plan_reads_is_warned_of_until_it_is_confirmed(editor, imported):
    def warnings():
        return [fault.message for fault in check_edition(content_now(imported)) if "confirmed" in fault.message]

    assert not warnings()
    add_plan(imported)
    assert warnings() == ["A calculator reads this table, and nobody has confirmed it against page 2 of the PDF."]
    assert "is confirmed" in review(editor, imported, "confirm")
    assert not warnings()


def test_boundaries_heading_rows_and_keys_can_be_changed(editor, imported):
    first, *others = region_of(imported)["boundaries"]
    review(editor, imported, "confirm", boundaries_0=" ".join(map(str, others)))
    assert cells(imported)[0] == ["007 Tug", "1.25", "41"]
    assert not imported.tables.get().source.get("confirmed")  # nobody has seen the new reading
    review(editor, imported, "apply", boundaries_0=" ".join(map(str, [first, *others])), heading_rows_0=0)
    assert cells(imported) == BOATS
    review(editor, imported, "apply", heading_rows_0=1)
    review(editor, imported, "apply", keys=["boat"])
    assert [key.name for key in imported.tables.get().grid().keys] == ["boat"]
    assert cells(imported) == BOATS[1:]


def test_a_table_is_split_and_joined(editor, imported):
    _, top, _, bottom = region_of(imported)["box"]
    review(editor, imported, "split", "0", split_0=top + (bottom - top) * 0.6)
    assert cells(imported) == BOATS[1:3]
    assert cells(imported, f"{SLUG}-2") == BOATS[3:]
    assert f"{{{{table:{SLUG}-2}}}}" in imported.sections.get(slug=SECTION).body
    review(editor, imported, "join")
    assert cells(imported) == BOATS[1:]
    assert imported.tables.count() == imported.sections.get(slug=SECTION).body.count("{{table:") == 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"boundaries_0": "left"}, "Page 2, a column boundary: give a number"),
        ({"top_0": "700"}, "the top must be above the bottom"),
        ({"top_0": "1", "bottom_0": "2"}, "a table with no rows"),
        ({"version": "99"}, "Someone changed this table"),
    ],
)
def test_a_bad_change_is_refused(editor, imported, changes, message):
    assert message in review(editor, imported, "apply", **changes)
    assert cells(imported) == BOATS[1:]


def test_a_figure_that_is_printed_and_not_stored_is_listed(editor, imported):
    assert "Every figure of every page is stored" in words(editor.client.get(url(imported, "source")))
    set_cells(imported, SLUG, {"code": "031"}, cargo="85")
    assert "58" in words(editor.client.get(url(imported, "source"))).partition("printed and not stored")[2]


def test_readers_see_a_source_page_only_if_staff_allow_it(publisher, imported):
    published(publisher, imported, day(0))
    page = f"/manuals/harbour/source/{SourceDocument.objects.get().digest}/2"
    visitor, linking = Client(), [f"/manuals/harbour/sections/{SECTION}/", f"/manuals/harbour/tables/{SLUG}/"]
    assert publisher.client.get(f"{page}.png").content.startswith(b"\x89PNG")
    assert [visitor.get(page + tail).status_code for tail in ("/", ".png")] == [404, 404]
    assert not any(page in visitor.get(each).text for each in linking)
    Readership.objects.update_or_create(manual=imported.manual, defaults={"shows_source": True})
    assert [visitor.get(page + tail).status_code for tail in ("/", ".png", "0/")] == [200, 200, 404]
    assert all(page in visitor.get(each).text for each in linking)
    Readership.objects.update(open_to="signed_in")
    assert all(visitor.get(page + tail).status_code in (302, 404) for tail in ("/", ".png"))


def test_a_discarded_drafts_pdf_goes_with_it(publisher, imported):
    discard(publisher, imported, fresh(imported).stamp)
    assert not SourceDocument.objects.exists()


def test_next_years_pdf_keeps_slugs_roles_column_names_and_plans(publisher, imported, import_pdf):
    add_plan(imported)
    edit(imported.tables, SLUG, role="classes")
    published(publisher, imported, day(0))
    swapped = [[code, boat, cargo.replace("41", "44"), hull] for code, boat, hull, cargo in BOATS]
    draft = import_pdf(filing(swapped, "Rule 5: Hull rates"), "second")
    table = draft.tables.get()
    assert (table.slug, table.role, table.rows[0]["cargo"]) == (SLUG, "classes", "44")
    assert descends(draft, draft.based_on)
    assert content_now(draft).nodes[SECTION].section.title == "Rule 5: Hull rates"
    assert not errors_in(content_now(draft))
    assert "41" in words(publisher.client.get("/manuals/harbour/changes/?edition=second"))


def test_a_table_with_no_match_waits_to_be_paired(publisher, imported, import_pdf):
    add_plan(imported)
    published(publisher, imported, day(0))
    draft = import_pdf(filing([*BOATS, ["044", "Barge", "1.10", "29"]], "Rule 2: Vessels"), "second")
    assert draft.tables.get().slug == "vessels"
    assert "Hull rates" in words(publisher.client.get(url(draft, "pair")))
    publisher.client.post(url(draft, "pair"), {f"table.{SLUG}": "vessels"})
    assert cells(draft)[-1] == ["044", "Barge", "1.10", "29"]
    assert not errors_in(content_now(draft))


def test_a_table_is_split_into_two_side_by_side(editor, imported):
    assert "has another to its right" in review(editor, imported, "split_beside", columns=4)
    review(editor, imported, "split_beside", columns=2)
    assert cells(imported) == [row[:2] for row in BOATS[1:]]
    assert cells(imported, f"{SLUG}-2") == [row[2:] for row in BOATS[1:]]


def test_a_side_is_moved_to_leave_a_column_out(editor, imported):
    review(editor, imported, "apply", right_0=region_of(imported)["boundaries"][-1])
    assert cells(imported) == [row[:3] for row in BOATS[1:]]


def test_checks_warns_that_readers_would_see_the_import_notes(editor, imported):
    assert "Readers will see what the import set aside" in words(editor.client.get(url(imported, "checks")))
    imported.sections.get(slug="import-notes").delete()
    assert "Readers will see" not in words(editor.client.get(url(imported, "checks")))


def missed_page(draft, page=2):
    return f"{url(draft, 'source')}?document={SourceDocument.objects.get().digest}&page={page}"


@pytest.mark.parametrize("ruled", [True, False])
def test_a_table_is_made_from_a_part_of_a_page(editor, import_pdf, ruled):
    draft = import_pdf(filing(ruled=ruled), "first")
    _, top, _, bottom = region_of(draft)["box"]
    edit(draft.sections, SECTION, body="Rates follow.")
    draft.tables.get(slug=SLUG).delete()
    assert "Make a table from this page" in words(editor.client.get(url(draft, "source")))
    assert editor.client.get(missed_page(draft)).context["chosen"] == SECTION
    sent = {"top_0": top - 4, "bottom_0": bottom + 30, "heading_rows_0": 0, "title": "Boats", "section": SECTION}
    assert "The table is made" in words(editor.client.post(missed_page(draft), sent, follow=True))
    assert cells(draft, "boats") == BOATS[1:]
    assert draft.sections.get(slug=SECTION).body == "Rates follow.\n\n{{table:boats}}"
    assert "Every figure of every page is stored" in words(editor.client.get(url(draft, "source")))


def test_a_missed_table_needs_a_page_some_rows_and_a_draft(editor, publisher, imported):
    assert "Give a page from 1 to 3" in words(editor.client.get(missed_page(imported, 4), follow=True))
    sent = {"top_0": 600, "bottom_0": 650, "heading_rows_0": 0, "title": "Nothing"}
    refused = editor.client.post(missed_page(imported), sent)
    assert "no rows" in refused.text and 'value="Nothing"' in refused.text
    published(publisher, imported, day(0))
    assert editor.client.post(missed_page(imported), sent).status_code == 403
    assert imported.tables.count() == 1
