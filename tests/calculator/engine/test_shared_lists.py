"""Drivers that are entered once for a policy, and the answers that name them."""

import pytest

from calculator.engine import PlanError, price, price_policy
from tests.calculator.engine.plans import TODAY, messages, plan

INPUTS = [
    {"name": "drivers", "type": "list", "shared": True},
    {"name": "name", "parent": "drivers", "required": "true"},
    {"name": "tickets", "type": "list", "shared": True},
    {"name": "driver", "parent": "tickets", "choices_from": "drivers"},
    {"name": "principal", "choices_from": "drivers"},
]
STEPS = [
    {"name": "held", "repeat": "drivers", "formula": "count(t for t in tickets if t.driver == item.name)"},
    {"name": "due", "line": "due", "formula": "100 + 10 * sum(d.held for d in drivers if d.name == principal)"},
]
WHOLE = {"drivers": [{"name": "Ana"}, {"name": "Éloi"}], "tickets": [{"driver": "Éloi"}, {"driver": "ELOI"}]}
FLAT = {"drivers.1.name": "Ana", "drivers.2.name": "Éloi", "tickets.1.driver": "eloi", "tickets.3.driver": "Éloi"}


def policy(*risks):
    return price_policy(plan(INPUTS, STEPS), risks, TODAY)


@pytest.mark.parametrize("listed", [WHOLE, FLAT])
@pytest.mark.parametrize("other", [{}, {"drivers": []}, {"drivers": ""}, WHOLE, FLAT])
def test_drivers_given_on_one_vehicle_serve_them_all(listed, other):
    priced = policy(other | {"principal": "éloi"}, listed | {"principal": "ana"})
    assert [vehicle.total for vehicle in priced.vehicles] == [120, 100]
    assert (priced.policy.status, priced.policy.total) == ("ok", 220)


def test_vehicles_cannot_give_different_drivers():
    priced = policy(WHOLE, WHOLE | {"tickets": [{"driver": "Ana"}]})
    assert (priced.policy.status, priced.policy.total) == ("invalid", None)
    assert messages(priced.policy) == "Tickets must be the same for every vehicle on a policy."


@pytest.mark.parametrize(
    ("risk", "beside", "words"),
    [
        (FLAT | {"tickets.3.driver": "Bo"}, "tickets.3.driver", "“Bo” is not listed under Drivers. Choose from “Ana”"),
        ({"principal": "Bo"}, "principal", "“Bo” is not listed under Drivers."),
        (FLAT | {"drivers.4.name": "ANA"}, "drivers.4.name", "“ANA” is listed twice."),
    ],
)
def test_an_answer_must_name_exactly_one_driver(risk, beside, words):
    result = price(plan(INPUTS, STEPS), risk, TODAY)
    assert (result.status, [finding.input for finding in result.findings]) == ("invalid", [beside])
    assert words in messages(result)


@pytest.mark.parametrize("wrong", [{"choices_from": "principal"}, {"choices_from": "drivers", "type": "integer"}])
def test_only_text_names_an_item_and_only_of_a_list(wrong):
    with pytest.raises(PlanError, match="choices_from"):
        plan([*INPUTS, {"name": "other"} | wrong])
