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


@pytest.fixture
def broker(client, django_user_model, sample):
    """A signed-in client."""
    client.force_login(django_user_model.objects.create_user("broker"))
    return client


@pytest.fixture
def printed(monkeypatch):
    """Stands in for the slow PDF renderer: each PDF is its number and its HTML."""
    papers = []

    def render(html, static):
        papers.append(html)
        return f"{len(papers)} {html}".encode()

    monkeypatch.setattr("manual.printing.renderer.render", render)
    return papers
