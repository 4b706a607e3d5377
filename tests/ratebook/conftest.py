from tests.ratebook.walking import people  # noqa: F401
