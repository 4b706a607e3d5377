from urllib.error import HTTPError

import pytest

from manual.models import Edition
from tests.drafting import day, edit, set_cells
from tests.ratebook.inside import inside
from tests.ratebook.visitors import Visitor


def revise_draft():
    draft = Edition.objects.get(slug="next")
    edit(draft.sections, "rules", body="Zeppelins need approval.")
    set_cells(draft, "liability", {"premium": "206"}, premium="216")
    edit(draft.plans, "truck", examples=lambda examples: [examples[0] | {"total": "216"}])
    print(draft.pk)


def test_an_edition_published_on_one_server_is_at_once_read_searched_and_priced_on_another(postgresql, sites, small):
    other, broker, publisher = sites.beside(small), Visitor(), Visitor()
    with small.serving("--workers", "1"), other.serving("--workers", "1"):
        manual = f"{other.url}/manuals/prairie-farm"

        def seen():
            risk = {"use": "Grain truck", "limit": 1000000}
            return (
                b"Zeppelins" in broker.get(f"{manual}/sections/rules/"),
                bool(broker.api(f"{other.url}/api/v1/search?q=zeppelins")["results"]),
                broker.api(f"{other.url}/api/v1/manuals/prairie-farm/plans/truck/quote", risk)["total"],
            )

        publisher.sign_in(small)
        publisher.get(f"{manual}/?edition=next")  # one session is good on both, and the other now caches the draft
        draft = inside(small, revise_draft).strip()
        with pytest.raises(HTTPError, match="404"):
            broker.get(f"{manual}/?edition=next")
        assert seen() == (False, False, "206")
        publisher.submit(f"{small.url}/admin/manual/edition/{draft}/publish/", effective_date=day(0))
        assert seen() == (True, True, "216")


def test_a_server_with_a_different_secret_key_says_so(postgresql, sites, small):
    other = sites.beside(small)
    said = other.run("setup", RATEBOOK_SECRET_KEY="abcdefghij" * 5).stderr
    assert "Give every server the same RATEBOOK_SECRET_KEY" in said
    assert other.run("setup", RATEBOOK_SECRET_KEY="abcdefghij" * 5).stderr == ""
