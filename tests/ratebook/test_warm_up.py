from unittest.mock import Mock

from manual.missed_searches.models import MissedSearch
from ratebook.serving import warm_up


def test_its_searches_are_not_shown_to_staff_as_missed(client, db, monkeypatch, caplog):
    for name in ("connections", "gc"):
        monkeypatch.setattr(warm_up, name, Mock())
    warm_up.warm_up()
    assert (MissedSearch.objects.count(), caplog.text) == (0, "")
    client.get(f"/manuals/intact-north/classes/?{warm_up.ANY_SEARCH}")
    assert MissedSearch.objects.count() == 1
