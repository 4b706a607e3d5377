"""What brokers type, and what they must find near the top."""

import re
from pathlib import Path

import pytest


def cases(text):
    manual = ""
    for line in text.splitlines():
        if line.startswith("["):
            manual = line.strip("[]")
        elif not line.startswith("#"):
            query, depth, pattern = line.split(" | ")
            yield pytest.param(manual, query, int(depth), pattern, id=f"{manual or 'all'}: {query}")


@pytest.mark.parametrize(
    "manual, query, depth, pattern", [*cases(Path(__file__).with_name("queries.txt").read_text("utf-8"))]
)
def test_a_broker_finds_it(client, db, manual, query, depth, pattern):
    results = client.get("/api/v1/search", {"q": query, "manual": manual}).json()["results"]
    top = [f"{result['title']} {result['url']}" for result in results[:depth]]
    assert any(re.search(pattern, found) for found in top), top
