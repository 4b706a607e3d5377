import subprocess
import sys
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from calculator.engine import PlanError, price_policy
from calculator.engine.generated_columns import fill_generated_columns
from tests.calculator.engine.plans import GRIDS, TODAY, grid, messages, plan, priced

CODE = {"name": "code", "type": "code", "required": "true"}
COUNT = {"name": "accidents", "type": "integer", "default": "0", "maximum": "9"}
PREMIUM = {"name": "premium", "formula": "lookup('rates', 'premium', code)", "line": "liability"}
FEE = {"name": "fee", "formula": "20", "line": "fee"}
RULES = [
    {"when": "accidents >= 1", "outcome": "notice", "message": "Send the report."},
    {"when": "accidents >= 2", "outcome": "refer", "message": "{accidents} accidents."},
    {"when": "accidents >= 3", "outcome": "refer", "message": "No rate.", "no_total": True},
    {"when": "accidents >= 4", "outcome": "decline", "message": "Not written."},
    {"when": "accidents >= 5", "outcome": "invalid", "message": "Not offered."},
]
TRUCK = {"inputs": [CODE, COUNT], "steps": [PREMIUM, FEE], "rules": RULES}


@pytest.mark.parametrize(
    ("accidents", "status", "total"),
    [(0, "ok", 226), (1, "ok", 226), (2, "refer", 226), (3, "refer", None), (4, "decline", None), (5, "invalid", None)],
)
def test_the_worst_status_wins_and_every_finding_is_listed(accidents, status, total):
    result = priced({"code": "35", "accidents": accidents}, **TRUCK)
    assert (result.status, result.total, len(result.findings)) == (status, total, accidents)
    assert bool(result.lines) == (total is not None)


def test_a_missing_cell_leaves_no_total_and_no_lines():
    result = priced({"code": "44"}, **TRUCK)
    assert (result.status, result.total, result.lines) == ("refer", None, {})


def test_a_rule_that_cannot_be_checked_withholds_the_total():
    rule = {"when": "1 / accidents > 1", "outcome": "decline", "message": "Too many."}
    result = priced({"code": "35"}, **TRUCK | {"rules": [rule]})
    assert (result.status, result.total) == ("refer", None)
    assert "could not be checked" in messages(result)


def test_a_line_that_is_not_rounded_is_no_premium():
    result = priced(steps=[FEE | {"formula": "10 / 3"}])
    assert result.total is None
    assert "rounded to the cent" in messages(result)


def test_a_declined_risk_has_no_worksheet():
    assert priced({"code": "35", "accidents": 4}, **TRUCK).worksheet == []


def test_a_step_knows_the_cell_that_it_read():
    read, plain = priced({"code": "35"}, **TRUCK).worksheet
    assert read.source == (GRIDS["rates"], {"code": "35", "premium": "206"}, "premium")
    assert plain.source is None


@pytest.mark.parametrize(
    ("risk", "field", "cause"),
    [
        ({}, "code", "Code is needed."),
        ({"code": "  "}, "code", "Code is needed."),
        ({"code": ["35"]}, "code", "not a list"),
        ({"code": True}, "code", "not yes or no"),
        ({"code": "x" * 501}, "code", "500 characters"),
        ({"code": "35", "accidents": -1}, "accidents", "less than 0"),
        ({"code": "35", "accidents": 10}, "accidents", "more than 9"),
        ({"code": "35", "accidents": "1.5"}, "accidents", "whole"),
        ({"code": "35", "accidents": True}, "accidents", "Accidents"),
        ({"code": "35", "accidents": float("nan")}, "accidents", "Accidents"),
        ({"code": "35", "acidents": 1}, "acidents", "Did you mean “accidents”?"),
        ({"code": "35", "effective_date": "03/04/2027"}, "effective_date", "03/04/2027"),
    ],
)
def test_a_bad_input_is_named(risk, field, cause):
    result = priced(risk, **TRUCK)
    assert (result.status, result.total, [finding.input for finding in result.findings]) == ("invalid", None, [field])
    assert cause in messages(result)


def test_a_bad_input_does_not_hide_the_other_findings():
    result = priced({"accidents": 4}, **TRUCK)
    assert [finding.kind for finding in result.findings] == ["invalid", "decline", "refer", "refer", "notice"]


@pytest.mark.parametrize(
    ("spec", "typed", "value"),
    [
        ({"type": "code", "table": "rates", "column": "code"}, 7, "07"),
        ({"type": "code", "table": "rates", "column": "code"}, "7", "07"),
        ({"type": "code", "choices": {"semi": "Semi-trailer"}}, "SEMI-TRAILER", "semi"),
        ({"type": "money", "choices": ["1000000"]}, "$1,000,000", 1_000_000),
        ({"type": "money"}, "1 000 000", 1_000_000),
        ({"type": "decimal"}, "0,52", Decimal("0.52")),
        ({"type": "decimal"}, 0.1, Decimal("0.1")),
        ({"type": "boolean"}, "oui", True),
        ({"type": "date"}, "4 March 2027", date(2027, 3, 4)),
        ({"type": "date", "default": "today"}, "", TODAY),
    ],
)
def test_an_input_is_read_as_people_write_it(spec, typed, value):
    assert priced({"answer": typed}, inputs=[{"name": "answer"} | spec]).scope["answer"] == value


def test_a_repeated_step_gives_a_line_for_each_item():
    parts = {
        "inputs": [{"name": "drivers", "type": "list"}, {"name": "age", "type": "integer", "parent": "drivers"}],
        "steps": [{"name": "charge", "repeat": "drivers", "formula": "item.age * n", "line": "driver"}],
    }
    nested, flat = {"drivers": [{"age": 20}, {"age": 30}]}, {"drivers.1.age": "20", "drivers.2.age": "30"}
    assert priced(nested, **parts).lines == priced(flat, **parts).lines == {"driver_1": 20, "driver_2": 60}
    assert priced(flat | {"drivers.2.age": "old"}, **parts).findings[0].input == "drivers.2.age"


class TestPolicy:
    top_up = {"name": "top_up", "scope": "policy", "line": "minimum", "when": "subtotal < 300"}
    fleet = {"when": "count(vehicles) >= 3", "scope": "policy", "outcome": "refer", "message": "A fleet."}
    parts = {"inputs": [CODE], "steps": [PREMIUM, top_up | {"formula": "300 - subtotal"}], "rules": [fleet]}

    def policy(self, *risks):
        return price_policy(plan(**self.parts), risks, TODAY).policy

    def test_the_minimum_counts_once(self):
        assert priced({"code": "07"}, **self.parts).lines == {"liability": 100, "minimum": 200}
        two = self.policy({"code": "07"}, {"code": "07"})
        assert (two.total, two.lines) == (300, {"minimum": 100})

    def test_a_rule_sees_every_vehicle(self):
        three = self.policy(*[{"code": "35"}] * 3)
        assert (three.status, three.total) == ("refer", 618)

    def test_one_unpriced_vehicle_leaves_no_total(self):
        assert self.policy({"code": "35"}, {"code": "44"}).total is None

    def test_vehicles_share_a_date(self):
        policy = self.policy({"code": "35"}, {"code": "35", "effective_date": "2027-01-01"})
        assert (policy.status, policy.findings[0].input) == ("invalid", "effective_date")


def test_every_problem_of_a_plan_is_reported_with_its_place():
    with pytest.raises(PlanError) as error:
        plan(
            inputs=[CODE, CODE, COUNT | {"default": "ten"}],
            steps=[FEE | {"formula": "later"}, {"name": "later", "formula": "1", "label": "{nothing}"}],
            rules=[{"when": "fee > 1", "outcome": "refer", "message": "Ask.", "input": "cod"}],
        )
    assert [(problem.part, problem.index, problem.field) for problem in error.value.problems] == [
        ("inputs", 1, "name"),
        ("inputs", 2, "default"),
        ("steps", 0, "formula"),
        ("steps", 1, "label"),
        ("rules", 0, "input"),
    ]


def test_a_generated_column_follows_its_tables_and_leaves_gaps_empty():
    doubled = {"name": "doubled", "type": "money", "formula": "2 * lookup('rates', 'premium', code)"}
    page = grid("page", ["*code:code", doubled], ["35"], ["44"])
    faults = fill_generated_columns(GRIDS | {"page": page})
    assert page.rows == [{"code": "35", "doubled": "412"}, {"code": "44"}]
    assert [table for table, _ in faults] == ["page"]


class TestAssumptions:
    parts = {
        "inputs": [
            CODE,
            COUNT | {"assumes": "No accidents"},
            {"name": "garaged", "type": "boolean", "assumes": "Kept outside", "shown_when": "premium > 200"},
            {"name": "drivers", "type": "list", "assumes": "No other driver"},
            {"name": "age", "type": "integer", "parent": "drivers"},
        ],
        "steps": [PREMIUM],
    }

    @pytest.mark.parametrize(
        ("risk", "assumed"),
        [
            ({"code": "35"}, ["accidents", "garaged", "drivers"]),
            ({"code": "07", "accidents": " ", "drivers.1.age": ""}, ["accidents", "drivers"]),
            ({"code": "35", "accidents": 0, "garaged": False, "drivers": []}, []),
            ({"code": "07", "accidents": "0", "drivers.1.age": "30"}, []),
        ],
    )
    def test_they_are_the_unanswered_inputs_in_view(self, risk, assumed):
        assert [assumption.input for assumption in priced(risk, **self.parts).assumptions] == assumed

    def test_each_has_its_sentence(self):
        assert priced({"code": "35"}, **self.parts).assumptions[0] == ("accidents", "No accidents")


def test_a_rule_can_ask_for_an_answer():
    rule = {"when": "premium > 200", "outcome": "invalid", "needed": True, "input": "accidents", "message": "How many?"}
    (finding,) = priced({"code": "35"}, **TRUCK | {"rules": [rule]}).findings
    assert (finding.input, finding.needed) == ("accidents", True)


def test_an_input_can_be_needed_by_what_a_list_holds():
    inputs = [*TestLists.inputs, {"name": "reason", "required": "count(incidents) > 0"}]
    assert messages(priced({"incidents.1.code": "07"}, inputs=inputs)) == "Reason is needed."


class TestLists:
    inputs = [
        {"name": "incidents", "type": "list"},
        {"name": "code", "type": "code", "parent": "incidents", "choices": {"07": "Speeding", "44": "Other"}},
        {"name": "date", "type": "date", "parent": "incidents"},
    ]
    charge = {
        "name": "charge",
        "label": "{item.code} on {item.date}",
        "repeat": "incidents",
        "formula": "lookup('rates', 'premium', item.code)",
        "missing": "Incident {n}, {item.code}, has no rate.",
    }
    speeding = {"code": "07", "date": "2025-03-04"}

    def test_a_label_shows_an_items_fields(self):
        result = priced({"incidents": [self.speeding]}, inputs=self.inputs, steps=[self.charge])
        assert result.worksheet[0].label == "Speeding on 4 March 2025"

    def test_a_missing_rate_names_its_item(self):
        result = priced({"incidents": [self.speeding, {"code": "44"}]}, inputs=self.inputs, steps=[self.charge])
        assert messages(result) == "Incident 2, Other, has no rate."

    def test_a_repeated_step_is_a_field_of_the_items(self):
        steps = [self.charge, {"name": "fee", "line": "fee", "formula": "sum(i.charge for i in incidents)"}]
        assert priced({"incidents": [self.speeding] * 2}, inputs=self.inputs, steps=steps).total == 200

    def test_a_repeated_rule_stands_beside_the_row_as_it_was_entered(self):
        rule = {
            "repeat": "incidents",
            "when": "item.date > effective_date",
            "outcome": "invalid",
            "input": "item.date",
            "message": "{item.date} is still to come.",
        }
        risk = {"incidents": [self.speeding, {}, {"date": "2027-01-01"}]}
        (finding,) = priced(risk, inputs=self.inputs, rules=[rule]).findings
        assert (finding.input, finding.message) == ("incidents.3.date", "1 January 2027 is still to come.")

    def test_a_field_that_the_list_lacks_prints_as_typed_with_a_warning(self):
        parts = {"inputs": self.inputs, "steps": [self.charge | {"label": "{item.cod}"}]}
        assert priced({"incidents": [self.speeding]}, **parts).worksheet[0].label == "{item.cod}"
        assert "Did you mean “code”?" in plan(**parts).warnings[0].message


def test_the_documented_example_runs_without_django():
    example = (Path(__file__).parents[3] / "docs/formulas.md").read_text().split("```python\n")[1].split("```")[0]
    check = "\nimport sys; assert 'django' not in sys.modules; print(result.total)"
    assert subprocess.check_output([sys.executable, "-c", example + check], text=True) == "206\n"
