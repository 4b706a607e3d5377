from html import unescape

import pytest
from django.template.loader import render_to_string
from django.utils.html import strip_tags

from manual.changes import tables
from manual.changes.change import Change, Listing
from manual.changes.comparison import compare_editions
from manual.changes.words import changed_lines, marked
from manual.models import Section, SourceNote
from tests.drafting import content_now, copy_of, day, edit, published, set_cells, words
from tests.pdfs import text_of

PAGE = "/manuals/prairie-farm/changes/"


def plain(html):
    """[-gone-] and {+come+}."""
    for tag, mark in {"<del>": "[-", "</del>": "-]", "<ins>": "{+", "</ins>": "+}", "</t": " </t"}.items():
        html = html.replace(tag, mark)
    return " ".join(unescape(strip_tags(html)).split())


@pytest.fixture
def changes(sample, draft):
    """What differs in the draft by now, as {"table liability": "its words"}."""

    def found():
        return {
            f"{group.kind} {change.slug}": plain(
                " ".join(
                    [f"{change.state}. {change.summary}"]
                    + [f"{place}: {html}" for place, html in change.passages]
                    + [f"{listing.caption}: {' '.join(listing.tables)}" for listing in change.listings]
                )
            )
            for group in compare_editions(content_now(sample), content_now(draft))
            for change in group.changes
        }

    return found


def test_a_copy_of_a_real_manual_has_no_changes(editor, content):
    source = content("intact-north")
    assert compare_editions(source, content_now(copy_of(editor, source.edition))) == []


def test_reworded_text_is_marked_under_its_heading(draft, changes):
    edit(draft.sections, "records", body=lambda body: body.replace("three years", "**five** years"))
    assert changes() == {"section records": "changed. Clear record: No accident in [-three-] {+five+} years."}


def test_a_new_link_alone_is_reported(draft, changes):
    edit(draft.sections, "rules", body=lambda body: body.replace("section:rates#liability", "table:liability"))
    assert "new links or formatting" in changes()["section rules"]


def test_a_paragraph_put_in_does_not_hide_the_rewording_after_it():
    old, new = ["Pay in 30 days."], ["Farms are exempt from this.", "Pay in 45 days."]
    assert list(changed_lines(old, new)) == [("", new[0]), (old[0], new[1])]


def test_text_stays_text():
    assert marked("<b> a", "<b> <script>") == "&lt;b&gt; <del>a</del> <ins>&lt;script&gt;</ins>"


def test_sections_added_removed_and_moved(draft, changes):
    edit(draft.sections, "records", parent=None, position=30)
    draft.sections.get(slug="rules").delete()
    Section.objects.create(edition=draft, slug="fleets", title="Fleets", body="Three trucks.", position=40)
    assert changes() == {
        "section records": "moved. Moved from under “Rules” to the top level.",
        "section fleets": "added. : {+Three trucks.+}",
        "section rules": "removed. : [-A truck with a clear record pays the base premium.-]",
    }


def test_reordering_names_one_section_and_renumbering_none(draft, changes):
    edit(draft.sections, "rates", position=99)
    assert changes() == {}
    edit(draft.sections, "rates", position=1)
    assert changes() == {"section rates": "moved. Moved above “Rules”."}


def test_a_new_slug_is_the_same_section(draft, changes):
    edit(draft.sections, "rules", slug="general")
    assert changes() == {"section general": "changed. Name in links: [-rules-] {+general+}"}


def test_a_cell_shows_in_its_table_and_in_the_text_that_quotes_it(draft, changes):
    set_cells(draft, "liability", {"premium": "206"}, premium="216")
    found = changes()
    assert "Class 07 pays [-$206-] {+$216+} at the top limit" in found["section rates"]
    assert found["table liability"].startswith("changed. 1 cell changed.")
    assert found["table liability"].endswith("07 $175 [-$206-] {+$216+} +4.9%")


def test_a_generated_cell_changes_with_its_formula(draft, changes):
    edit(draft.tables, "surcharges", columns=lambda c: [*c[:2], c[2] | {"formula": "2 + percent(surcharge)"}])
    found = changes()["table surcharges"]
    assert "formula: [-1-] {+2+} + percent(surcharge)" in found
    assert "[-1.25-] {+2.25+} +80.0%" in found


def test_rows_and_columns_added_and_removed(draft, changes):
    def rows(rows):
        return [rows[0] | {"remark": "Own grain"}, *rows[1:3], {"use": "Sprayer", "rating_class": "33"}]

    edit(draft.tables, "classes", columns=lambda columns: [*columns, {"name": "remark"}], rows=rows)
    found = changes()["table classes"]
    assert "Grain truck [-empty-] {+Own grain+}" in found
    assert "Rows added: Use Class Status Remark Sprayer 33" in found
    assert "Rows removed: Use Class Status Logging truck Not written" in found


def test_a_source_note(draft, changes):
    SourceNote.objects.create(edition=draft, table=draft.tables.get(slug="classes"), reason="Assumed.")
    assert changes() == {"table classes": "changed. Source notes: {+Why: Assumed.+}"}


def test_inputs_formulas_and_rules(draft, changes):
    plan = draft.plans.get()
    plan.inputs[2]["default"] = "1"
    plan.steps[3]["formula"] = "round(base * factor * 1.1)"
    plan.rules[2]["when"] = "accidents >= 3"
    plan.rules[:1] = []
    plan.examples[0]["total"] = "227"
    plan.save()
    found = changes()["plan truck"]
    assert "Question “Accidents”: Its default was [-0-], and is now {+1+}." in found
    assert "Its formula was [-round(base * factor)-], and is now {+round(base * factor * 1.1)+}." in found
    assert "need approval.”: Its condition was [-accidents >= 2-], and is now {+accidents >= 3+}." in found
    assert "Rule “{use} is not written.”: It is removed." in found
    assert "Worked examples: 1 changed." in found


def test_a_long_listing_says_what_it_leaves_out(editor, draft, monkeypatch):
    monkeypatch.setattr(tables, "LISTED_ROWS", 1)
    set_cells(draft, "classes", {}, rating_class="99")
    page = words(editor.client.get(PAGE, {"edition": "next"}))
    assert "4 cells changed" in page and "3 more rows are not listed" in page


def test_brokers_are_led_to_what_a_scheduled_edition_changes(publisher, client, draft):
    assert "changes/" not in client.get("/manuals/prairie-farm/").text
    set_cells(draft, "liability", {"premium": "119"}, premium="125")
    published(publisher, draft, day(30))
    assert f'href="{PAGE}?edition=next">What changes in Next edition' in client.get("/manuals/prairie-farm/").text
    assert "$119 $125 +5.0%" in words(client.get(PAGE, {"edition": "next"}))
    assert "$125 $119 −4.8%" in words(client.get(PAGE, {"edition": "2025", "since": "next"}))


def test_the_taxi_proposal_as_a_page_and_a_bulletin(db, client, inline_jobs, django_assert_max_num_queries):
    client.get("/manuals/fa-nl-taxi/changes/?edition=proposed")
    with django_assert_max_num_queries(2):
        page = client.get("/manuals/fa-nl-taxi/changes/?edition=proposed")
    printed = text_of(client.get(page.context["bulletin_url"]).content)
    for text in (words(page), printed):
        assert "Accident benefits $80.00 $315.44 +294.3%" in text
    assert "PROPOSAL" in printed


@pytest.mark.parametrize("query", ["since=gone", "since=%00", "edition=gone"])
@pytest.mark.parametrize("path", ["", "bulletin.pdf"])
def test_an_unknown_edition_is_named(client, sample, path, query):
    response = client.get(f"{PAGE}{path}?{query}")
    assert (response.status_code, "has no edition" in response.text) == (404, True)


def test_a_count_is_grouped_as_amounts_are():
    html = render_to_string("manual/_change.html", {"change": Change("t", "T", listings=[Listing("", [], 12000)])})
    assert "12,000 more rows" in html
