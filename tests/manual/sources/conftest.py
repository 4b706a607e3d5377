from functools import cache

import pytest

from manual.actions.import_document import import_document
from manual.importing.stages import read_document
from manual.models import Manual
from tests.manual.importing.pdf_files import filing

read_once = cache(read_document)


@pytest.fixture
def import_pdf(db):
    def run(data, slug):
        manual = Manual.objects.filter(slug="harbour").first() or Manual(slug="harbour", title="Harbour")
        preview = read_once("harbour.pdf", data)
        return import_document(None, manual, slug, slug, preview.parts, preview.pdf(data))

    return run


@pytest.fixture
def imported(import_pdf):
    return import_pdf(filing(), "first")
