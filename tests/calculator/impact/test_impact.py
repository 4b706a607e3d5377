import io
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calculator.impact import books
from calculator.impact.histogram import histogram
from calculator.impact.measuring import line_label
from calculator.plans.compiled import plan_of
from cells.figures import Movement
from cells.sheets import Page, write_xlsx
from tests.drafting import edit, set_cells, url, words

BOOK = """Policy,Use,Liability limit,Accidents
A-1,Grain truck,"1,000,000",0
A-2,Grain truck,200000,0
A-3,Café van,1000000,2
A-4,Logging truck,200000,0
A-5,Grain truck,lots,0
"""


pytestmark = pytest.mark.usefixtures("inline_jobs")


def upload(user, draft, data, name="book.csv"):
    return user.client.post(url(draft, "impact"), {"upload": SimpleUploadedFile(name, data)}, follow=True)


def test_the_taxi_editions_move_as_the_filing_says(editor, content):
    page = editor.client.get(url(content("fa-nl-taxi", "proposed").edition, "impact"))
    impact = page.context["impact"]
    percents = {cover.label: float(cover.movement.percent) for cover in impact.covers}
    # Each line is rounded to the dollar, which matters on a premium of $22.
    filed = {"Liability": (50, 1), "Accident benefits": (294, 3), "Uninsured automobile": (329, 4)}
    for cover, (percent, within) in filed.items():
        assert percents[cover] == pytest.approx(percent, abs=within), percents
    assert sum(cover.movement.change for cover in impact.covers) == impact.total.change


def test_an_uploaded_book(editor, draft):
    set_cells(draft, "liability", {"premium": "206"}, premium="216")
    page = words(upload(editor, draft, BOOK.encode("cp1252")))
    assert "book.csv has 5 risks. 3 can be priced on both" in page
    assert "Liability $639 $661 +$22 +3.4%" in page
    assert "No change 1 " in page and "Up 4% to 5% 2 " in page
    assert "Row 4: A-3 $258 $270 +$12 +4.7% Row 2: A-1 $206 $216 +$10 +4.9%" in page
    assert "Priced on neither edition: 2" in page and "Logging truck is not written." in page


def test_a_book_is_kept_for_its_owner_and_priced_again_after_an_edit(editor, publisher, draft):
    [(address, _)] = upload(editor, draft, BOOK.replace("A-1", "<b>A-1").encode()).redirect_chain
    set_cells(draft, "liability", {"premium": "206"}, premium="216")
    page = editor.client.get(address)
    assert "+$22" in words(page) and "&lt;b&gt;A-1" in page.text
    assert "That book is not kept" in words(publisher.client.get(address))


def test_a_workbook_and_json_lines_give_the_same(editor, draft):
    set_cells(draft, "liability", {"premium": "206"}, premium="216")
    write_xlsx(workbook := io.BytesIO(), Page("Book", ["use", "limit"], [["Grain truck", 1000000]]))
    files = {"book.jsonl": b'{"use": "Grain truck", "limit": 1000000}\n', "book.xlsx": workbook.getvalue()}
    for name, data in files.items():
        assert upload(editor, draft, data, name).context["impact"].total == (206, 216)


def test_a_risk_that_loses_its_price_is_listed_and_not_counted_as_a_fall(editor, draft):
    set_cells(draft, "classes", {"use": "Grain truck"}, status="decline")
    page = editor.client.get(url(draft, "impact"))
    assert page.context["impact"].total == (100, 100)
    assert "Changed status: 1" in words(page) and "Priced on the old edition only: 1" in words(page)
    assert "ok $206 decline Grain truck is not written." in words(page)


def test_a_misspelt_column_is_not_priced_as_if_it_were_absent(editor, draft):
    page = upload(editor, draft, b"use,limit,acidents\nGrain truck,200000,3\n")
    assert page.context["impact"].priced == []
    assert "Did you mean “accidents”" in words(page)


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"", "empty"), (b"use,limit\n", "no risks"), (b"PK\x03\x04 cut off", ""), (BOOK.encode(), "more than 3")],
)
def test_a_bad_book_is_refused_and_the_examples_do_not_stand_in(editor, draft, monkeypatch, data, cause):
    monkeypatch.setattr(books, "MAX_BOOK_RISKS", 3)
    page = upload(editor, draft, data)
    assert cause in page.context["form"].errors["upload"][0]
    assert "impact" not in page.context


def test_a_broken_or_new_calculator_is_explained(editor, draft):
    edit(draft.plans, "truck", steps=lambda steps: [steps[0] | {"formula": "nothing"}, *steps[1:]])
    assert "It does not work in Next edition. Step 1" in words(editor.client.get(url(draft, "impact")))
    edit(draft.plans, "truck", slug="van", title="Another")
    assert "2025 edition does not have this calculator" in words(editor.client.get(url(draft, "impact")))


@pytest.mark.parametrize("field", ["since", "plan", "book"])
def test_an_unknown_choice_is_named(editor, draft, field):
    assert list(editor.client.get(url(draft, "impact"), {field: "gone\0"}).context["form"].errors) == [field]


def bars(*pairs):
    return {
        bar.label: bar.risks for bar in histogram([Movement(Decimal(a), Decimal(b)) for a, b in pairs]) if bar.risks
    }


def test_the_histogram_counts_every_risk_once():
    assert bars() == {}
    found = bars((100, 98), (100, 100), (0, 0), (0, 5), *[(100, 105)] * 40, (100, 9000))
    assert found == {"Down 1% to 2%": 1, "No change": 2, "Up 4% to 5%": 40, "Up over 10%": 1, "From $0": 1}


def test_a_cover_is_named_without_the_clause_that_depends_on_the_risk(content):
    assert line_label("sef20", plan_of(content("intact-north"), "commercial")) == "S.E.F. 20 loss of use"


def test_a_calculator_whose_slug_changed_is_still_compared(editor, draft):
    set_cells(draft, "liability", {"premium": "206"}, premium="216")
    edit(draft.plans, "truck", slug="farm-truck")
    assert "Liability $639 $661" in words(upload(editor, draft, BOOK.encode()))
    for book in ("", "spread"):
        assert editor.client.get(url(draft, "impact"), {"book": book}).context["impact"].moved
