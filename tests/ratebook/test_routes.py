"""Walks every route as each kind of person. routes.txt says who may use which."""

import re
from itertools import product

import pytest

from tests.ratebook import routes
from tests.ratebook.walking import ask, to_login

ALLOWED = {
    "visitor": {"always", "anyone"},
    "broker": {"always", "anyone", "signed in", "its owner"},
    "editor": {"always", "anyone", "signed in", "staff"},
    "publisher": {"always", "anyone", "signed in", "staff", "publishers"},
    "administrator": {"administrators"},
}
INLINE = re.compile(r"<script(?![^>]* (src=|type=\"application/json))|<style|<\w[^>]* (style|on[a-z]+|hx-on[^=]*)=")
# The frameworks add these, and nothing here uses them.
NO_PAGE = {"api/v1/", "admin/r/<content_type_id>/<object_id>/", "admin/autocomplete/"}
# These need a token, a logo, a provider or a real link, which have tests of their own.
NO_PAGE |= {"metrics", "brand.png", "login/provider/", "login/provider/callback/", "login/invitation/<secret>/"}
# The sample manual was not imported from a PDF.
NO_PAGE |= {f"manuals/<manual>/source/<digest>/<number>{tail}" for tail in ("/", ".png")}
# The sample plan includes no shared part.
NO_PAGE |= {f"admin/calculator/plan/<pk>/includes/<number>/{tail}" for tail in ("", "remove/")}


def faults(client, method, route, draft, allowed):
    response, wrote = ask(client, method, url := routes.address(route, draft))
    status = response.status_code
    if not allowed:
        sent_away = to_login(response) or response.get("Location") in ("/admin/", "/quotes/")
        right = not wrote and (sent_away or status in (403, 404, 405))
    elif method == "GET":
        right = not to_login(response) and (status in (200, 301, 302, 405) or route in NO_PAGE)
    else:  # an empty form may well be invalid
        right = not to_login(response) and status < 500 and status not in (401, 403)
    if not right:
        yield f"{method} {url} gave {status}{' and wrote' * wrote}"
    if "html" in response.get("Content-Type", "") and (inline := INLINE.search(response.text)):
        yield f"{method} {url} has {inline[0]}, which the content security policy blocks"


def test_every_route_has_an_expectation_and_none_is_stale():
    assert set(product(["GET", "POST"], routes.actual())) == set(routes.expected())


@pytest.mark.parametrize("person", ALLOWED)
def test_each_person_reaches_what_they_may_and_nothing_else(people, draft, person):
    found = []
    for (method, route), who in routes.expected().items():
        if person != "administrator" or who in ("administrators", "nobody", "its owner"):  # the rest is a publisher's
            found += faults(people[person], method, route, draft, who in ALLOWED[person])
    assert not found, "\n".join(found)


def test_with_login_required_a_visitor_reaches_only_the_doors_and_a_broker_loses_nothing(people, draft, settings):
    settings.RATEBOOK_REQUIRE_LOGIN = True
    for (method, route), who in routes.expected().items():
        response, wrote = ask(people["visitor"], method, url := routes.address(route, draft))
        if route.startswith("api/") and route != "api/v1/docs":
            assert response.status_code == 401 and response.json()["detail"], url
        else:
            assert to_login(response) == (who != "always") and not wrote, url
        if who in ALLOWED["broker"]:
            assert list(faults(people["broker"], method, route, draft, True)) == []
