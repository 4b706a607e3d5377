import io

import pytest
from django.core.management import call_command

from manual.checks import check_edition
from tests.drafting import content_now, edit, fresh, set_cells, url, words


def errors(draft):
    return [str(fault) for fault in check_edition(content_now(draft)) if fault.is_error]


def test_a_sound_edition_has_no_faults(draft):
    assert check_edition(content_now(draft)) == []


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("[x](section:gone)", "no section “gone”"),
        ("[x](section:rates#gone)", "no heading “gone”"),
        ("[x](#gone)", "no heading “gone”"),
        ("[x](table:gone)", "no table “gone”"),
        ("[x](plan:gone)", "no plan “gone”"),
        ("[x](rates.html)", "leads nowhere"),
        ("{{table:gone}}", "no table “gone”"),
        ("{{table:liability rating_class=99}}", "no row with rating_class=99"),
        ("{{cell:liability, 99, 200000, premium}}", "no cell at 99"),
        ("See {{table:liability", "not closed"),
    ],
)
def test_a_broken_link(draft, body, cause):
    edit(draft.sections, "rules", body=body)
    [error] = errors(draft)
    assert error.startswith("error: section rules:") and cause in error


def test_a_reworded_heading_breaks_what_cites_it(draft):
    edit(draft.sections, "rates", body="## Third party")
    assert [error.split(":")[1] for error in errors(draft)] == [" section rules", " plan truck"]


def test_a_source_note_on_a_row_that_is_gone(draft):
    edit(draft.tables, "liability", rows=lambda rows: rows[1:])
    assert errors(draft) == ["error: table liability: A source note is on a missing row, 07, 200000."]


def test_a_duplicate_key_in_another_letter_case(draft):
    edit(draft.tables, "classes", rows=lambda rows: [*rows, {"use": "CAFÉ VAN", "rating_class": "33"}])
    assert errors(draft) == ["error: table classes: Rows 3 and 5 have the same key: Use CAFÉ VAN."]


@pytest.mark.parametrize(
    ("band", "cause"), [("3", "a gap between 1 and"), ("1-3", "overlaps 1"), ("2-4", "overlaps 2")]
)
def test_a_gap_or_overlap_in_ranges(draft, band, cause):
    set_cells(draft, "surcharges", {"surcharge": "25"}, accidents=band)
    [error] = errors(draft)
    assert cause in error


def test_a_formula_error_in_a_plan(draft):
    edit(draft.plans, "truck", steps=lambda steps: [steps[0] | {"formula": "lookup('clases', 'x', use)"}, *steps[1:]])
    assert "plan truck: Step 1 (rating_class), formula" in errors(draft)[0]


def test_a_formula_error_in_a_generated_column(draft):
    edit(draft.tables, "surcharges", columns=lambda columns: [*columns[:2], columns[2] | {"formula": "1 + surchage"}])
    assert any(error.startswith("error: table surcharges") and "surchage" in error for error in errors(draft))


def test_check_manual_exits_with_1_on_a_failing_example(draft):
    out = io.StringIO()
    call_command("check_manual", "prairie-farm", edition="next", stdout=out)
    set_cells(draft, "liability", {"premium": "206"}, premium="216")
    with pytest.raises(SystemExit, match="1"):
        call_command("check_manual", "prairie-farm", edition="next", stdout=out)
    assert "fails: total is 216, not 206." in out.getvalue()


def mending_pages(user, draft):
    mends = user.client.get(url(draft, "checks")).context["faults"]
    return {mend.fault.part: user.client.get(mend.url) for mend in mends}


def test_each_fault_links_to_where_it_is_mended(editor, draft):
    edit(draft.sections, "rules", body="[x](section:gone)")
    set_cells(draft, "liability", {"premium": "206"}, premium="2060")
    pages = mending_pages(editor, draft)
    assert "[x](section:gone)</textarea>" in pages["section"].text
    assert 'value="2060"' in pages["table"].text and 'value="119"' not in pages["table"].text
    assert "$206 $2,060" in words(pages["plan"])


def test_a_formula_error_links_to_its_step(editor, draft):
    edit(draft.plans, "truck", steps=lambda steps: [steps[0], steps[1] | {"formula": "nothing"}, *steps[2:]])
    assert 'value="Base premium"' in mending_pages(editor, draft)["plan"].text


def test_staff_see_old_and_new_and_accept_a_moved_example(editor, draft):
    set_cells(draft, "liability", {"premium": "206"}, premium="216")
    assert "Premium $206 $216 +4.9%" in words(editor.client.get(url(draft, "examples")))
    editor.client.post(url(draft, "examples"), {"seen": fresh(draft).stamp, "all": ""})
    plan = draft.plans.get()
    assert (errors(draft), plan.examples[0]["total"], plan.history.first().history_user) == ([], "216", editor)


def test_only_the_figures_that_were_shown_are_accepted(editor, draft):
    set_cells(draft, "liability", {"premium": "206"}, premium="216")
    seen = fresh(draft).stamp
    set_cells(draft, "liability", {"premium": "216"}, premium="2160")
    assert "nothing was accepted" in words(
        editor.client.post(url(draft, "examples"), {"seen": seen, "all": ""}, follow=True)
    )
    assert draft.plans.get().examples[0]["total"] == "206"


def test_an_example_that_lost_its_price_is_accepted_only_by_name(editor, draft):
    set_cells(draft, "classes", {"use": "Grain truck"}, status="decline")
    editor.client.post(url(draft, "examples"), {"seen": fresh(draft).stamp, "all": ""})
    assert len(errors(draft)) == 1
    editor.client.post(url(draft, "examples"), {"seen": fresh(draft).stamp, "example": "truck.0"})
    assert (errors(draft), draft.plans.get().examples[0]["status"]) == ([], "decline")
