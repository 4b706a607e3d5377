import re

import pytest

from manual.models import Edition
from tests.drafting import copy_of, day, edit, fresh, published, set_cells, url, words

PAGES = ["change", "details", "checks", "examples", "impact", "start", "publish", "withdraw", "discard", "history"]


def form_of(response):
    return dict(re.findall(r'name="(seen|heeded|seen_version)" value="([^"]*)"', response.text))


@pytest.mark.parametrize("page", PAGES)
def test_pages_open_for_a_publisher_and_not_for_other_staff(publisher, client, django_user_model, sample, draft, page):
    for edition in (sample, draft):
        assert publisher.client.get(url(edition, page), follow=True).status_code == 200
    assert client.get(url(draft, page)).status_code == 302
    client.force_login(django_user_model.objects.create(username="clerk", is_staff=True))
    response = client.get(url(draft, page))
    assert response.status_code == 403
    assert draft.title not in response.text


def test_an_editor_starts_a_draft_but_cannot_publish_it(editor, sample):
    response = editor.client.post(url(sample, "start"), {"title": "Été 2027"}, follow=True)
    draft = sample.manual.editions.get(slug="ete-2027")
    assert "ask a publisher" in words(response)
    assert editor.client.post(url(draft, "publish"), {"seen": draft.stamp}).status_code == 403
    assert editor.client.post(url(sample, "withdraw"), {"reason": "x"}).status_code == 403
    assert "already has an edition" in words(editor.client.post(url(sample, "start"), {"title": "Été 2027"}))


def test_a_new_manual_starts_with_an_empty_draft(editor):
    editor.client.post("/admin/manual/edition/add/", {"new_manual": "Small boats", "title": "First"})
    assert Edition.objects.get(manual__slug="small-boats").is_draft


def test_publishing_takes_one_step_when_nothing_calls_for_caution(publisher, draft):
    page = url(draft, "publish")
    publisher.client.post(page, form_of(publisher.client.get(page)) | {"effective_date": day(30)})
    assert (fresh(draft).effective_date, fresh(draft).published_by) == (day(30), publisher)


def test_heeding_a_caution_covers_only_the_dates_it_was_about(publisher, draft):
    page = url(draft, "publish")
    warned = publisher.client.post(page, {"seen": draft.stamp, "effective_date": day(-1)})
    assert "is in the past" in words(warned)
    again = publisher.client.post(page, form_of(warned) | {"effective_date": day(-400)})
    assert fresh(draft).is_draft
    publisher.client.post(page, form_of(again) | {"effective_date": day(-400)})
    assert fresh(draft).effective_date == day(-400)


def test_the_publish_page_refuses_a_draft_that_changed_and_keeps_the_date(publisher, draft):
    form = form_of(publisher.client.get(url(draft, "publish")))
    edit(draft.sections, "rules", body="Slipped in.")
    response = publisher.client.post(url(draft, "publish"), form | {"effective_date": day(30)})
    assert "changed since you looked" in words(response)
    assert f'value="{day(30)}"' in response.text
    assert fresh(draft).is_draft


@pytest.mark.parametrize(
    "dates", [{"effective_date": "2027-02-30"}, {"effective_date": "\0"}, {"renewal_date": day(9)}]
)
def test_bad_dates_are_named(publisher, draft, dates):
    response = publisher.client.post(url(draft, "publish"), {"seen": draft.stamp} | dates)
    assert list(response.context["form"].errors) == ["effective_date"]


def test_no_admin_path_changes_a_published_edition(admin_client, sample):
    before = Edition.objects.values().get(pk=sample.pk)
    fields = {"title": "T", "slug": "s", "status": "draft", "effective_date": day(5), "post": "yes"}
    fields |= {"seen": sample.stamp, "seen_version": sample.version}
    for page in ("change", "details", "publish", "discard", "delete", "examples"):
        assert admin_client.post(url(sample, page), fields).status_code in (302, 403, 405)
    for spelling in (f"+{sample.pk}", f"%20{sample.pk}"):  # Django's own route takes these
        assert admin_client.post(f"/admin/manual/edition/{spelling}/change/", fields).status_code == 403
    admin_client.post("/admin/manual/edition/", fields | {"action": "delete_selected", "_selected_action": sample.pk})
    revert = f"/admin/manual/edition/revert/{sample.history.earliest().history_id}/"
    assert admin_client.post(revert, fields).status_code == 403
    assert Edition.objects.values().get(pk=sample.pk) == before


def test_the_details_form_cannot_publish(editor, draft):
    fields = {"title": "Renamed", "slug": "next", "status": "published", "effective_date": day(0)}
    editor.client.post(url(draft, "details"), fields | form_of(editor.client.get(url(draft, "details"))))
    assert (fresh(draft).title, fresh(draft).status, fresh(draft).effective_date) == ("Renamed", "draft", None)


def test_withdrawing_needs_a_reason_that_brokers_then_see(publisher, client, sample):
    assert "No other edition is in force" in words(publisher.client.post(url(sample, "withdraw"), {"reason": " "}))
    assert fresh(sample).status == "published"
    publisher.client.post(url(sample, "withdraw"), {"reason": "Class 07 is wrong."})
    assert "Withdrawn: do not use Class 07 is wrong." in words(client.get("/manuals/prairie-farm/?edition=2025"))


def test_the_publisher_is_shown_the_change_that_an_overtaken_draft_would_undo(publisher, sample, draft):
    spring = copy_of(publisher, sample, "spring")
    set_cells(spring, "liability", {"premium": "119"}, premium="125")
    published(publisher, spring, day(10))
    assert "would undo the changes made there" in words(publisher.client.get(url(draft)))
    page = publisher.client.post(url(draft, "publish"), {"seen": draft.stamp, "effective_date": day(30)})
    assert "It replaces Spring" in words(page) and "Liability premiums (table) 1 cell changed" in words(page)
    assert "$125 $119" in words(publisher.client.get(page.context["changes_url"]))
    assert fresh(draft).is_draft
