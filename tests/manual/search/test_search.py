"""The search page and its API."""

import re

import pytest
from django.contrib.auth.models import User
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from manual.models import Synonym
from manual.search import MAX_QUERY_LENGTH, find_rows, split_price, split_year
from manual.search.synonyms import seed_synonyms

HTMX = {"HX-Request": "true"}


@pytest.fixture
def search(client, db):
    return lambda q, **more: client.get("/api/v1/search", {"q": q, **more}).json()["results"]


def titles(results):
    return [result["title"] for result in results]


def test_a_result_holds_the_answer_and_prices_it(search, client):
    first = search("plumber")[0]
    assert first["kind"] == "class"
    assert first["answer"] == {"Light class": "35", "Heavy class": "44", "Note": "A"}
    assert first["snippet"].startswith("Light class 35, Heavy class 44, Note A. ")
    light, heavy = (action["url"] for action in first["actions"])
    assert "use=Plumber" in light and "heavy=no" in light and "heavy=yes" in heavy
    page = client.get(first["url"]).text
    assert "Plumber" in page and "Electricians" not in page


def test_every_address_in_a_result_opens(search, client):
    results = [result for q in ("2021 f150", "sef 20", "cancellation", "echelon", "artisans") for result in search(q)]
    assert {result["kind"] for result in results} >= {
        "rate_group",
        "endorsement",
        "section",
        "table",
        "calculator",
        "row",
    }
    for url in {result["kind"]: result["url"] for result in results}.values():
        assert client.get(url).status_code == 200, url


def test_matches_are_marked_and_one_address_serves_page_and_part(client, db):
    page, part = (client.get("/search/", {"q": "sef20 loss"}, headers=headers) for headers in ({}, HTMX))
    assert "<mark>S.E.F. 20</mark> <mark>Loss</mark> of use" in part.text
    assert "<html" not in part.text and part.text.strip() in page.text
    assert "HX-Request" in page["Vary"] and "HX-Request" in part["Vary"]


@pytest.mark.parametrize(
    "query, caveat",
    [("plumer", "Read “plumer” as “plumber”."), ("plumber zzzqqq", "Nothing has “zzzqqq”"), ("plumber", None)],
)
def test_it_says_when_it_did_not_find_the_words_as_typed(client, db, query, caveat):
    said = client.get("/api/v1/search", {"q": query}).json()["caveat"]
    assert said.startswith(caveat) if caveat else said == ""


def test_one_table_does_not_crowd_out_the_rest(search, client):
    assert sum(result["kind"] == "class" for result in search("delivery", manual="intact-north")) == 6
    assert "/manuals/intact-north/classes/?q=delivery" in client.get("/search/?q=delivery").text


def test_an_unlisted_model_is_not_answered_with_another(search, content):
    assert not any("SUBURBAN" in title for title in titles(search("2022 ram 1500")[:2]))
    assert search("2022 ford f250")[0]["answer"] == {}
    intact = content("intact-north")
    assert find_rows(intact, intact.grids["rate-groups"], "ram 1500", 5) == []


def test_one_manual_and_one_edition(search, client):
    assert {result["manual"] for result in search("cancellation", manual="qpf6")} == {"qpf6"}
    proposed = search("base premiums", manual="fa-nl-taxi", edition="proposed")
    assert proposed and all("edition=proposed" in result["url"] for result in proposed)
    assert client.get("/search/?q=x&manual=nowhere").status_code == 404


def test_a_draft_is_found_only_by_staff_who_name_it(search, client, draft):
    section = draft.sections.first()
    section.body = "Zeppelins are rated as trailers."
    section.save()
    named = {"q": "zeppelin", "manual": "prairie-farm", "edition": "next"}
    client.force_login(User.objects.get(username="admin"))
    assert len(client.get("/api/v1/search", named).json()["results"]) == 1
    assert search("zeppelin") == []
    client.logout()
    assert client.get("/api/v1/search", named).status_code == client.get("/search/", named).status_code == 404
    assert search("zeppelin", manual="prairie-farm") == []


def test_a_manual_shows_from_when_it_is_published_until_it_is_withdrawn(search, client, sample):
    for status, found in [("draft", False), ("published", True), ("withdrawn", False)]:
        type(sample).objects.filter(pk=sample.pk).update(status=status)
        assert any("Grain truck" in title for title in titles(search("grain truck"))) == found
        assert status != "draft" or "Farm automobile manual" not in client.get("/search/").text


def test_a_synonym_works_at_once_and_only_in_its_manual(search, sample):
    assert search("lorry") == []
    synonym = Synonym.objects.create(manual=sample.manual, terms="lorry, truck")
    assert {result["manual"] for result in search("lorry")} == {"prairie-farm"}
    synonym.manual = None
    synonym.save()
    assert "intact-north" in {result["manual"] for result in search("lorry")}
    synonym.delete()
    assert search("lorry") == []


def test_deleted_starting_synonyms_stay_deleted(db):
    assert Synonym.objects.filter(manual=None).delete()[0] > 50
    seed_synonyms()
    assert not Synonym.objects.filter(manual=None).exists()


def test_accents_do_not_matter(search, sample):
    for query in ("cafe van", "CAFÉ VAN", "cafe\u0301 van"):
        assert search(query, manual="prairie-farm")[0]["title"] == "Café van: Class 07, Refer"


@pytest.mark.parametrize(
    "path", ["/search/", "/manuals/intact-north/classes/", "/manuals/intact-north/tables/classes/"]
)
def test_a_long_query_is_refused_and_kept(client, db, path):
    query = "plumber " * 30
    response = client.get(path, {"q": query})
    assert response.status_code == 400
    assert f"at most {MAX_QUERY_LENGTH} characters" in response.text and query in response.text
    assert "at most" in client.get(path, {"q": query}, headers=HTMX).text
    assert client.get("/api/v1/search", {"q": query}).status_code == 422


@pytest.mark.parametrize(
    "query", ['"plumber', "plumber*", "terms:plumber", "(plumber OR", "^plumber\0", "<b>plumber</b>"]
)
def test_syntax_in_a_query_is_only_text(search, client, query):
    assert any("Plumber" in title for title in titles(search(query)[:3]))
    assert "<b>" not in client.get("/search/", {"q": query}).text


def test_a_manuals_own_text_stays_text(admin_client, draft):
    table = draft.tables.get(slug="classes")
    table.title, table.rows = "<i>T</i>", [{"use": "<i>Hay</i> wagon", "rating_class": "<i>1"}]
    table.save()
    for path in ("/search/", "/manuals/prairie-farm/classes/", "/manuals/prairie-farm/tables/classes/"):
        page = admin_client.get(path, {"q": "wagon", "manual": "prairie-farm", "edition": "next"}).text
        assert "&lt;i&gt;Hay" in page and "<i>" not in page


WORDS = [
    "sef",
    "20",
    "f-150",
    "2021",
    "'21",
    "$65,000",
    "2 million",
    "class",
    "07",
    "a",
    "no",
    "0",
    '"',
    "*",
    "\0",
    "½",
]
QUERIES = st.text(max_size=210) | st.lists(st.sampled_from(WORDS) | st.text(max_size=4), max_size=20).map(" ".join)


@settings(max_examples=50, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(QUERIES)
def test_any_query_gives_results_or_says_why_not(client, db, query):
    for path in ("/search/", "/manuals/intact-north/rate-groups/", "/manuals/intact-north/tables/short-rate-annual/"):
        response = client.get(path, {"q": query})
        assert response.status_code == 200 or (response.status_code == 400 and 'role="alert">' in response.text)
        assert not re.search(r"<mark></mark>", response.text)


@pytest.mark.parametrize(
    "query, rest, year",
    [
        ("2021 F-150", "F-150", 2021),
        ("f150 '09 xl", "f150 xl", 2009),
        ("ram 1500", "ram 1500", None),
        ("$2000 deductible", "$2000 deductible", None),
        ("under 2000 kg", "under 2000 kg", None),
    ],
)
def test_a_model_year_is_split_off(query, rest, year):
    assert split_year(query) == (rest, year)


@pytest.mark.parametrize("typed", ["$65,000", "65000", "65k", "$ 65 000", "65,000.00"])
def test_a_price_is_split_off(typed):
    assert split_price(f"ram 1500 {typed}") == ("ram 1500", 65000)


@pytest.mark.parametrize(
    "path, queries", [("/search/", 3), ("/api/v1/search", 2), ("/manuals/intact-north/classes/", 3)]
)
def test_a_search_takes_two_queries_and_a_page_one_more_for_its_brand(
    client, db, django_assert_num_queries, path, queries
):
    client.get(path, {"q": "plumber"})
    with django_assert_num_queries(queries):
        client.get(path, {"q": "electrician"})
