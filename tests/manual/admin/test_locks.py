"""No admin path changes a published edition, whoever takes it."""

import pytest
from django.db import transaction

from calculator.models import Plan
from calculator.plans.admin.frame import rows_url
from manual.admin.navigation import admin_url, parts_url
from manual.models import Edition, Manual, Section, SourceNote, Table
from tests.manual.admin.pages import fresh, page_of, visit

PARTS = [Section, Table, Plan, SourceNote]


def contents(edition):
    return [list(model.objects.filter(edition=edition).order_by("pk").values()) for model in PARTS]


@pytest.fixture(params=["publisher", "administrator"])
def user(request, publisher):
    publisher.is_superuser = request.param == "administrator"
    publisher.save()
    return publisher


def open_forms(user, draft):
    """A form for each way to change a draft, with an edit to send."""
    rates, records = (draft.sections.get(slug=slug) for slug in ("rates", "records"))
    table, plan, note = draft.tables.get(slug="classes"), draft.plans.get(), records.notes.get()
    for part in (rates, table, plan):
        page_of(user, part).submit(title="Earlier edit")
    page_of(user, SourceNote.objects.create(edition=draft, section=rates, reason="Gone"), "delete").submit()
    return [
        *((page_of(user, part), {"title": "Typed"}) for part in (rates, table, plan)),
        (page_of(user, note), {"reason": "Typed"}),
        *((visit(user, parts_url(model, draft, "add")), {"title": "Typed"}) for model in (Section, Plan)),
        (visit(user, parts_url(SourceNote, draft, "add")), {"section": rates.pk, "reason": "Typed"}),
        (visit(user, rows_url(plan, "steps", "edit", 1)), {"label": "Typed"}),
        (visit(user, rows_url(plan, "inputs", "add")), {"label": "Typed", "name": "typed"}),
        (visit(user, rows_url(plan, "rules")), {"step": "1.down"}),
        (visit(user, rows_url(plan, "rules", "remove", 1)), {}),
        (visit(user, parts_url(Section, draft)), {"step": f"{rates.pk}.up"}),
        (page_of(user, rates, "move"), {"place": "inside", "target": records.pk}),
        *((page_of(user, part, "delete"), {}) for part in (records, table, plan, note)),
        *((page_of(user, part, "history"), {}) for part in (rates, table, plan)),
        (visit(user, admin_url(Edition, "activity", draft.pk)), {}),
    ]


def test_a_form_opened_before_publishing_is_refused_and_hands_back_the_typing(user, draft):
    forms = open_forms(user, draft)
    Edition.objects.filter(pk=draft.pk).update(status="published")
    before = contents(draft)
    for form, edit in forms:
        page = form.submit(**edit)
        assert page.status == 403, form.url
        assert "Typed" not in edit.values() or "Typed" in page.text
    assert contents(draft) == before


def test_each_of_those_forms_lets_an_editor_change_a_draft(editor, draft):
    forms, before = open_forms(editor, draft), contents(draft)
    for form, edit in forms:
        with transaction.atomic():
            form.submit(**edit)
            assert contents(draft) != before, form.url
            transaction.set_rollback(True)


def test_there_is_no_bulk_action(user, sample):
    before = contents(sample)
    for model in [*PARTS, Edition, Manual]:
        chosen = {
            "action": "delete_selected",
            "post": "yes",
            "_selected_action": [r.pk for r in model.objects.all()[:500]],
        }
        query = f"?edition={sample.pk}" * (model in PARTS)
        count = model.objects.count()
        user.client.post(admin_url(model, "changelist") + query, chosen)
        assert model.objects.count() == count
    assert contents(sample) == before


def test_nothing_moves_or_reaches_into_a_published_edition(user, sample, draft):
    before, published, own = contents(sample), sample.sections.get(slug="rules"), draft.sections.get(slug="rates")
    page_of(user, own).submit(edition=sample.pk, title="Edited")
    visit(user, parts_url(Section, draft, "add")).submit(edition=sample.pk, title="New")
    assert page_of(user, own).submit(_saveasnew="1").status == 403
    for page in (
        page_of(user, own).submit(parent=published.pk),
        page_of(user, own, "move").submit(place="before", target=published.pk),
        visit(user, parts_url(SourceNote, draft, "add")).submit(section=published.pk, reason="R"),
    ):
        assert "Select a valid choice" in page.text
    assert "cannot move that way" in visit(user, parts_url(Section, draft)).submit(step=f"{published.pk}.down").text
    assert contents(sample) == before


def test_a_published_edition_and_its_manual_cannot_be_deleted(user, sample):
    for record in (sample, sample.manual):
        url = admin_url(type(record), "delete", record.pk)
        assert user.client.post(url, {"post": "yes", "seen_version": fresh(record).version}).status_code == 403
        assert fresh(record)


def test_a_published_editions_pages_can_be_read_and_offer_no_save(editor, sample):
    plan = sample.plans.get()
    pages = [page_of(editor, model.objects.filter(edition=sample).first()) for model in PARTS]
    pages += [visit(editor, rows_url(plan, part, "edit", 1)) for part in ("inputs", "steps", "rules", "examples")]
    pages += [visit(editor, rows_url(plan, "steps")), visit(editor, parts_url(Section, sample))]
    for page in pages:
        assert "read-only" in page.text and "Save" not in page.text and "Move up" not in page.html, page.url


def test_a_form_of_a_discarded_draft_hands_back_the_typing(editor, draft):
    form = visit(editor, parts_url(Section, draft, "add"))
    visit(editor, admin_url(Edition, "discard", draft.pk)).submit()
    assert "An hour's work" in form.submit(title="New", body="An hour's work").text
