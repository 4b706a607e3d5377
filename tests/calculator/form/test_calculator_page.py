import html
import json
import re
from datetime import date

import pytest

from manual.models import Edition

TRUCK = "/manuals/prairie-farm/calculators/truck/"
COMMERCIAL = "/manuals/intact-north/calculators/commercial/"
GRAIN = {"use": "Grain truck", "limit": "1000000"}
HTMX = {"HX-Request": "true"}


def total_in(response):
    return re.search(r'id="total"[^>]*>([^<]*)', response.text)[1]


def state_in(response):
    return json.loads(html.unescape(re.search(r'data-state="([^"]*)"', response.text)[1]))


def test_one_address_serves_the_page_and_its_update(client, sample, django_assert_num_queries):
    page = client.get(TRUCK, GRAIN)
    with django_assert_num_queries(1):
        update = client.get(TRUCK, GRAIN, headers=HTMX)
    assert total_in(page) == total_in(update) == "$206"
    assert "<html" in page.text
    assert "<html" not in update.text
    assert "HX-Request" in update["Vary"]


def test_each_figure_links_to_its_cell(client, sample):
    assert "tables/liability/?row=07_1000000#liability.07_1000000.premium" in client.get(TRUCK, GRAIN).text


def test_a_referral_says_that_its_total_is_an_indication(client, sample):
    page = client.get(TRUCK, GRAIN | {"accidents": "2"}).text
    assert "indication only" in page
    assert "2 accidents need approval." in page


def test_what_was_typed_is_kept_as_text(client, sample):
    response = client.get(TRUCK, GRAIN | {"accidents": '"><b>x'})
    assert 'value="&quot;&gt;&lt;b&gt;x"' in response.text
    assert "<b>x" not in response.text
    assert list(state_in(response)["errors"]) == ["accidents"]


def test_a_misspelt_input_in_the_address_is_not_ignored(client, sample):
    response = client.get(TRUCK, GRAIN | {"acidents": "2"})
    assert total_in(response) == "—"
    assert "Did you mean “accidents”?" in response.text


def test_the_date_picks_the_rates(client, sample, draft):
    table = draft.tables.get(slug="liability")
    table.rows = [row | {"premium": "300"} for row in table.rows]
    table.save()
    Edition.objects.filter(pk=draft.pk).update(status="published", effective_date=date(2099, 1, 1))
    totals = [total_in(client.get(TRUCK, GRAIN | {"effective_date": day})) for day in ("2098-12-31", "2099-01-01")]
    assert totals == ["$206", "$300"]
    assert "No edition of this manual is in force" in client.get(TRUCK, GRAIN | {"effective_date": "2001-01-01"}).text


def test_a_carried_row_joins_the_last_answers_and_clears_what_it_replaces(client, db):
    client.get(COMMERCIAL, {"rating_class": "36", "driving_record": "6"})
    address = client.get(COMMERCIAL, {"use": "Bakery", "_carry": "1"}).url
    assert address == f"{COMMERCIAL}?driving_record=6&use=Bakery"


@pytest.mark.parametrize(
    ("name", "typed", "first"),
    [
        ("use", "plummer", r'data-value="Plumber[^>]*>[^<]*<small>Light class 35 · Heavy class 44 · Note A'),
        ("vehicle", "2021 f-150 lariat supercrew 4wd", r'data-value="FORD F150 LARIAT SUPERCREW 4WD" data-year="2021"'),
        ("vehicle", "zzzzqq", "Nothing in the list matches"),
    ],
)
def test_the_type_ahead_offers_rows(client, db, name, typed, first):
    assert re.search(first, offered(client, name, typed)[0])


def offered(client, name, typed):
    """Each option on one line, without the note on how the words were read."""
    text = " ".join(client.get(f"{COMMERCIAL}suggest/{name}/", {name: typed}).text.split())
    options = re.findall(r"<li.*?</li>", text.replace("> ", ">").replace(" <", "<"))
    return [option for option in options if "data-value" in option] or options


@pytest.mark.parametrize("typed", ["car dealer", "coffee truck", "maid service", "electrcian", "bakery", "ice"])
def test_no_row_is_sure_unless_it_alone_answers_every_word_as_typed(client, db, typed):
    options = offered(client, "use", typed)
    assert "data-value" in options[0]
    assert not any("data-sure" in option for option in options)


def test_the_row_that_answers_every_word_is_sure_and_first(client, db):
    assert re.search('data-value="Electricians".*data-sure', offered(client, "use", "electrician")[0])


def test_a_corrected_spelling_is_shown_as_one(client, db):
    assert "Read “electrcian” as “electrician”." in client.get(f"{COMMERCIAL}suggest/use/", {"use": "electrcian"}).text


def test_only_a_long_list_has_a_type_ahead(client, db):
    assert client.get(f"{COMMERCIAL}suggest/heavy/").status_code == 404


def shown_fields(response):
    return re.findall(r'name="(drivers\.[1-9][^"]*)"', response.text)


def test_a_list_gains_and_loses_items_without_a_script(admin_client, with_drivers):
    form = GRAIN | {"_form": "", "edition": "next", "drivers.1.age": "old", "drivers.2.age": "30"}
    added = admin_client.post(TRUCK, form | {"_add": "drivers"})
    assert shown_fields(added) == ["drivers.1.age", "drivers.2.age", "drivers.3.age"]
    assert list(state_in(added)["errors"]) == ["drivers.1.age"]
    removed = admin_client.post(TRUCK, form | {"_remove": "drivers.1"})
    assert (shown_fields(removed), total_in(removed)) == (["drivers.1.age"], "$236")
