"""A vehicle's steps and rules that read the other vehicles of its policy."""

import pytest

from calculator.engine import PlanError, price, price_policy
from tests.calculator.engine.plans import TODAY, messages, plan

INPUTS = [{"name": "code", "type": "code", "required": "true"}, {"name": "trailer", "type": "boolean"}]
OWN = {"name": "own", "formula": "lookup('rates', 'premium', code)"}
TOWING = {"name": "towing", "when": "trailer", "formula": "first(max(v.own for v in vehicles if not v.trailer), own)"}
LIABILITY = {"name": "liability", "line": "liability", "formula": "round(towing / 2) if trailer else own"}
TRAILER, SMALL, LARGE, UNRATED = {"code": "07", "trailer": True}, {"code": "07"}, {"code": "35"}, {"code": "44"}


def policy(*risks, inputs=INPUTS, steps=(OWN, TOWING, LIABILITY), rules=()):
    return price_policy(plan(inputs, steps, rules), risks, TODAY)


def totals(priced):
    return [vehicle.total for vehicle in priced.vehicles]


def test_a_trailer_follows_the_highest_rated_unit_wherever_it_is_listed():
    assert totals(policy(TRAILER, SMALL, LARGE)) == [103, 100, 206]
    assert totals(policy(LARGE, SMALL, TRAILER)) == [206, 100, 103]


def test_a_charge_falls_once_on_the_first_of_the_highest_rated():
    steps = [
        OWN | {"line": "liability"},
        {"name": "highest", "formula": "max(v.own for v in vehicles)"},
        {"name": "charged", "formula": "first(v.vehicle_number for v in vehicles if v.own == highest)"},
        {"name": "teenager", "line": "teenager", "when": "vehicle_number == charged", "formula": "400"},
    ]
    assert totals(policy(SMALL, LARGE, LARGE, steps=steps)) == [100, 606, 206]
    assert price(plan(INPUTS, steps), SMALL, TODAY).total == 500


@pytest.mark.parametrize("unit", [UNRATED, {}, {"code": "35", "traler": True}, {"code": "35", "trailer": "perhaps"}])
def test_a_vehicle_has_no_total_while_one_that_it_reads_has_a_fault(unit):
    priced = policy(TRAILER, SMALL, unit)
    assert totals(priced) == [None, 100, None]
    assert messages(priced.vehicles[0]) == "This depends on vehicle 3, which has no price."
    assert priced.policy.total is None


@pytest.mark.parametrize("outcome", ["refer", "decline", "invalid"])
def test_a_figure_that_a_rule_withholds_prices_no_other_vehicle(outcome):
    rule = {"when": "code == '35'", "outcome": outcome, "no_total": True, "message": "No."}
    assert totals(policy(TRAILER, SMALL, LARGE, rules=[rule])) == [None, 100, None]


def test_a_missing_price_spreads_through_every_vehicle_that_leans_on_it():
    steps = [
        OWN,
        {"name": "next", "formula": "sum(v.own for v in vehicles if v.vehicle_number == vehicle_number + 1)"},
        {"name": "liability", "line": "liability", "formula": "own + next"},
    ]
    assert totals(policy(SMALL, SMALL, UNRATED, LARGE, steps=steps)) == [None, None, None, 206]


def test_a_rule_is_never_passed_over_for_another_vehicles_fault():
    rule = {"when": "any(v.own > 200 for v in vehicles)", "outcome": "decline", "message": "Too dear."}
    first = policy(SMALL, UNRATED, steps=[OWN | {"line": "liability"}], rules=[rule]).vehicles[0]
    assert (first.status, first.total) == ("refer", None)


def test_reading_only_the_answers_of_an_unrated_vehicle_costs_no_total():
    steps = [
        OWN,
        {"name": "liability", "line": "liability", "formula": "own + count(v for v in vehicles if v.trailer)"},
    ]
    assert totals(policy(SMALL, UNRATED | {"trailer": True}, steps=steps)) == [101, None]


def test_vehicles_that_a_step_picks_out_keep_their_fields():
    steps = [
        OWN,
        {"name": "units", "formula": "[v for v in vehicles if not v.trailer]"},
        {"name": "liability", "line": "liability", "formula": "sum(unit.own for unit in units)"},
    ]
    assert totals(policy(TRAILER, SMALL, LARGE, steps=steps)) == [306] * 3


def test_only_earlier_steps_are_fields():
    with pytest.raises(PlanError, match="no field “own”"):
        plan(INPUTS, [TOWING, OWN])


def test_a_plans_own_names_win():
    inputs = [{"name": "vehicles", "type": "integer"}]
    steps = [{"name": "vehicle_number", "line": "fee", "formula": "vehicles * 10"}]
    assert totals(policy({"vehicles": 3}, {"vehicles": 4}, inputs=inputs, steps=steps)) == [30, 40]


def test_five_hundred_vehicles_price():
    assert policy(*[TRAILER] * 250, *[LARGE] * 250).policy.total == 250 * (103 + 206)
