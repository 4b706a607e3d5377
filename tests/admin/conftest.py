from tests.publishing.conftest import editor, publisher  # noqa: F401
