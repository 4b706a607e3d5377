"""The routes that the URL conf has, those that routes.txt expects, and an address for each."""

import re
import uuid
from itertools import product
from pathlib import Path

from django.apps import apps
from django.contrib.contenttypes.models import ContentType
from django.urls import get_resolver

from calculator.models import FleetRun, OpenQuote, SavedQuote
from manual.brokerages.models import Membership
from manual.models import Edition
from ratebook.people.models import Invitation

# What the sample manual lacks comes from a bundled one.
BUNDLED = {
    "<manual>/(rate-groups|territories|endorsements|convictions)/": {"manual": "intact-north"},
    "suggest/": {"manual": "intact-north", "plan": "commercial", "name": "vehicle"},
    "bulletin": {"manual": "fa-nl-taxi"},
}
QUERIES = {
    "suggest/": "q=ford",
    "rate-groups/": "q=f150",
    "bulletin": "edition=proposed",
    "calculators/<plan>/": "use=Grain+truck&limit=1000000",
    "search": "q=truck",
}


def actual(patterns=None, prefix=""):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        route = prefix + re.sub(
            r"<\w+:|\^?\(\?P<(?=\w+>)|(?<=>)[^)/]*\)|\$", _plain, str(each.pattern).removeprefix("^")
        )
        yield from actual(each.url_patterns, route) if hasattr(each, "url_patterns") else [route]


def _plain(match):
    return "<" if "<" in match[0] else ""


def expected():
    """Who may use each method and route."""
    found = {}
    lists = [path.read_text() for path in sorted(Path(__file__).parent.glob("routes*.txt"))]
    for line in "\n".join(lists).splitlines():
        if line.startswith("["):
            who = line.strip("[]")
        elif line and not line.startswith("#"):
            *only, pattern = line.split()
            for key in product(only or ["GET", "POST"], sorted(_expand(pattern.removeprefix("/")))):
                assert found.setdefault(key, who) == who, key
    return found


def _expand(line):
    if not (inner := re.search(r"\{([^{}]*)\}", line)):
        return {line}
    return {route for part in inner[1].split(",") for route in _expand(line.replace(inner[0], part, 1))}


def address(route, draft):
    values = {"manual": "prairie-farm", "plan": "truck", "section": "rates", "table": "liability"}
    values |= {"lookup": "classes", "kind": "csv", "number": 1, "app_label": "manual", "url": "manual"}
    values |= {"slug": "liability" if "tables/" in route else "truck" if "plan/" in route else "rates"}
    values |= {"uidb36": "1", "secret": "a-secret", "digest": "0" * 64}
    values |= dict.fromkeys(["key", "token"], uuid.uuid4())
    query = next((text for part, text in QUERIES.items() if part in route), "")
    values |= next((others for part, others in BUNDLED.items() if re.search(part, route)), {})
    for start, model in {"quotes/": SavedQuote, "quotes/open/": OpenQuote, "fleets/": FleetRun}.items():
        if route.startswith(start):
            values["key"] = model.objects.get().pk
    if route.startswith("brokerage/"):
        values["pk"] = (Invitation if "invitations" in route else Membership).objects.latest("pk").pk
    if route.startswith("admin/r/"):
        values |= {"content_type_id": ContentType.objects.get_for_model(Edition).pk, "object_id": draft.pk}
    elif found := re.match(r"admin/(auth|brokerages|people|ratebook|manual|calculator)/(\w+)/", route):
        model = apps.get_model(*found.groups())
        record = draft.based_on if "withdraw" in route else model.objects.latest("pk")  # the draft's were made last
        values |= dict.fromkeys(["pk", "id", "object_id"], record.pk)
        values["history_id"] = record.history.latest().pk if hasattr(record, "history") else None
        query = f"edition={draft.pk}" if hasattr(model, "version") and hasattr(model, "edition") else ""
    return "/" + re.sub(r"<(\w+)>", lambda name: str(values[name[1]]), route) + (f"?{query}" if query else "")
