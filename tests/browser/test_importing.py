from playwright.sync_api import expect

from tests.manual.importing.pdf_files import filing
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


def test_dragging_a_tables_edges_leaves_out_a_row_and_a_column(page, own_site, tmp_path):
    (file := tmp_path / "harbour.pdf").write_bytes(filing())
    own_site.run("import_document", file, "--manual", "harbour", "--edition", "first")
    key = own_site.python("from manual.models import Edition; print(Edition.objects.get(manual__slug='harbour').pk)")
    own_site.sign_in(page)
    page.goto(f"{own_site.url}/admin/manual/edition/{key.strip()}/source/?table=hull-rates")

    def middle(line):
        box = page.locator(f"line.handle.{line}").last.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(start, end):
        page.mouse.move(*start)
        page.mouse.down()
        page.mouse.move(*end)
        page.mouse.up()

    page.locator("svg[role=img]").scroll_into_view_if_needed()
    drag(middle("right"), middle("boundary"))
    (left, _), (_, top), (_, bottom) = middle("left"), middle("top"), middle("bottom")
    drag((left + 20, bottom), (left + 20, bottom - (bottom - top) / 5))
    page.get_by_role("button", name="Apply changes").click()
    stored = page.get_by_role("group", name="As stored")
    expect(stored.locator("tbody tr")).to_have_count(3)
    expect(stored.get_by_role("row", name="007 Tug 1.25", exact=True)).to_be_visible()
