import pytest

from calculator.engine import price, price_policy
from tests.calculator.engine.plans import plan

INPUTS = [
    {"name": "amount", "type": "money"},
    {"name": "radio", "type": "boolean"},
    {"name": "term", "type": "integer", "default": "12"},
    {"name": "reason", "type": "text", "required": "amount > 500"},
    {"name": "drivers", "type": "list"},
    {"name": "age", "type": "integer", "parent": "drivers"},
]
STEPS = [
    {"name": "radio_charge", "formula": "20", "when": "radio", "otherwise": "0"},
    {"name": "short", "formula": "term < 12"},
    {"name": "loading", "formula": "5", "when": "short or amount > 900", "otherwise": "0"},
    {"name": "explained", "formula": "1", "when": "given(reason)"},
    {"name": "young", "formula": "30 if item.age < 25 else 0", "repeat": "drivers"},
    {"name": "premium", "formula": "amount + radio_charge + loading + sum(young)", "line": "premium"},
]
RULES = [
    {"when": "radio_charge > 0", "outcome": "refer", "message": "Radio"},
    {"when": "not radio", "outcome": "notice", "message": "No radio"},
]


@pytest.mark.parametrize(
    ("risk", "status", "total"),
    [
        ({"amount": 100}, "ok", 100),
        ({"amount": 100, "radio": True}, "refer", 120),
        ({"amount": 100, "term": 6}, "ok", 105),
        ({"amount": 1000, "reason": "Stock"}, "ok", 1005),
        ({"amount": 1000}, "invalid", None),
        ({"amount": 100, "drivers": [{"age": 19}]}, "ok", 130),
        ({"amount": 100, "drivers.1.age": 19}, "ok", 130),
    ],
)
def test_a_risk_alone_prices_as_it_does_with_every_step_run(risk, status, total):
    compiled = plan(INPUTS, STEPS, rules=RULES)
    price(compiled, {"amount": 1})  # another risk's shortcut must not serve this one
    alone, (in_full,) = price(compiled, risk), price_policy(compiled, [risk]).vehicles
    assert (alone.status, alone.total) == (status, total)
    assert (alone.findings, alone.scope) == (in_full.findings, in_full.scope | {"#work": alone.scope["#work"]})
    assert [entry[:3] for entry in alone.entries] == [entry[:3] for entry in in_full.entries]


def test_what_no_answer_reaches_is_left_out():
    compiled = plan(INPUTS, STEPS, rules=RULES)
    price(compiled, {"amount": 1})
    (stage,) = compiled.shortcuts.values()
    assert stage.left_out == {"radio_charge": 0, "young": []}
    assert [rule.spec.message for rule in stage.rules] == ["No radio"]
