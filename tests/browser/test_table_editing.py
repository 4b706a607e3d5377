from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.conftest import SAMPLE

PASTE = """(text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


def serious_findings(page):
    return [
        found["id"] for found in Axe().run(page).response["violations"] if found["impact"] in ("serious", "critical")
    ]


def test_staff_type_paste_raise_and_upload_rates(page, own_site, tmp_path):
    own_site.run("load_manual", SAMPLE)
    pk = own_site.python(
        "from manual.models import Table; print(Table.objects.filter(slug='liability').latest('pk').pk)"
    )
    own_site.sign_in(page)
    page.goto(f"{own_site.url}/admin/manual/table/{pk.strip()}/rows/")

    page.get_by_label("Limit, row 1").click()
    for key in ("End", "ArrowRight", "1", "8", "0", "Enter", "x", "ArrowDown", "ArrowDown", "ArrowLeft", "ArrowLeft"):
        page.keyboard.press(key)
    expect(page.get_by_label("Class, row 4")).to_be_focused()
    page.evaluate(PASTE, "33\t1,000,000\t$120\r\n33\t2,000,000\t$150\r\n")
    expect(page.get_by_role("status")).to_have_text("Pasted 6 cells. Not saved yet.")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("alert")).to_contain_text("Row 2, Premium: “x” is not a number.")
    assert serious_findings(page) == []
    page.get_by_label("Premium, row 2").press("Escape")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("2 cells changed, 1 row added")).to_be_visible()

    page.get_by_label("Class", exact=True).select_option("33")
    page.get_by_role("button", name="Filter").click()
    page.get_by_role("link", name="Change these by a percentage").click()
    page.get_by_label("Change, in percent").fill("5")
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("row", name="Limit $2,000,000")).to_contain_text("$150 $157.50 $158")
    page.get_by_role("button", name="Save 3 changed cells").click()

    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    text = download.value.path().read_text("utf-8-sig")
    assert text.split()[1:] == ["07,200000,180", "07,1000000,206", "33,200000,63", "33,1000000,126", "33,2000000,158"]
    (tmp_path / "rates.csv").write_text(text.replace("07,", "7,").replace("206", "212"))
    page.get_by_role("link", name="Upload").click()
    page.get_by_label("Spreadsheet").set_input_files(tmp_path / "rates.csv")
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("heading", name="rates.csv: 1 cell changed")).to_be_visible()
    page.get_by_role("button", name="Save these changes").click()
    expect(page.get_by_label("Premium, row 2")).to_have_value("212")
