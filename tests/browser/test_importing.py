from playwright.sync_api import expect

from tests.manual.importing.word_files import docx, grid, p


def test_a_word_file_is_previewed_then_imported_and_read(page, own_site, tmp_path):
    (file := tmp_path / "harbour.docx").write_bytes(
        docx(p("Boats", style="Titre1"), grid(["Class", "Fee"], ["07", "$41"], ["08"]), p("Docks", style="Titre1"))
    )
    own_site.sign_in(page)
    page.goto(f"{own_site.url}/admin/")
    page.get_by_role("link", name="Import a document").click()
    page.get_by_label("File").set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_text("2 sections, 1 table and 1 point to review")).to_be_visible()
    page.get_by_label("Name of the new manual").fill("Harbour")
    page.get_by_role("button", name="Import as a draft").click()
    expect(page.get_by_text("Imported harbour.docx")).to_be_visible()
    page.goto(f"{own_site.url}/manuals/harbour/sections/boats/")
    expect(page.get_by_role("row", name="07 $41")).to_be_visible()
    expect(page.get_by_role("note")).to_contain_text("The table is ragged")
