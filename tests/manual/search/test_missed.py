from datetime import timedelta

from django.utils import timezone

from manual.missed_searches import models
from manual.missed_searches.models import MissedSearch, record_miss

CLASSES = "/manuals/intact-north/classes/"
PAGE = "/admin/missed_searches/missedsearch/"


def kept():
    return list(MissedSearch.objects.values_list("words", "count"))


def test_only_the_words_of_a_weak_search_are_kept_with_a_count(client, db):
    for words in ("plumber", "astro", "astrolog", "Astrologer", "astrologer 867-555-0100 me@example.com"):
        client.get(CLASSES, {"q": words})
    client.get("/manuals/intact-north/calculators/commercial/suggest/use/", {"use": "astrologer"})
    client.get("/search/", {"q": "zzzqqq"})
    assert kept() == [("astrologer", 3), ("zzzqqq", 1)]


def test_the_list_has_a_limit_and_an_expiry(db, monkeypatch):
    monkeypatch.setattr(models, "KEPT_EACH", 3)
    for words in ("often", "often", "stale", "stale", "stale"):
        record_miss(None, words)
    MissedSearch.objects.filter(words="stale").update(last_day=timezone.localdate() - timedelta(models.KEPT_DAYS))
    for words in ("first", "second", "third"):
        record_miss(None, words)
    assert kept() == [("often", 2), ("third", 1), ("second", 1)]


def test_staff_make_it_find_a_row_in_one_step(client, editor):
    client.get(CLASSES, {"q": "astrologer"})
    title = "Construction Professionals – (i.e. Engineers, Surveyors, Architects, Mining Consultants) – Not Oilfield"
    assert f'<option value="{title}">' in editor.client.get(PAGE).text
    page = editor.client.post(PAGE, {"search": MissedSearch.objects.get().pk, "finds": title}, follow=True)
    assert "“astrologer” now finds" in page.text
    found = client.get("/api/v1/manuals/intact-north/lookups/classes", {"q": "Astrologers"}).json()
    assert ([row["cells"]["use"] for row in found["results"]], found["caveat"]) == ([title], "")
    assert kept() == []


def test_an_empty_answer_is_refused_and_a_search_can_be_dismissed(editor):
    record_miss(None, "astrologer")
    search = {"search": MissedSearch.objects.get().pk}
    assert "Say what “astrologer” should find" in editor.client.post(PAGE, search, follow=True).text
    assert kept() == [("astrologer", 1)]
    editor.client.post(PAGE, search | {"dismiss": "1"})
    assert kept() == []
