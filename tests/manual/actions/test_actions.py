import pytest
from django.contrib.admin.models import LogEntry
from django.core.exceptions import PermissionDenied

from manual.actions.base import ActionRefused
from manual.actions.cautions import publishing_cautions
from manual.actions.discard import discard
from manual.actions.publish import publish
from manual.actions.start_draft import start_draft
from manual.actions.withdraw import withdraw
from manual.folders.parts import parts_of
from manual.models import Edition, EditionLocked, Manual, Section
from tests.drafting import copy_of, day, edit, fresh, published, set_cells, visible


def test_a_draft_starts_as_a_whole_copy(editor, content):
    source = content("intact-north").edition
    draft = copy_of(editor, source)
    assert (draft.status, draft.based_on, draft.effective_date) == ("draft", source, None)
    assert parts_of(draft) == parts_of(source)


@pytest.mark.parametrize(("slug", "cause"), [("next", "already has an edition"), ("Next year", "lower-case")])
def test_a_draft_needs_a_free_slug(editor, sample, slug, cause):
    with pytest.raises(ActionRefused, match=cause):
        copy_of(editor, sample, slug)


def test_a_new_manual_is_not_kept_without_its_first_draft(editor):
    with pytest.raises(ActionRefused):
        start_draft(editor, Manual(slug="boats", title="Boats"), "not a slug", "First")
    assert not Manual.objects.filter(slug="boats").exists()


def test_only_a_publisher_publishes_or_withdraws(editor, sample, draft):
    with pytest.raises(PermissionDenied):
        published(editor, draft, day(1))
    with pytest.raises(PermissionDenied):
        withdraw(editor, sample, "Wrong")
    assert (fresh(sample).status, fresh(draft).status) == ("published", "draft")


def test_staff_outside_the_groups_neither_start_nor_discard(django_user_model, sample, draft):
    clerk = django_user_model.objects.create(username="clerk", is_staff=True)
    with pytest.raises(PermissionDenied):
        copy_of(clerk, sample)
    with pytest.raises(PermissionDenied):
        discard(clerk, draft, draft.stamp)


def test_each_action_is_logged_with_who_took_it(editor, publisher, sample, draft):
    edition = withdraw(publisher, published(publisher, copy_of(editor, sample), None), "Wrong factor")
    discard(editor, draft, draft.stamp)
    log = [(entry.user, entry.change_message) for entry in LogEntry.objects.order_by("pk")]
    assert log == [
        (editor, "Started from 2025 edition"),
        (publisher, "Published, no effective date"),
        (publisher, "Withdrawn: Wrong factor"),
        (editor, "Discarded"),
    ]
    assert [(version.history_user, version.history_change_reason) for version in edition.history.all()] == log[2::-1]


def test_an_error_stops_publishing(publisher, draft):
    edit(draft.sections, "rules", body="[Gone](section:gone)")
    with pytest.raises(ActionRefused, match=r"checks must pass.*gone"):
        published(publisher, draft, day(1))
    assert fresh(draft).is_draft


def test_a_change_after_the_review_stops_publishing_and_discarding(publisher, draft):
    seen = draft.stamp
    set_cells(draft, "liability", {"premium": "119"}, premium="120")
    with pytest.raises(ActionRefused, match="changed since you looked"):
        publish(publisher, draft, seen, day(1))
    with pytest.raises(ActionRefused, match="changed since you looked"):
        discard(publisher, draft, seen)


def test_an_empty_draft_is_not_published(publisher, sample):
    with pytest.raises(ActionRefused, match="empty"):
        published(publisher, start_draft(publisher, sample.manual, "blank", "Blank"), day(1))


def test_several_editions_can_be_scheduled(publisher, sample, draft):
    later = published(publisher, copy_of(publisher, draft), day(60))
    published(publisher, draft, day(30), day(45))
    editions = visible(sample)
    assert [editions.in_force(day(n)) for n in (29, 30, 59, 60)] == [sample, draft, draft, later]
    assert [editions.in_force(day(n), renewal=True) for n in (44, 45, 60)] == [sample, draft, later]


def test_a_mistaken_edition_is_superseded_or_withdrawn(publisher, sample, draft):
    published(publisher, draft, sample.effective_date)
    assert visible(sample).in_force(day(0)) == draft
    withdraw(publisher, draft, "Wrong factor")
    assert visible(sample).in_force(day(0)) == sample
    with pytest.raises(ActionRefused, match="already withdrawn"):
        published(publisher, draft, day(1))


def test_discarding_takes_the_contents_too(editor, sample, draft):
    discard(editor, draft, draft.stamp)
    assert not Edition.objects.filter(pk=draft.pk).exists()
    assert not Section.objects.filter(edition=draft.pk).exists()
    with pytest.raises(ActionRefused, match="kept for good"):
        discard(editor, sample, sample.stamp)


@pytest.mark.parametrize("change", [{"slug": "other"}, {"effective_date": None}, {"status": "draft"}, {"note": "x"}])
def test_a_published_edition_cannot_be_saved_or_deleted(sample, change):
    vars(sample).update(change)
    with pytest.raises(EditionLocked):
        sample.save()
    with pytest.raises(EditionLocked):
        sample.delete()


def cautions(draft, effective, renewal=None):
    return " ".join(publishing_cautions(visible(draft), fresh(draft), effective, renewal))


def test_cautions_about_dates(sample, draft):
    assert cautions(draft, day(30), day(60)) == ""
    assert "in the past" in cautions(draft, day(-1))
    assert "at once" in cautions(draft, day(0))
    assert "proposal" in cautions(draft, None)
    assert "Renewals start before" in cautions(draft, day(30), day(20))
    assert "2025 edition starts on the same day" in cautions(draft, sample.effective_date)


def test_cautions_about_undoing_another_edition(publisher, sample, draft):
    other = published(publisher, copy_of(publisher, sample, "spring"), day(30), day(90))
    assert "replaces Spring but was not started from it" in cautions(draft, day(100))
    assert "Spring takes over" in cautions(draft, day(10))
    assert "renewals go back to it" in cautions(draft, day(40))
    follower = copy_of(publisher, other)
    assert cautions(follower, day(100)) == ""
    withdraw(publisher, other, "Wrong")
    assert "Spring, which has been withdrawn" in cautions(follower, day(100))


def test_a_copy_of_a_draft_descends_from_the_same_edition(editor, draft):
    assert cautions(copy_of(editor, draft), day(30)) == ""


def test_a_caution_when_the_draft_it_copied_was_changed_and_published(publisher, draft):
    twin = copy_of(publisher, draft)
    edit(draft.sections, "rules", body="Changed after the copy was made.")
    published(publisher, draft, day(30))
    assert "changes made there may be undone" in cautions(twin, day(60))


def test_a_copy_of_a_discarded_draft_comes_from_what_that_draft_came_from(editor, sample, draft):
    copy = copy_of(editor, draft)
    discard(editor, draft, draft.stamp)
    assert (fresh(copy).based_on, cautions(copy, day(30))) == (sample, "")


def test_discarding_a_draft_in_between_does_not_hide_an_early_copy(publisher, draft):
    early = copy_of(publisher, draft, "early")
    published(publisher, draft, day(30))
    late = copy_of(publisher, early, "late")
    discard(publisher, early, early.stamp)
    assert "changes made there may be undone" in cautions(late, day(60))


def test_a_caution_when_a_scheduled_editions_changes_would_start_early(publisher, sample, draft):
    scheduled = published(publisher, copy_of(publisher, sample, "spring"), day(30))
    follower = copy_of(publisher, copy_of(publisher, scheduled, "between"))
    assert "holds the changes made in Spring" in cautions(follower, day(5))
    assert "early" not in cautions(draft, day(5))
    withdraw(publisher, scheduled, "Wrong")
    assert "Spring, which has been withdrawn" in cautions(follower, day(5))
