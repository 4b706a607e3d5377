"""axe-core on each kind of broker page, at desktop and phone width."""

import pytest
from axe_playwright_python.sync_playwright import Axe

INTACT = "/manuals/intact-north/"
COMMERCIAL = f"{INTACT}calculators/commercial/"
RISK = "rating_class=35&rate_group=21&driving_record=6&liability_limit=1000000&collision_deductible=500"
PAGES = [
    "/",
    "/login/",
    "/search/?q=truck",
    "/manuals/nothing/",
    INTACT,
    f"{INTACT}sections/rating-notes/",
    f"{INTACT}tables/comprehensive/",
    f"{INTACT}classes/?q=bus",
    f"{INTACT}rate-groups/?q=2021+f-150+lariat&list_price=60000",
    f"{INTACT}territories/?q=lake",
    f"{INTACT}print/",
    f"{COMMERCIAL}?{RISK}&accidents=1",
    f"{COMMERCIAL}?{RISK}&model_year=soon",
    f"{COMMERCIAL}fleet/",
    f"{INTACT}calculators/cancellation/?premium=1200&start_date=2026-03-01&cancel_date=2026-06-09&method=short_rate",
    "/manuals/qpf6/errata/",
    "/manuals/qpf6/endorsements/",
    "/manuals/echelon-qc/convictions/",
    "/manuals/fa-nl-taxi/changes/?edition=proposed",
]


def assert_accessible(page):
    found = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
    serious = [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")]
    assert serious == []
    page.set_viewport_size({"width": 375, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize("path", PAGES)
def test_a_page_has_no_serious_finding_and_fits_a_phone(page, site, path):
    page.goto(site.url + path)
    assert_accessible(page)


def test_open_suggestions_have_none(page, site):
    page.goto(site.url + COMMERCIAL)
    page.get_by_label("Type of use").fill("farm")
    page.get_by_role("listbox").wait_for()
    assert_accessible(page)
