"""Takes the pictures in the guides from a fresh site: `make screenshots`."""

import os
import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.sites import PASSWORD, Site

PICTURES = Path(__file__).parent.parent / "docs/pictures"
COMMERCIAL = "/manuals/intact-north/calculators/commercial/"
COVERS = "driving_record=6&liability_limit=1000000&collision_deductible=500&comprehensive_deductible=250"
SCHEDULE = b"""Unit,Year,Make,Model,GVW (lb),Cost New,Use,Dangerous goods
T-1,2022,Ford,F-150,7050,68000,Electricians,No
T-2,2019,Hino,195,19500,72000,Electricians,No
"""


def take(page, name, height=720):
    page.wait_for_load_state("networkidle")
    page.screenshot(
        path=PICTURES / f"{name}.png", full_page=True, clip={"x": 0, "y": 0, "width": 1200, "height": height}
    )


def brokers_pictures(page, site):
    page.goto(f"{site.url}/manuals/intact-north/classes/?q=window+washer")
    take(page, "find-a-class", 440)
    page.goto(f"{site.url}{COMMERCIAL}?use=Electricians&vehicle=Ford+F-150+Lariat&model_year=2022&{COVERS}")
    take(page, "which-vehicle", 900)
    page.locator(".offered button", has_text="LARIAT SUPERCREW 4WD").first.click()
    page.locator("#options table, #options li").first.wait_for()
    take(page, "calculator", 900)
    page.goto(f"{site.url}{COMMERCIAL}fleet/")
    page.locator("#file").set_input_files({"name": "trucks.csv", "mimeType": "text/csv", "buffer": SCHEDULE})
    page.get_by_role("button", name="Price it").click()
    take(page, "check-a-schedule", 1400)


def staff_pictures(page, site):
    site.sign_in(page)
    draft = site.python(
        "from django.contrib.auth.models import User\n"
        "from manual.actions.start_draft import start_draft\n"
        "from manual.models import Edition\n"
        "edition = Edition.objects.get(manual__slug='intact-north')\n"
        "draft = start_draft(User.objects.get(), edition.manual, 'next', 'Next edition', edition)\n"
        "print(draft.pk, draft.sections.get(slug='artisan-class').pk, draft.tables.get(slug='liability').pk)"
    )
    edition, section, table = draft.split()
    for name, address in {
        "admin-home": "",
        "draft-overview": f"manual/edition/{edition}/change/",
        "edit-a-section": f"manual/section/{section}/change/",
        "edit-a-table": f"manual/table/{table}/change/",
    }.items():
        page.goto(f"{site.url}/admin/{address}")
        take(page, name)


def main():
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        site = Site(home, RATEBOOK_PRINT_AHEAD="false")
        site.run("setup")
        site.python(
            "from django.contrib.auth.models import User\n"
            f"admin = User.objects.get(); admin.set_password({PASSWORD!r}); admin.save()"
        )
        browser = playwright.chromium.launch(executable_path=shutil.which(os.environ.get("CHROMIUM", "chromium")))
        page = browser.new_page(viewport={"width": 1200, "height": 900})
        with site.serving():
            brokers_pictures(page, site)
            staff_pictures(page, site)


if __name__ == "__main__":
    main()
