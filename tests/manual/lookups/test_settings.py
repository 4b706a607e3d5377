"""The rate group lookup follows the manual's own settings, as the calculator does."""

import pytest

from calculator.models import Plan
from tests.drafting import copy_of, edit

ROOT = "/manuals/intact-north/"
TRUCK = "FORD F150 LARIAT SUPERCREW 4WD"


@pytest.fixture
def copy(editor, content):
    return copy_of(editor, content("intact-north").edition)


def looked_up(editor, **query):
    found = editor.client.get(f"/api/v1{ROOT}lookups/rate-groups", {"edition": "copy", "q": TRUCK, **query})
    return found.json()["results"][0]["rate_group"]["group"]


def change_inputs(draft, change):
    edit(Plan.objects.filter(edition=draft), "commercial", inputs=lambda rows: [change(dict(row)) for row in rows])


def test_a_year_beyond_the_table_has_a_group_in_both_or_in_neither(editor, copy, quote):
    def calculated():
        risk = {"rating_class": "36", "vehicle": TRUCK, "model_year": 2027}
        return quote("intact-north", "commercial", risk, "copy")["values"].get("rate_group")

    assert looked_up(editor, model_year=2027) == calculated() == looked_up(editor, model_year=2025) is not None
    edit(copy.tables, "rate-groups", columns=lambda columns: [column | {"open_ended": False} for column in columns])
    assert looked_up(editor, model_year=2027) is calculated() is None


def test_the_lookup_asks_what_the_plan_says_in_its_words(editor, copy):
    def changed(row):
        if row["name"] == "heavy":
            del row["in_lookup"]
        return row | {"label": "Year built"} if row["name"] == "model_year" else row

    change_inputs(copy, changed)
    page = editor.client.get(f"{ROOT}rate-groups/", {"edition": "copy"}).text
    assert '<label for="model_year">Year built</label>' in page
    assert 'name="heavy"' not in page


def test_a_plan_of_the_first_format_keeps_its_lookups(editor, copy):
    def as_first_stored(row):
        return row | {"carries": row["name"], "in_lookup": ""} if row.get("in_lookup") else row

    change_inputs(copy, as_first_stored)
    for table in ("rate-groups", "classes"):
        edit(copy.tables, table, columns=lambda old: [c | {"open_ended": False, "answers_for": ""} for c in old])
    assert looked_up(editor, model_year=2027) == looked_up(editor, model_year=2025) is not None
    page = editor.client.get(f"{ROOT}classes/", {"edition": "copy", "q": "bakeries"}).text
    assert "Price it, light" in page and "heavy=yes" in page


def test_a_column_is_not_taken_for_a_weight_by_its_name(editor, copy):
    edit(copy.tables, "classes", columns=lambda columns: [column | {"answers_for": ""} for column in columns])
    page = editor.client.get(f"{ROOT}classes/", {"edition": "copy", "q": "bakeries"}).text
    assert "Price it<" in page and "heavy=" not in page


@pytest.mark.parametrize("words", ["Ford F-150 Lariat SuperCrew 4x4", "ford f150 lariat super crew awd"])
def test_the_lookup_reads_a_vehicle_as_the_calculator_does(client, db, words):
    for route in (f"/api/v1{ROOT}lookups/rate-groups", "/api/v1/search"):
        found = client.get(route, {"q": f"2022 {words}"}).json()
        assert TRUCK in str(found["results"][0])
        assert found["caveat"] == ""


@pytest.mark.parametrize("words", ["GMC Sierra 1500", "Chevrolet Silverado", "Ram ProMaster"])
def test_a_model_that_the_table_lacks_is_not_respelt(client, db, words):
    found = client.get(f"/api/v1{ROOT}lookups/rate-groups", {"q": words}).json()
    assert "Read" not in found["caveat"]
    assert "No listed vehicle is" in client.get(f"{ROOT}rate-groups/", {"q": words}).text
