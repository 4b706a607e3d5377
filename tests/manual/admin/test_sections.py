import pytest

from manual.admin.navigation import admin_url, parts_url
from manual.admin.sections.editor import MAX_TEXT
from manual.admin.sections.pickers import Pickers
from manual.content import content_of
from manual.models import Section
from manual.text.outline import MAX_DEPTH, Outline
from manual.text.referrers import referrers_of
from manual.text.syntax import resolve_cell
from tests.manual.admin.pages import fresh, page_of, visit


def shape(edition):
    return " ".join(">" * line.depth + line.section.slug for line in Outline(edition).lines())


@pytest.fixture
def section(draft):
    return lambda slug: draft.sections.get(slug=slug)


def test_a_new_section_goes_last_under_its_parent_and_takes_a_free_slug(editor, draft, section):
    page = visit(editor, f"{parts_url(Section, draft, 'add')}&parent={section('rules').pk}")
    page.submit(title="Rates", body="One\r\nTwo")
    assert shape(draft) == "rules >records >rates-2 rates"
    assert section("rates-2").body == "One\nTwo"


def test_a_taken_slug_is_refused(editor, section):
    assert "“Rates” already has this slug" in page_of(editor, section("rules")).submit(slug="rates").text


def test_an_unedited_save_changes_nothing(editor, draft):
    stamp = fresh(draft).stamp
    for part in [*draft.sections.all(), *draft.sourcenotes.all()]:
        assert "Saved" in page_of(editor, part).submit().text
    assert fresh(draft).stamp == stamp


@pytest.mark.parametrize(
    ("slug", "way", "expected"),
    [
        ("rates", "up", "rates rules >records"),
        ("rules", "down", "rates rules >records"),
        ("rates", "in", "rules >records >rates"),
        ("records", "out", "rules records rates"),
        ("rules", "up", "rules >records rates"),
    ],
)
def test_a_section_moves_one_step(editor, draft, section, slug, way, expected):
    visit(editor, parts_url(Section, draft)).submit(step=f"{section(slug).pk}.{way}")
    assert shape(draft) == expected


def test_sections_that_share_a_position_reorder_without_editing_each_other(editor, draft, section):
    draft.sections.update(position=0, parent=None)
    assert shape(draft) == "rates records rules"
    page_of(editor, section("rules"), "move").submit(place="after", target=section("rates").pk)
    assert shape(draft) == "rates rules records"
    page_of(editor, section("records"), "move").submit(place="before", target=section("rates").pk)
    assert shape(draft) == "records rates rules"
    assert section("rates").version == 1


def test_a_section_cannot_stand_under_itself(editor, draft, section):
    rules, records = section("rules"), section("records")
    assert "cannot stand under itself" in page_of(editor, rules).submit(parent=records.pk).text
    assert "Select a valid choice" in page_of(editor, rules, "move").submit(place="inside", target=records.pk).text
    assert shape(draft) == "rules >records rates"


def test_nesting_has_a_limit(editor, draft):
    parent = None
    for depth in range(MAX_DEPTH):
        parent = Section.objects.create(edition=draft, slug=f"level-{depth}", title="Level", parent=parent)
    page = visit(editor, parts_url(Section, draft, "add")).submit(title="Too deep", parent=parent.pk)
    assert f"at most {MAX_DEPTH} deep" in page.text


def test_too_long_a_text_is_refused_and_kept(editor, section):
    page = page_of(editor, section("rules")).submit(body="x" * (MAX_TEXT + 1))
    assert "Split it" in page.text and len(page.value("body")) == MAX_TEXT + 1
    assert section("rules").version == 1


def test_the_preview_is_the_real_page_and_names_broken_references(editor, draft):
    body = "## New\n\n[Up](#new) [Lost](section:gone) [Bare](rates) <b>x</b> {{cell:liability, 33, 200000, premium}}"
    html = editor.client.post(parts_url(Section, draft, "preview"), {"body": body}).json()["preview"]
    assert "$60" in html and "&lt;b&gt;" in html
    assert "There is no section “gone”" in html and "“rates” leads nowhere" in html
    assert "no heading" not in html


def test_preview_and_pickers_work_without_a_script_and_save_nothing(editor, section):
    page = page_of(editor, section("rules")).submit(body="See ", _insert="link", _link="section:records#surcharges")
    page = page.submit(_insert="table", _table="classes").submit(_insert="rows", _cells="liability", _find="33 119")
    page = page.submit(_insert="cell").submit(_preview="")
    assert page.value("body").split("\r\n\r\n") == [
        "See [Surcharges](section:records#surcharges)",
        "{{table:classes}}",
        "{{cell:liability, 33, 1000000, premium}}",
    ]
    assert "Broken" not in page.text and "Please correct" not in page.text
    assert section("rules").version == 1


def test_a_picked_cell_resolves_in_every_bundled_table(content):
    intact = content("intact-north")
    for slug, grid in intact.grids.items():
        awkward = [row for row in grid.rows if any(set(row.get(key.name, "")) & set(',"') for key in grid.keys)]
        for row in (grid.rows[:1] + awkward[:3]) * bool(grid.keys):
            picked = {"_insert": "cell", "_cells": slug, "_row": grid.anchor(row), "_column": grid.keys[0].name}
            assert resolve_cell(intact, Pickers(intact, picked).markup()[7:-2])[1] is row


def test_what_refers_to_each_kind_of_part(draft):
    content = content_of(fresh(draft))
    assert referrers_of(content, "section", "rates") == [("section", "rules"), ("plan", "truck")]
    assert referrers_of(content, "table", "surcharges") == [("section", "records"), ("plan", "truck")]
    assert referrers_of(content, "plan", "truck") == [("section", "rates")]
    assert referrers_of(content, "section", "rules") == []


def test_renaming_or_deleting_says_what_refers_to_it(editor, section):
    rates, referrers = section("rates"), "Section “Rules”"
    assert referrers in page_of(editor, rates, "delete").text
    page = page_of(editor, rates).submit(body="## Third party")
    assert f"does not have, “liability”: {referrers}" in page.text
    assert f"need the new slug: {referrers}" in page_of(editor, rates).submit(slug="premiums").text


def test_a_section_with_others_under_it_is_not_deleted(editor, section):
    rules = section("rules")
    editor.client.post(admin_url(Section, "delete", rules.pk), {"post": "yes", "seen_version": 1})
    assert "Move or delete them first" in page_of(editor, rules, "delete").text


def test_the_tree_takes_few_queries(editor, content, django_assert_max_num_queries):
    url = parts_url(Section, content("intact-north").edition)
    with django_assert_max_num_queries(10):
        assert editor.client.get(url).status_code == 200
