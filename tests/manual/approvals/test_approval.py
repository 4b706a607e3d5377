import pytest
from django.contrib.admin.models import LogEntry

from manual.actions.base import ActionRefused, sign_history
from manual.models import Manual
from tests.drafting import copy_of, day, edit, fresh, published, set_cells, url, words


def take(user, draft, kind, comment="", seen=None):
    sent = {"kind": kind, "comment": comment, "seen": seen or fresh(draft).stamp}
    return user.client.post(url(draft, "approval"), sent, follow=True)


def edited_by(user, draft):
    section = draft.sections.get(slug="rates")
    section.body += "\n\nMore."
    sign_history(section, user, "Changed")
    section.save()


@pytest.fixture
def guarded(sample, publisher):
    Manual.objects.filter(pk=sample.manual_id).update(needs_approval=True)
    return copy_of(publisher, sample)


def test_a_draft_is_returned_approved_and_published(editor, publisher, guarded):
    edited_by(editor, guarded)
    with pytest.raises(ActionRefused, match="Not submitted"):
        published(publisher, guarded, day(1))
    assert "must be submitted first" in words(take(publisher, guarded, "approved"))
    take(editor, guarded, "submitted")
    assert take(editor, guarded, "approved").status_code == 403
    assert "Write a comment first" in words(take(publisher, guarded, "returned"))
    assert "&lt;b&gt;Too dear" in take(publisher, guarded, "returned", "<b>Too dear").text
    take(editor, guarded, "submitted")
    take(publisher, guarded, "approved")
    published(publisher, guarded, day(1))
    log = [entry.change_message for entry in LogEntry.objects.order_by("pk")]
    assert log[1:5] == ["Submitted", "Returned: <b>Too dear", "Submitted", "Approved"]
    assert log[5].endswith("Approved by publisher")


def test_a_later_edit_cancels_the_approval(editor, publisher, guarded):
    take(editor, guarded, "submitted")
    seen = fresh(guarded).stamp
    take(publisher, guarded, "approved")
    edited_by(editor, guarded)
    with pytest.raises(ActionRefused, match="edited since"):
        published(publisher, guarded, day(1))
    take(editor, guarded, "submitted")
    assert "changed since you looked" in words(take(publisher, guarded, "approved", seen=seen))


def test_whoever_edited_it_cannot_approve_it_or_a_copy(publisher, guarded):
    edited_by(publisher, guarded)
    for draft in (guarded, copy_of(publisher, guarded, "again")):
        take(publisher, draft, "submitted")
        assert "another publisher must approve" in words(take(publisher, draft, "approved"))


def test_only_an_administrator_lifts_the_rule(publisher, guarded):
    manual = Manual.objects.get(pk=guarded.manual_id)
    sent = {"title": "New title", "position": 1, "seen_version": manual.version}
    publisher.client.post(f"/admin/manual/manual/{manual.pk}/change/", sent)
    manual.refresh_from_db()
    assert (manual.title, manual.needs_approval) == ("New title", True)


def test_the_page_has_the_changes_the_checks_and_the_impact(publisher, draft):
    set_cells(draft, "liability", {"rating_class": "33", "limit": "1000000"}, premium="160")
    edit(draft.plans, "truck", inputs=lambda rows: [*rows[:2], rows[2] | {"default": "1"}])
    page = words(publisher.client.get(url(draft, "approval")))
    for part in ("by more than 15%", "Impact on a spread", "$160", "Its default was 0, and is now 1."):
        assert part in page


def test_a_long_list_of_faults_says_how_many_it_leaves_out(publisher, guarded):
    section = guarded.sections.get(slug="rates")
    section.body += "".join(f"\n\n[Gone](section:gone-{number})" for number in range(11))
    section.save()
    page = publisher.client.get(url(guarded, "approval"))
    assert "3 more in the checks" in words(page)


def test_the_admins_home_page_says_that_a_draft_waits_or_came_back(editor, publisher, guarded):
    take(editor, guarded, "submitted")
    assert "waiting for approval" in words(publisher.client.get("/admin/"))
    take(publisher, guarded, "returned", "Why?")
    assert "Returned by publisher" in words(editor.client.get("/admin/"))
