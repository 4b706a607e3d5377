"""A risk that gives several answers to one question is priced on the highest rated."""

from itertools import permutations

import pytest

from calculator.engine import PlanError, price, price_policy
from tests.calculator.engine.plans import TODAY, messages, plan

CODES = ["07", "35", "44", "99"]
OTHER_CODE = {"name": "code", "parent": "others", "type": "code", "choices": CODES, "also_answers": "code"}
INPUTS = [
    {"name": "code", "type": "code", "choices": CODES, "required": "true"},
    {"name": "trailer", "type": "boolean"},
    {"name": "others", "type": "list"},
]
STEPS = [
    {"name": "own", "formula": "lookup('rates', 'premium', code)"},
    {"name": "towing", "when": "trailer", "formula": "max(v.own for v in vehicles if not v.trailer)"},
    {"name": "premium", "line": "premium", "formula": "towing + own / 2 if trailer else own"},
]
RULES = [
    {"when": "code == '07'", "outcome": "refer", "input": "code", "message": "Ask about 07."},
    {"when": "code == '99'", "outcome": "decline", "input": "code", "message": "Not written."},
]
PLAN = plan([*INPUTS, OTHER_CODE], STEPS, RULES)


def risk(first, *others, **answers):
    return {"code": first, "others": [{"code": code} for code in others], **answers}


@pytest.mark.parametrize(
    ("codes", "status", "total"),
    [(("07", "35"), "refer", 206), (("35", "44"), "refer", None), (("35", "07", "99"), "decline", None)],
)
def test_the_highest_total_and_the_worst_outcome_apply_in_any_order(codes, status, total):
    for order in permutations(codes):
        result = price(PLAN, risk(*order), TODAY)
        assert (result.status, result.total) == (status, total)


def test_the_result_says_which_applied_and_puts_each_finding_beside_its_answer():
    result = price(PLAN, {"code": "35", "others.1.code": "", "others.2.code": "07"}, TODAY)
    assert [(finding.input, finding.message) for finding in result.findings] == [
        ("others.2.code", "For “07”: Ask about 07."),
        ("code", "Code: “35” applies, as the highest rated: $206 for “35”; $100 for “07”."),
    ]
    declined = price(PLAN, risk("35", "99"), TODAY).findings[0]
    assert (declined.input, declined.message) == ("others.1.code", "Not written.")


def test_a_risk_that_follows_another_is_compared_on_the_other_s_highest_answer():
    priced = price_policy(PLAN, [risk("07", "35"), risk("35", "07", trailer=True)], TODAY)
    assert [vehicle.total for vehicle in priced.vehicles] == [206, 309]
    assert "$309 for “35”; $256 for “07”" in messages(priced.vehicles[1])


@pytest.mark.parametrize(
    ("answers", "beside", "words"),
    [(risk("35", "12"), "others.1.code", "“12” is not offered"), (risk("35", *["07"] * 6), "others", "at most 5")],
)
def test_a_bad_list_is_invalid_once(answers, beside, words):
    result = price(PLAN, answers, TODAY)
    (finding,) = result.findings
    assert (result.status, finding.input) == ("invalid", beside)
    assert words in finding.message


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"also_answers": "cod"}, "is not an input"),
        ({"choices": ["07"]}, "same type and choices"),
        ({"name": "second", "parent": ""}, "Only a list's field"),
    ],
)
def test_the_field_must_match_its_question(change, words):
    with pytest.raises(PlanError, match=words):
        plan([*INPUTS, OTHER_CODE | change], STEPS)
