import re
from copy import deepcopy

import pytest

from calculator.engine.examples import run_example
from calculator.plans.admin.renaming import follow
from calculator.plans.compiled import calculators_using, compile_fields, included_by, working_plans
from manual.content import content_of
from manual.models import Edition


def renamed(fields, part, index, **changes):
    old = fields[part][index]
    fields[part][index] = old | changes
    follow(fields, part, old, fields[part][index])
    return fields


def formed_by_placeholders(content):
    """Such as collision_deductible, from `<cover>_deductible`. A new name cannot be carried into those."""
    formed = set()
    for slug, plan in working_plans(content).items():
        for part in ("inputs", "steps", "rules"):
            for row, origin in zip(getattr(plan.spec, part), plan.written.origins[part], strict=True):
                written = content.plans_and_parts[origin.slug or slug][part][origin.place]
                stored = str(written)
                formed |= set(re.findall(r"\w+", str(row.stored()))) - set(re.findall(r"[\w<>]+", stored))
                formed |= set(re.findall(r"\w+", str(written.get("for_each", ""))))
                if "'repeat': '<" in stored:  # the fields of a list that a placeholder names
                    formed |= set(re.findall(r"\.(\w+)", stored))
    return formed


def test_every_bundled_plan_prices_the_same_with_every_name_changed(db):
    for edition in Edition.objects.all():
        content = content_of(edition)
        plans = deepcopy(content.plans_and_parts)
        kept = {"effective_date", "renewal", *formed_by_placeholders(content)}
        for part in ("inputs", "steps"):
            places = {(row["name"], row.get("parent"), row.get("scope")) for p in plans.values() for row in p[part]}
            for place in sorted(places, key=lambda place: (place[1] is None, str(place))):
                if place[0] not in kept and "<" not in place[0]:
                    rename_everywhere(plans, part, place)
        for slug in content.plans:
            compiled = compile_fields(plans[slug], content, plans)
            assert not any(run_example(compiled, example)[1] for example in compiled.spec.examples), slug


def rename_everywhere(plans, part, place):
    def rows_there(fields):
        return [row for row in fields[part] if (row["name"], row.get("parent"), row.get("scope")) == place]

    holders = {slug: dict(rows[0]) for slug, fields in plans.items() if (rows := rows_there(fields))}
    for slug, fields in plans.items():
        for row in rows_there(fields):
            row["name"] = f"new_{place[0]}"
        calculators = calculators_using(slug, plans)
        beside = {slug, *calculators, *(other for one in calculators for other in included_by(plans[one], plans))}
        for old in [holders[other] for other in holders if other in beside][:1]:
            follow(fields, part, old, old | {"name": f"new_{place[0]}"})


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
