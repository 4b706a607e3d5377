import pytest


@pytest.fixture
def liability(draft):
    return draft.tables.get(slug="liability")


@pytest.fixture
def surcharges(draft):
    """It has a range key and a generated column."""
    return draft.tables.get(slug="surcharges")
