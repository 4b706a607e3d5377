import pytest

from calculator.models import Plan


@pytest.fixture
def with_drivers(draft):
    """The draft's truck plan, with a list of drivers who cost a dollar for each year of age."""
    plan = Plan.objects.get(edition=draft)
    plan.inputs += [
        {"name": "drivers", "label": "Driver", "type": "list"},
        {"name": "age", "label": "Age", "type": "integer", "parent": "drivers"},
        {"name": "rate", "label": "Exchange rate", "type": "decimal"},
    ]
    plan.steps.insert(0, {"name": "ages", "label": "Ages", "line": "ages", "formula": "sum(d.age for d in drivers)"})
    plan.steps.insert(0, {"name": "seen", "label": "Rate", "value": "rate", "formula": "rate"})
    plan.save()
    return draft
