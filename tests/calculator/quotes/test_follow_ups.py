"""From a saved quote to its payment schedule, a mid-term change and a cancellation."""

import uuid
from urllib.parse import parse_qsl

import pytest
from django.test import Client

from calculator.models import OpenQuote, Plan, PolicyChange, SavedQuote
from manual.actions.start_draft import start_draft
from manual.models import Edition
from tests.calculator.steps import follow, save, total, words

CAR = "/manuals/echelon-qc/calculators/private-passenger/"
RISK = {
    "effective_date": "2026-01-01",
    "age": "40",
    "sex": "female",
    "years_licensed": "20",
    "clear_years": "20",
    "liability_base": "1000",
}
pytestmark = pytest.mark.usefixtures("printed")


@pytest.fixture
def saved(broker, printed):
    return save(broker, RISK, calculator=CAR).url


def opened(client, saved, slug):
    (follow_up,) = (each for each in client.get(saved).context["follow_ups"] if each.slug == slug)
    return follow_up.address


def edit(client, saved, *risks):
    """Starts a change that leaves the policy with these vehicles. Gives the page that prices it."""
    address = client.post(f"{saved}change/", {"once": uuid.uuid4()}).url
    OpenQuote.objects.update(vehicles=[{"key": str(n), "name": "", "risk": RISK | r} for n, r in enumerate(risks)])
    return f"{address}change/"


def save_change(client, page, **answers):
    seen = client.post(page, answers).context["seen"]
    return client.post(page, answers | {"_save": seen})


def test_the_payment_schedule_opens_filled_in_and_no_answer_is_in_its_address(broker, saved):
    address = opened(broker, saved, "payment-schedule")
    assert "2026" not in address.url
    page = follow(broker, address)
    assert (total(page), "Down payment, due 1 January 2026 $250.00" in words(page)) == ("$1,050.00", True)


def test_a_change_is_priced_against_the_saved_policy_and_refunded_for_its_own_days(broker, saved):
    before = SavedQuote.objects.values().get()
    page = edit(broker, saved, {}, {"liability_base": "500"})
    priced = broker.post(page, {"change_date": "2026-08-08"})
    assert (total(priced), "Civil liability $1,000 $1,500" in words(priced)) == ("$200", True)
    assert save_change(broker, page, change_date="2026-08-08").url == saved
    assert "Changed on 8 August 2026 $200 charged" in words(broker.get(saved))
    assert (SavedQuote.objects.values().get(), OpenQuote.objects.count()) == (before, 0)
    answers = dict(parse_qsl(opened(broker, saved, "cancellation").posted))
    ending = answers | {"cancel_date": "2026-10-20", "method": "pro_rata"}
    assert total(broker.get("/manuals/echelon-qc/calculators/cancellation/", ending)) == "$300"


def test_a_second_change_starts_from_the_first_and_cannot_come_before_it(broker, saved):
    save_change(broker, edit(broker, saved, {}, {"liability_base": "500"}), change_date="2026-08-08")
    broker.post(f"{saved}change/")
    assert len(OpenQuote.objects.get().vehicles) == 2
    page = edit(broker, saved, {"liability_base": "500"})
    assert "cannot come before it" in words(broker.post(page, {"change_date": "2026-08-07"}))
    assert total(broker.post(page, {"change_date": "2026-10-20"})) in ("-$200", "−$200")


def test_a_flat_charge_is_charged_in_full(broker, printed):
    covers = {"collision_base": "500", "collision_deductible": "500"}
    covers |= {"comprehensive_base": "100", "comprehensive_deductible": "100"}
    page = edit(broker, save(broker, RISK | covers, calculator=CAR).url, covers | {"qef27a": "yes"})
    assert total(broker.post(page, {"change_date": "2026-10-20"})) == "$30"


@pytest.mark.parametrize(
    ("edited", "cause"),
    [
        ({"term_months": "6"}, "restore “Term”"),
        ({"effective_date": "2026-08-08"}, "restore “Effective date”"),
        ({"delivery_use": "yes"}, "The edited policy has no premium."),
    ],
)
def test_a_change_that_cannot_be_priced_says_why_and_is_not_saved(broker, saved, edited, cause):
    refused = save_change(broker, edit(broker, saved, edited), change_date="2026-08-08")
    assert (cause in words(refused), PolicyChange.objects.count()) == (True, 0)


def test_the_premiums_cannot_be_typed_over_and_only_the_figure_that_was_seen_is_saved(broker, saved):
    page = edit(broker, saved, {"liability_base": "1500"})
    seen = broker.post(page, {"change_date": "2026-08-08"}).context["seen"]
    moved = broker.post(page, {"change_date": "2026-10-20", "new_premium": "9000", "_save": seen})
    assert (total(moved), "The result has changed" in words(moved), PolicyChange.objects.count()) == ("$100", True, 0)


def test_a_double_click_saves_or_deletes_one_change(broker, saved):
    save_change(broker, edit(broker, saved, {"liability_base": "1500"}), change_date="2026-08-08")
    page = edit(broker, saved, {"liability_base": "2000"})
    save_change(broker, page, change_date="2026-09-01")
    assert (broker.post(page, {"_save": "again"}).url, PolicyChange.objects.count()) == (saved, 2)
    first, last = PolicyChange.objects.all()
    for _ in range(2):
        broker.post(f"{saved}change/undo/", {"change": last.pk})
    assert list(PolicyChange.objects.all()) == [first]


def test_new_rates_on_the_day_of_the_change_are_a_question(broker, saved, editor):
    quoted = Edition.objects.get(manual__slug="echelon-qc")
    draft = start_draft(editor, quoted.manual, "2026", "2026 edition", quoted)
    plan = Plan.objects.get(edition=draft, slug="private-passenger")
    plan.steps.append({"name": "levy", "label": "Levy", "line": "levy", "formula": "100"})
    plan.save()
    Edition.objects.filter(pk=draft.pk).update(status="published", effective_date="2026-07-01")
    page = edit(broker, saved, {}, {"liability_base": "500"})
    assert total(broker.post(page, {"change_date": "2026-01-01"})) == "$500"
    assert "Choose the rates" in words(broker.post(page, {"change_date": "2026-08-08"}))
    totals = [total(broker.post(page, {"change_date": "2026-08-08", "_rates": slug})) for slug in ("2025", "2026")]
    assert totals == ["$200", "$240"]


def test_nobody_else_reaches_a_change(broker, saved, django_user_model):
    page = edit(broker, saved, {"liability_base": "1500"})
    save_change(broker, page, change_date="2026-08-08")
    stranger = Client()
    stranger.force_login(django_user_model.objects.create_user("stranger"))
    assert {stranger.post(url).status_code for url in (page, f"{saved}change/", f"{saved}change/undo/")} == {404}


def test_a_quote_with_no_total_or_in_a_manual_with_no_such_calculator_offers_nothing(broker):
    unpriced = save(broker, RISK | {"liability_base": ""}, calculator=CAR).url
    for address in (unpriced, save(broker).url):
        assert "After the quote" not in words(broker.get(address))
        assert broker.post(f"{address}change/").status_code == 409
