import pytest

from calculator.engine import PlanError, compile_plan, price
from calculator.engine.spec import read_spec
from tests.calculator.engine.plans import GRIDS, grid, messages

PERILS = {**GRIDS, "specified-perils": grid("specified-perils", ["*code:code", "premium:money"], ["07", "40"])}
PERILS["collision"] = grid("collision", ["*code:code", "premium:money"], ["07", "300"])


def step(name, formula, **more):
    return {"name": name, "label": name, "formula": formula} | more


def compiled(fields, **parts):
    shared = {slug: read_spec({"title": slug, "shared_part": True} | part) for slug, part in parts.items()}
    return compile_plan(read_spec({"title": "Test"} | fields), PERILS, shared)


def problem(fields, **parts):
    with pytest.raises(PlanError) as error:
        compiled(fields, **parts)
    return error.value.problems[0]


SURCHARGES = {
    "inputs": [{"name": "accidents", "label": "Accidents", "type": "integer", "default": "0"}],
    "steps": [step("each", "10"), step("surcharge", "base * percent(each) * accidents")],
    "rules": [{"when": "accidents > 2", "outcome": "refer", "message": "{accidents} accidents."}],
    "unchecked": [{"rule": "Ask about drivers."}],
}
OWN = [step("base", "200"), step("premium", "round(base + surcharge)", line="premium")]


def test_a_part_brings_all_its_rows_and_uses_the_names_of_the_plan():
    plan = compiled({"steps": OWN, "includes": [{"part": "extra", "steps_before": "premium"}]}, extra=SURCHARGES)
    result = price(plan, {"accidents": 3})
    assert (result.status, result.total, messages(result)) == ("refer", 260, "3 accidents.")
    assert [entry.name for entry in result.worksheet] == ["base", "each", "surcharge", "premium"]
    assert [row.rule for row in plan.spec.unchecked] == ["Ask about drivers."]
    assert [origin[:2] for origin in plan.written.origins["steps"]] == [("", 0), ("extra", 0), ("extra", 1), ("", 1)]


def test_a_plan_overrides_a_step_only_when_it_says_so():
    include, steps = {"part": "extra", "steps_before": "premium"}, [*OWN, step("each", "25")]
    plan = compiled({"steps": steps, "includes": [include | {"overrides": ["each"]}]}, extra=SURCHARGES)
    assert price(plan, {"accidents": 1}).total == 250
    assert "already in use" in problem({"steps": steps, "includes": [include]}, extra=SURCHARGES).message


def test_placeholders_let_a_part_be_included_twice_and_reach_the_parts_within():
    driver = {
        "inputs": [{"name": "<who>age", "label": "<Who> age", "type": "integer"}],
        "includes": [{"part": "charge"}],
    }
    charge = {"steps": [step("<who>charge", "<who>age * 2", line="<who>charge")]}
    includes = [
        {"part": "driver", "placeholders": {"who": "", "Who": "Driver"}},
        {"part": "driver", "placeholders": {"who": "teen_", "Who": "Teenager"}},
    ]
    plan = compiled({"includes": includes}, driver=driver, charge=charge)
    assert price(plan, {"age": 40, "teen_age": 17}).lines == {"charge": 80, "teen_charge": 34}
    assert plan.inputs["teen_age"].spec.label == "Teenager age"


def test_a_run_is_written_out_cover_by_cover():
    both = ["collision", "Specified Perils"]
    fields = {
        "inputs": [{"for_each": both, "name": "<cover>_deductible", "label": "<Cover>", "type": "money"}],
        "steps": [
            step("<cover>_base", "lookup('<cover>', 'premium', '07')", for_each=both, label="Base for <cover>"),
            step("<cover>_glass", "5", for_each="collision"),
            step("<cover>", "<cover>_base", for_each=both, line="<cover>", label="<Cover>, {<cover>_deductible}"),
        ],
        "rules": [{"for_each": both, "when": "not <kind>_deductible", "outcome": "notice", "message": "No <kind>."}],
    }
    result = price(compiled(fields), {"collision_deductible": 500})
    assert result.lines == {"collision": 300, "specified_perils": 40}
    assert [entry.label for entry in result.worksheet] == [
        "Base for collision",
        "collision_glass",
        "Collision, $500",
        "Base for Specified Perils",
        "Specified Perils, —",
    ]
    assert messages(result) == "No Specified Perils."


def test_a_problem_is_placed_on_the_row_that_is_stored():
    own = problem({"steps": [step("<c>", "1", for_each="a, b, c"), step("last", "nothing")]})
    assert (own.part, own.index, own.field) == ("steps", 1, "formula")
    shared = problem({"includes": [{"part": "empty"}, {"part": "extra"}]}, empty={}, extra=SURCHARGES)
    assert (shared.part, shared.index, shared.excerpt[:6]) == ("includes", 1, "⟦base⟧")
    assert "In “extra”, Step 2 (surcharge), formula: “base” is not an input" in shared.message
    assert (shared.within[0], shared.within[1].part, shared.within[1].index) == ("extra", "steps", 1)


def including(*slugs, **more):
    return {"includes": [{"part": slug} | more for slug in slugs]}


DOUBLING = {f"p{n}": including(f"p{n + 1}", f"p{n + 1}") for n in range(9)} | {"p9": {}}
GROWING = {f"p{n}": including(f"p{n + 1}", placeholders={"x": "<x>" * 50}) for n in range(9)} | {"p9": {}}
COVERS = ", ".join(f"c{n}" for n in range(300))


@pytest.mark.parametrize(
    ("fields", "parts", "cause"),
    [
        (including("a"), {"a": including("b"), "b": including("a")}, "“a” includes “b” includes “a”"),
        (including("extar"), {"extra": {}}, "Did you mean “extra”?"),
        (including("p0"), DOUBLING, "at most 200 parts"),
        (including("p0"), {f"p{n}": including(f"p{n + 1}") for n in range(50)}, "10 deep"),
        (including("p0"), GROWING, "at most 500 characters"),
        (including("a", steps_before="gone"), {"a": {}}, "“gone” is not one of the steps"),
        (including("a", overrides=["each"]), {"a": SURCHARGES}, "of both this plan and the part"),
        ({"steps": [step("<cover>", "1")]}, {}, "Nothing fills the placeholder"),
        ({"steps": [step("<cover>", "1", for_each="3rd party")]}, {}, "“3rd_party”, which is not a name"),
        ({"steps": [step(f"<c>_{n}", "1", for_each=COVERS) for n in range(900)]}, {}, "at most 1,000 steps"),
    ],
)
def test_what_cannot_be_written_out_says_why(fields, parts, cause):
    assert cause in problem(fields, **parts).message
