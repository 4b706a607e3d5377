"""Every bundled edition passes the publishing checks, and every worked example is a test."""

import pytest
from django.conf import settings

from calculator.engine.examples import run_example
from calculator.plans import plan_of
from manual.checks import check_edition
from manual.folders.read import read_folder

FOLDERS = [read_folder(path.parent) for path in sorted(settings.RATEBOOK_FIXTURES.glob("*/manual.yaml"))]
EDITIONS = [(folder.manual.slug, slug, parts) for folder in FOLDERS for slug, parts in folder.parts.items()]
EXAMPLES = [
    pytest.param(manual, edition, plan, index, id=f"{manual} {edition} {plan}: {example['name']}")
    for manual, edition, parts in EDITIONS
    for plan, fields in parts.plans.items()
    for index, example in enumerate(fields.get("examples", []))
]


@pytest.mark.parametrize(("manual", "edition"), [edition[:2] for edition in EDITIONS])
def test_an_edition_has_no_errors(content, manual, edition):
    assert [str(fault) for fault in check_edition(content(manual, edition)) if fault.is_error] == []


@pytest.mark.parametrize(("manual", "edition", "slug", "index"), EXAMPLES)
def test_worked_example(content, manual, edition, slug, index):
    plan = plan_of(content(manual, edition), slug)
    assert run_example(plan, plan.spec.examples[index])[1] == []
