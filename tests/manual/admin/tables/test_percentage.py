import pytest

from tests.manual.admin.tables.editing import cells, change_behind, open_page

RAISE = "is.rating_class=07&columns=premium&percent=5%25"


def test_the_preview_shows_the_rounding_and_saving_changes_only_the_filtered_rows(editor, liability):
    preview = open_page(editor, liability, "percentage", RAISE)
    assert all(f">{figure}<" in preview.html for figure in ("$175", "$183.75", "$184"))
    assert cells(liability)[0] == "07,200000,175"
    preview.submit()
    assert cells(liability) == ["07,200000,184", "07,1000000,216", "33,200000,60", "33,1000000,119"]
    assert liability.history.first().history_change_reason == "Raised by 5% for Class 07: 2 cells changed"


@pytest.mark.parametrize(
    ("query", "premiums"),
    [("percent=-2,5&places=2", ["58.50", "116.03"]), ("percent=2.5&places=0", ["62", "122"])],
)
def test_a_half_rounds_up(editor, liability, query, premiums):
    open_page(editor, liability, "percentage", f"is.rating_class=33&columns=premium&{query}").submit()
    assert [line.split(",")[2] for line in cells(liability)[2:]] == premiums


def test_saving_twice_raises_once(editor, liability):
    preview = open_page(editor, liability, "percentage", RAISE)
    preview.submit()
    again = preview.submit().text
    assert "Nothing was saved" in again and "last change was “Raised by 5% for Class 07" in again
    assert "last change was" not in preview.text
    assert cells(liability)[0] == "07,200000,184"


def test_a_stale_preview_is_worked_out_again(editor, liability):
    preview = open_page(editor, liability, "percentage", RAISE)
    change_behind(liability, 0, premium="200")
    again = preview.submit()
    assert cells(liability)[0] == "07,200000,200"
    assert ">$210<" in again.html
    again.submit()
    assert cells(liability)[0] == "07,200000,210"


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("columns=surcharge&percent=five", "“five” is not a number"),
        ("columns=surcharge&percent=-100", "above -100%"),
        ("columns=factor&percent=5", "factor is not one of the available choices"),
        ("percent=5", "Tick at least one column"),
        ("columns=surcharge&percent=0.01", "round back to what they are now: 3"),
        ("columns=surcharge&percent=5&is.gone=1", "Nothing would change"),
    ],
)
def test_what_cannot_be_saved_says_why(editor, surcharges, query, message):
    page = open_page(editor, surcharges, "percentage", query)
    assert message in page.text
    assert "seen_version" not in page.html
