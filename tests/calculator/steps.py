"""What a broker does, as requests."""

import html
import re
import uuid
from urllib.parse import urlencode

TRUCK = "/manuals/prairie-farm/calculators/truck/"
GRAIN = {"use": "Grain truck", "limit": "1000000"}
COMBINE = {"use": "combine - own fields", "limit": "200000"}


def words(response):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", response.text)).split())


def total(response):
    return re.search(r'class="total">([^<]*)', response.text)[1]


def save(client, risk=GRAIN, name="Zoë Tremblay", calculator=TRUCK, **fields):
    sent = {"client": name, "once": uuid.uuid4(), **fields}
    return client.post(f"{calculator}save/?{urlencode(risk)}", sent)


def add(client, risk, to="new", **fields):
    """`to` is the address of a quote in progress. Gives that address."""
    sent = {"to": to.rstrip("/").rpartition("/")[2], "once": uuid.uuid4(), **fields}
    return client.post(f"{TRUCK}add/?{urlencode(risk)}", sent).url


def build(client, first, *others):
    address = add(client, first)
    for risk in others:
        add(client, risk, address)
    return address


def follow(client, address):
    """Presses the link or the button that leads to an `Address`."""
    if address.posted:
        return client.post(address.url, {"_answers": address.posted}, follow=True)
    return client.get(address.url)
