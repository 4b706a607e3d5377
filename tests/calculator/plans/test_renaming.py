from copy import deepcopy

import pytest

from calculator.engine import compile_plan
from calculator.engine.examples import run_example
from calculator.engine.spec import read_spec
from calculator.models import Plan
from calculator.plans.admin.renaming import follow
from manual.content import content_of


def renamed(fields, part, index, **changes):
    old = fields[part][index]
    fields[part][index] = old | changes
    follow(fields, part, old, fields[part][index])
    return fields


def test_every_bundled_plan_prices_the_same_with_every_name_changed(db):
    for plan in Plan.objects.select_related("edition"):
        fields = deepcopy(plan.fields())
        for part in ("inputs", "steps"):
            for index, row in enumerate(fields[part]):
                if row["name"] not in ("effective_date", "renewal"):
                    renamed(fields, part, index, name=f"new_{row['name']}")
        compiled = compile_plan(read_spec(fields), content_of(plan.edition).grids)
        assert [run_example(compiled, example)[1] for example in compiled.spec.examples] == [[]] * len(plan.examples)


def plan_with(formula, **step):
    inputs = [{"name": "year"}, {"name": "drivers", "type": "list"}, {"name": "year", "parent": "drivers"}]
    example = {"risk": {"year": "1", "drivers": [{"year": "2"}]}, "lines": {"fee": "3"}}
    steps = [{"name": "fee", "line": "fee", "formula": formula, **step}]
    return {"inputs": inputs, "steps": steps, "rules": [], "examples": [example]}


@pytest.mark.parametrize(
    ("index", "to", "before", "after"),
    [
        (
            0,
            "built",
            "year(x) - year + lookup('year', \"year\", years)",
            "year(x) - built + lookup('year', \"year\", years)",
        ),
        (0, "built", "min(d.year - year for d in drivers)", "min(d.year - built for d in drivers)"),
        (2, "born", "min(d.year - year for d in drivers)", "min(d.born - year for d in drivers)"),
        (0, "built", "min(v.year for v in vehicles)", "min(v.built for v in vehicles)"),
        (0, "built", "x if a else(year)", "x if a else(built)"),
        (0, "d", "min(year for d in drivers)", "min(year for d in drivers)"),
    ],
)
def test_only_the_name_itself_changes(index, to, before, after):
    assert renamed(plan_with(before), "inputs", index, name=to)["steps"][0]["formula"] == after


def test_examples_follow_a_field_and_a_line():
    fields = renamed(renamed(plan_with("1"), "inputs", 2, name="born"), "steps", 0, line="charge")
    assert fields["examples"] == [{"risk": {"year": "1", "drivers.1.born": "2"}, "lines": {"charge": "3"}}]


def test_examples_keep_their_date_when_the_plan_stops_asking_for_it():
    fields = plan_with("1") | {"examples": [{"risk": {"effective_date": "2025-03-01"}}]}
    follow(fields, "inputs", {"name": "effective_date"}, {})
    assert fields["examples"] == [{"risk": {"effective_date": "2025-03-01"}}]
