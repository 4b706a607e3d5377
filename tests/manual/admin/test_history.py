"""History, revert, and saves made from a page that has gone stale."""

import pytest
from django.utils import timezone

from manual.admin.forms import REFUSAL
from manual.admin.navigation import admin_url, part_admins, parts_url
from manual.models import Edition, Section, SourceNote, Synonym
from tests.manual.admin.pages import fresh, page_of, visit


@pytest.fixture
def records(draft):
    return draft.sections.get(slug="records")


def activity(user, edition, query=""):
    return visit(user, admin_url(Edition, "activity", edition.pk) + query)


def test_history_says_who_changed_which_words_and_reverts(editor, publisher, draft, records):
    page_of(editor, records).submit(body=records.body.replace("three", "<four>"))
    for page in (page_of(publisher, records, "history"), activity(publisher, draft)):
        assert "<del>three</del> <ins>&lt;four&gt;</ins>" in page.html and "editor" in page.text
    page = page_of(publisher, records, "history").submit()
    assert fresh(records).body == records.body
    assert "Reverted to the version of" in page.text


def test_the_parts_that_a_draft_starts_with_are_one_entry(editor, draft):
    now = timezone.now()
    for each in part_admins():
        each.model.history.update(history_date=now)  # as on a machine that is not busy
    assert "Added 3 sections, 3 tables, 1 plan, 2 source notes" in activity(editor, draft).text


def test_a_deleted_section_comes_back_with_its_notes(editor, draft, records):
    dropped = SourceNote.objects.create(edition=draft, section=records, reason="Deleted on purpose.")
    page_of(editor, dropped, "delete").submit()
    page_of(editor, records, "delete").submit()
    assert fresh(records) is None
    activity(editor, draft, "?deleted").submit()
    back = fresh(records)
    assert (back.body, back.parent_id) == (records.body, records.parent_id)
    assert [note.reason for note in back.notes.all()] == ["The table says three."]
    assert back.version > records.version


def test_a_section_whose_parent_is_gone_comes_back_at_the_top(editor, draft, records):
    for section in (records, records.parent):
        page_of(editor, section, "delete").submit()
    page = activity(editor, draft, "?deleted").submit(1)
    assert "at the top level" in page.text and fresh(records).parent is None


def test_what_no_longer_fits_is_not_restored(editor, draft, records):
    page_of(editor, records, "delete").submit()
    Section.objects.create(edition=draft, slug="records", title="Newer")
    assert "“Newer” now has its slug" in activity(editor, draft, "?deleted").submit(0).text
    assert "Its section has been deleted" in activity(editor, draft, "?deleted").submit(1).text
    assert fresh(records) is None


@pytest.mark.parametrize(
    ("kind", "field"), [("section", "body"), ("note", "reason"), ("manual", "origin"), ("synonym", "terms")]
)
def test_a_stale_form_keeps_the_typing_and_shows_the_other_change(publisher, draft, records, kind, field):
    others = {"note": records.notes.get(), "manual": draft.manual, "synonym": Synonym.objects.get(manual=draft.manual)}
    record = others.get(kind, records)
    mine = page_of(publisher, record)
    page_of(publisher, record).submit(**{field: "theirs, too"})
    refused = mine.submit(**{field: "mine, too"}).submit()
    assert REFUSAL in refused.text and "<ins>theirs," in refused.html
    assert refused.value(field) == "mine, too" and getattr(fresh(record), field) == "theirs, too"

    page_of(publisher, record).submit(**{field: "theirs, again"})
    refused = refused.submit(save_over="2")
    assert getattr(fresh(record), field) == "theirs, again"
    refused.submit(save_over="3")
    assert getattr(fresh(record), field) == "mine, too"


@pytest.mark.parametrize("action", ["history", "delete"])
def test_a_stale_revert_or_delete_is_refused(editor, publisher, records, action):
    page_of(editor, records).submit(body="First")
    mine = page_of(editor, records, action)
    page_of(publisher, records).submit(body="Theirs")
    page = mine.submit()
    assert "Someone else changed this" in page.text and "<ins>Theirs</ins>" in page.html
    assert fresh(records).body == "Theirs"


def test_a_stale_move_is_refused(editor, publisher, draft, records):
    rates = draft.sections.get(slug="rates")
    tree, form = visit(editor, parts_url(Section, draft)), page_of(editor, rates, "move")
    visit(publisher, parts_url(Section, draft)).submit(step=f"{records.pk}.out")
    assert "nothing was moved" in tree.submit(step=f"{rates.pk}.up").text
    assert "nothing was moved" in form.submit(place="inside", target=records.pk).text
    assert fresh(rates).version == 1


def test_saving_what_someone_deleted_hands_the_typing_back(editor, publisher, records):
    mine = page_of(editor, records)
    page_of(publisher, records, "delete").submit()
    page = mine.submit(body="An hour's work")
    assert page.status == 409 and "An hour's work" in page.text
