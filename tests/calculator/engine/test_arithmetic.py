import math
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculator.engine import price
from calculator.engine.formatting import as_text
from tests.calculator.engine.plans import messages, plan, priced

ROUNDINGS = {
    "round": lambda size: math.floor(size + Fraction(1, 2)),
    "round_up": math.ceil,
    "round_down": math.floor,
}


def expected(rounding, fraction, places=0):
    units = ROUNDINGS[rounding](abs(fraction) * 10**places)
    return Fraction(units if fraction >= 0 else -units, 10**places)


def worked(*formulas):
    steps = [{"name": f"s{number}", "formula": formula, "value": "answer"} for number, formula in enumerate(formulas)]
    return priced({}, inputs=[], steps=steps)


def answer(*formulas):
    return worked(*formulas).values["answer"]


def test_a_share_of_a_year_rounds_the_same_in_any_order():
    inputs = [{"name": "premium", "type": "money"}, {"name": "months", "type": "integer"}]
    steps = [
        {"name": "monthly", "formula": "premium / 12"},
        {"name": "a", "formula": "round(premium / 12 * months)", "value": "a"},
        {"name": "b", "formula": "round(premium * months / 12)", "value": "b"},
        {"name": "c", "formula": "round(premium * (months / 12))", "value": "c"},
        {"name": "d", "formula": "round(monthly * months)", "value": "d"},
    ]
    compiled = plan(inputs, steps)
    for premium in range(1000, 1250):
        for months in range(1, 13):
            right = expected("round", Fraction(premium * months, 12))
            values = price(compiled, {"premium": premium, "months": months}).values
            assert set(values.values()) == {right}, (premium, months)


FIGURES = st.sampled_from(["1", "2", "3", "6", "7", "12", "365", "1201", "0.52", "0.5", "1.075"])
OPERATIONS = {
    "+": Fraction.__add__,
    "-": Fraction.__sub__,
    "*": Fraction.__mul__,
    "/": Fraction.__truediv__,
}


@settings(max_examples=300, deadline=None)
@given(
    FIGURES,
    st.lists(st.tuples(st.sampled_from("+-**///"), FIGURES, st.booleans()), max_size=8),
    st.sampled_from(list(ROUNDINGS)),
    st.integers(0, 2),
)
def test_any_sum_agrees_with_fractions_within_a_step_and_across_steps(first, operations, rounding, places):
    right, formula, steps = Fraction(first), first, []
    for sign, figure, new_step in operations:
        right = OPERATIONS[sign](right, Fraction(figure))
        formula = f"({formula}) {sign} {figure}"
        if new_step:
            steps.append(formula)
            formula = f"s{len(steps) - 1}"
    assert answer(*steps, f"{rounding}({formula}, {places})") == expected(rounding, right, places)


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        ("round(1201 / 12 * 6)", "601"),
        ("round(-(1201 / 12) * 6)", "-601"),
        ("round(abs(-1201 / 12) * 6)", "601"),
        ("round(percent(1201 / 12) * 600)", "601"),
        ("round(max(1201 / 12, 5) * 6)", "601"),
        ("round(clamp(1201 / 12, 5, 500) * 6)", "601"),
        ("round(sum(1201 / 12 for x in [1, 2, 3, 4, 5, 6]))", "601"),
        ("round_up(2 / 3 * 3)", "2"),
        ("round_down(1 / 3 * 3)", "1"),
        ("round(1000 / 3, -1)", "330"),
        ("1 / 3 * 3 == 1", "true"),
        ("1 / 3 == 2 / 6", "true"),
        ("1 / 3 == 0.5", "false"),
        ("1 / 3 * 3 < 1", "false"),
        ("0.3 < 1 / 3 <= 1 / 3", "true"),
        ("lookup('limits', 1000000 / 3 * 3, '07')", "30"),
        ("power(1.05, 3)", "1.157625"),
        ("power(3, -2) * 9", "1"),
        ("power(16, 0.5) == 4", "true"),
        ("mod(17, 5)", "2"),
        ("mod(-1, 12)", "11"),
        ("mod(5.5, 2)", "1.5"),
    ],
)
def test_every_function_keeps_the_fraction(formula, text):
    assert as_text(answer(formula)) == text


def test_a_product_longer_than_34_digits_stays_exact():
    factors = ["1.000000000001"] * 4
    assert answer(f"round(0.5 * {' * '.join(factors)} / {' / '.join(factors)})") == 1


def test_a_caller_gets_a_decimal_that_can_be_stored():
    third = answer("1 / 3")
    assert isinstance(third, Decimal)
    assert str(third) == "0." + "3" * 34
    assert pickle.loads(pickle.dumps(third)) == Fraction(1, 3)


def test_a_fraction_squared_again_and_again_is_cut_short():
    squarings = [f"s{number} * s{number}" for number in range(60)]
    assert answer("1 - 1 / 300000000000000000000007", *squarings, "round(s60, 3)") == Decimal("1.000")


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("1 / 3 / 0", "divides by zero"),
        ("mod(1, 0)", "divides by zero"),
        ("power(0, -1)", "divides by zero"),
        ("power(10, 999)", "out of range"),
        ("power(1.01, 999999999)", "a power is at most 1,000"),
        ("power(-8, 0.5)", "root of a negative number"),
        ("1 / 3 * first('a')", "wrong kind"),
    ],
)
def test_a_sum_with_no_answer_says_why(formula, cause):
    result = worked(formula)
    assert result.status == "refer"
    assert cause in messages(result)
