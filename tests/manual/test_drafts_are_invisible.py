"""Every route outside the admin must answer the same whether or not a draft exists."""

import re
from contextlib import suppress
from urllib.parse import urlencode

import pytest
from django.urls import get_resolver

from manual.actions.discard import discard
from manual.actions.start_draft import start_draft
from manual.models import Manual, Section
from tests.drafting import copy_of, edit, set_cells
from tests.pdfs import text_of

SECRET = "Zeppelin"
NAMES = {"plan": "truck", "section": "rules", "table": "classes", "name": "use", "lookup": "classes"}
RISK = {"use": "Grain truck", "limit": "1000000"}
QUERY = "q=zeppelin"
ASKS = [
    ("prairie-farm", QUERY),
    ("prairie-farm", f"{QUERY}&manual=prairie-farm&edition=hidden"),
    ("prairie-farm", f"{QUERY}&edition=hiden&since=hidden"),  # a refusal may suggest or list names
    ("prairie-farm", f"{QUERY}&since=hidden"),
    ("airships", f"{QUERY}&manual=airships"),
    ("airship", f"{QUERY}&manual=airship"),
]


def routes(patterns=None, above=""):
    for pattern in patterns or get_resolver().url_patterns:
        route = above + str(pattern.pattern)
        if not route.startswith("admin/"):
            yield from routes(pattern.url_patterns, route) if hasattr(pattern, "url_patterns") else [route]


def answers(client):
    found = {}
    for route in routes():
        for manual, query in ASKS if "manual" in route or "search" in route else ASKS[:1]:
            names = NAMES | {"manual": manual, "slug": "classes" if "tables/" in route else "rules"}
            path = re.sub(r"<(?:\w+:)?(\w+)>", lambda name, names=names: names.get(name[1], "1"), route)
            address = f"/{path}?{query}" + f"&{urlencode(RISK)}" * ("calculators/" in route)
            response = client.get(address)
            if response.status_code == 405 and route.startswith("api/"):
                response = client.post(address, RISK, content_type="application/json")
            found[address] = (response.status_code, said(response))
    return found


def said(response):
    body = response.getvalue()
    if body.startswith(b"%PDF"):
        return re.sub(r"\d+:\d\d", "", text_of(body))
    with suppress(UnicodeDecodeError):
        return re.sub(r'value="([A-Za-z0-9]{64}|[0-9a-f-]{32,36})"', "", body.decode())  # without one-time tokens
    return response["Content-Type"]


@pytest.mark.usefixtures("inline_jobs")
def test_nobody_else_can_tell_that_a_draft_exists(client, editor, django_user_model, sample, draft):
    discard(editor, draft, draft.stamp)
    broker = type(client)()
    broker.force_login(django_user_model.objects.create(username="broker", is_staff=True))
    before = [answers(client), answers(broker)]

    hidden = copy_of(editor, sample, "hidden")
    edit(hidden.sections, "rules", body=f"{SECRET} rules.")
    set_cells(hidden, "classes", {"use": "Café van"}, use=f"{SECRET} tender")
    edit(hidden.plans, "truck", title=f"{SECRET} truck")
    first = start_draft(editor, Manual(slug="airships", title=f"{SECRET} manual"), "first", "First")
    Section.objects.create(edition=first, slug="rules", title=f"{SECRET} rules")

    # The editor goes first, so that whatever can be cached has been.
    seen = {address.partition("?")[0] for address, (_, text) in answers(editor.client).items() if SECRET in text}
    assert seen >= {
        "/",
        "/search/",
        "/api/v1/search",
        "/api/v1/manuals/prairie-farm/sections/rules",
        "/manuals/prairie-farm/tables/classes/",
        "/manuals/prairie-farm/changes/bulletin.pdf",
        "/manuals/prairie-farm/calculators/truck/quote.pdf",
    }
    for visitor, earlier in zip((client, broker), before, strict=True):
        for address, answer in answers(visitor).items():
            assert answer == earlier[address], address
