"""The home page, manuals, synonyms, source notes and staff accounts."""

import pytest
from django.contrib.auth.models import Group, User
from django.test import Client

from manual.admin.navigation import admin_url, edition_url, parts_url
from manual.models import Manual, Section, SourceNote, Synonym
from manual.staff_groups import EDITORS, create_groups
from tests.manual.admin.pages import fresh, page_of, visit


def test_the_home_page_leads_to_drafts_first(editor, draft):
    page = visit(editor, "/admin/")
    assert page.html.index(edition_url(draft)) < page.html.index("Intact")
    assert "/admin/auth/" not in page.html


def test_staff_outside_the_groups_see_no_draft(editor, draft):
    editor.groups.clear()
    assert draft.title not in visit(editor, "/admin/").text
    section = draft.sections.first()
    assert visit(editor, parts_url(Section, draft)).status == 403
    assert {page_of(editor, section, action).status for action in ("change", "history", "delete", "move")} == {403}
    assert editor.client.post(parts_url(Section, draft, "preview"), {"body": "{{table:classes}}"}).status_code == 403


def test_a_new_manual_leads_to_its_first_draft(editor):
    page = visit(editor, admin_url(Manual, "add")).submit(title="Boats & trailers", _save="")
    page.submit(title="First edition")
    assert Manual.objects.get(slug="boats-trailers").editions.get().is_draft


def test_only_a_publisher_changes_what_brokers_see_of_a_manual(editor, publisher, sample):
    manual = sample.manual
    assert (
        editor.client.post(admin_url(Manual, "change", manual.pk), {"title": "X", "seen_version": 1}).status_code == 403
    )
    page_of(publisher, manual).submit(title="Farm manual", slug="moved")
    assert (fresh(manual).title, fresh(manual).slug) == ("Farm manual", "prairie-farm")
    assert fresh(sample).stamp != sample.stamp


def test_a_synonym_needs_two_terms(editor):
    page = visit(editor, admin_url(Synonym, "add")).submit(terms="ute, Ute")
    assert "at least two" in page.text
    page.submit(terms="ute, pickup")
    assert Synonym.objects.get(terms="ute, pickup").manual is None


def test_a_note_goes_on_a_cell(editor, draft):
    table = draft.tables.get(slug="liability")
    visit(editor, parts_url(SourceNote, draft, "add")).submit(
        table=table.pk, row="33, 200000", column="Premium", reason="R"
    )
    note = table.notes.get(reason="R")
    assert (note.row, note.column) == (["33", "200000"], "premium")
    assert "33, 200000, premium" in visit(editor, parts_url(SourceNote, draft)).text


@pytest.mark.parametrize(
    ("subject", "fields", "error"),
    [
        ("table", {"row": "99, 1"}, "Its keys are: Class, Limit"),
        ("table", {"column": "Premum"}, "Did you mean “Premium”"),
        ("table", {"heading": "Classes"}, "Choose the section too"),
        ("section", {"heading": "Nowhere"}, "headings are: Liability; Classes"),
        ("other", {}, "one section or one table"),
    ],
)
def test_a_note_must_be_on_something(editor, draft, subject, fields, error):
    keys = {"table": draft.tables.get(slug="liability").pk, "section": draft.sections.get(slug="rates").pk}
    page = visit(editor, parts_url(SourceNote, draft, "add"))
    assert error in page.submit(reason="R", **{subject: keys.get(subject, "")}, **fields).text


def test_ticking_a_group_is_enough_to_make_an_editor(admin_user, admin_client, draft):
    admin_user.client = admin_client
    password = "a long enough password"
    visit(admin_user, admin_url(User, "add")).submit(
        username="new", password1=password, password2=password, groups=Group.objects.get(name=EDITORS).pk
    )
    user = User.objects.get(username="new")
    user.client = Client()
    user.client.force_login(user)
    assert "Saved" in page_of(user, draft.sections.first()).submit(title="Reworded").text
    assert not user.has_perm("manual.publish_edition")


def test_migrating_again_keeps_a_group_as_it_was_set(db):
    Group.objects.get(name=EDITORS).permissions.clear()
    create_groups()
    assert not Group.objects.get(name=EDITORS).permissions.exists()


def test_an_account_that_history_names_is_kept(admin_user, admin_client, editor, draft):
    admin_user.client, broker = admin_client, User.objects.create(username="broker")
    page_of(editor, draft.sections.first()).submit(title="Reworded")
    assert "untick “Active”" in page_of(admin_user, editor, "delete").text
    admin_client.post(
        admin_url(User, "changelist"), {"action": "delete_selected", "_selected_action": editor.pk, "post": "yes"}
    )
    for user in (editor, broker):
        admin_client.post(admin_url(User, "delete", user.pk), {"post": "yes"})
    assert fresh(editor) and not fresh(broker)


def test_a_slug_keeps_a_french_title_readable(editor):
    visit(editor, admin_url(Manual, "add")).submit(title="Œuvres et bâtiments 2026/27")
    assert Manual.objects.filter(slug="oeuvres-et-batiments-2026-27").exists()


def test_a_chosen_manual_wins_over_a_name_left_in_the_hidden_box(editor, sample):
    visit(editor, "/admin/manual/edition/add/").submit(manual=sample.manual.pk, new_manual="Left over", title="Blank")
    assert sample.manual.editions.get(slug="blank").is_draft
