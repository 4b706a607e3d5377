"""Interpolation, tiers, shared ends, percentages and rounding the total."""

import re
from decimal import Decimal

import pytest

from calculator.engine import PlanError, compile_plan, price, read_spec
from calculator.engine.worksheet_arithmetic import cells_behind, working
from tests.calculator.engine.plans import grid, messages


def bands(*rows, shared_end=""):
    key = {"name": "band", "type": "range", "key": True, "shared_end": shared_end}
    return grid("t", [key, "rate:decimal"], *rows)


FACTORS = grid(
    "t",
    ["*form:code", "*amount:money", "rate:decimal"],
    *(["A", "400", "0.7"], ["A", "100", "1.0"], ["A", "500", ""], ["B", "200", "9"]),
)
FILED = [["0-50", "3"], ["50-200", "2"], ["200+", "1"]]
COUNTED = bands(["1-10", "3"], ["11-25", "2"])


def priced(formulas, table=FACTORS, risk=None, **settings):
    steps = [{"name": f"s{n}", "label": "S", "formula": formula} for n, formula in enumerate(formulas)]
    if settings:
        steps = [step | {"line": step["name"]} for step in steps]
    inputs = [{"name": "x", "label": "X", "type": "decimal"}, {"name": "load", "label": "Load", "type": "percent"}]
    inputs += [{"name": "use", "label": "Use"}, {"name": "drivers", "label": "Drivers", "type": "list"}]
    inputs += [{"name": "share", "label": "Share", "type": "percent", "parent": "drivers"}]
    plan = compile_plan(read_spec({"title": "T", "inputs": inputs, "steps": steps, **settings}), {"t": table})
    return price(plan, risk or {})


@pytest.mark.parametrize(
    ("table", "formula", "x", "answer"),
    [
        (FACTORS, "interpolate('t', 'rate', 'a', x)", 250, "0.85"),
        (FACTORS, "interpolate('t', 'rate', 'A', x)", 400, "0.7"),
        (FACTORS, "interpolate('t', 'rate', 'B', x)", 200, "9"),
        (FACTORS, "round(INTERPOLATE('t', 'rate', 'A', x) * 500)", 101, "500"),
        (COUNTED, "tiered('t', 'rate', x)", 25, "60"),
        (COUNTED, "tiered('t', 'rate', x)", "10.5", "31"),
        (COUNTED, "tiered('t', 'rate', x)", 0, "0"),
        (bands(["0-50", "3"], ["51+", "2"]), "tiered('t', 'rate', x)", 60, "170"),
        (bands(*FILED, shared_end="lower"), "tiered('t', 'rate', x)", 250, "500"),
        (bands(*FILED, shared_end="higher"), "tiered('t', 'rate', x)", 50, "150"),
        (bands(*FILED, shared_end="lower"), "lookup('t', 'rate', x)", 50, "3"),
        (bands(*FILED, shared_end="higher"), "lookup('t', 'rate', x)", 50, "2"),
    ],
)
def test_a_method_gives_the_figure_worked_by_hand(table, formula, x, answer):
    assert priced([formula], table, {"x": x}).entries[0].value == Decimal(answer)


@pytest.mark.parametrize(
    ("table", "formula", "x"),
    [
        (FACTORS, "interpolate('t', 'rate', 'A', x)", 99),
        (FACTORS, "interpolate('t', 'rate', 'A', x)", 450),
        (FACTORS, "interpolate('t', 'rate', 'B', x)", 201),
        (FACTORS, "interpolate('t', 'rate', 'C', x)", 200),
        (COUNTED, "tiered('t', 'rate', x)", 26),
        (bands(["1-10", "3"], ["15-25", "2"]), "tiered('t', 'rate', x)", 20),
        (bands(*FILED), "tiered('t', 'rate', x)", 60),
        (bands(*FILED), "lookup('t', 'rate', x)", 50),
    ],
)
def test_what_the_table_does_not_settle_is_referred(table, formula, x):
    result = priced([formula], table, {"x": x})
    assert (result.status, result.entries) == ("refer", [])
    assert "T" in messages(result)


def test_the_worksheet_shows_the_cells_behind_a_result():
    (line,) = priced(["interpolate('t', 'rate', 'A', x)"], risk={"x": 250}).entries
    assert working(line) == "1.0 + ($250 − $100) ÷ ($400 − $100) × (0.7 − 1.0)"
    assert [cell.row["amount"] for cell in cells_behind(line)] == ["100", "400"]
    assert working(priced(["tiered('t', 'rate', x)"], COUNTED, {"x": 12}).entries[0]) == "10 × 3 + 2 × 2"


def test_a_row_with_a_shared_end_is_found_by_its_own_keys():
    assert bands(*FILED, shared_end="lower").find_stored(["50-200"])["rate"] == "2"


@pytest.mark.parametrize(
    "formulas",
    [
        ["load > 5%"],
        ["load + 5%"],
        ["min(load, 25%)"],
        ["percent(5%)"],
        ["5%", "s0 <= load"],
        ["load", "s0 = 5%"],
        ["load > 2 * 5%"],
        ["load / 2", "s0 > 5%"],
        ["round_to(load, 5) > 5%"],
        ["max(d.share for d in drivers) > 5%"],
        ["any(d.share > 5% for d in drivers)"],
    ],
)
def test_a_percentage_is_not_mixed_with_a_percent_input(formulas):
    with pytest.raises(PlanError, match=r"5% is 0\.05"):
        priced(formulas)


def test_a_percentage_mixes_with_a_converted_one():
    assert priced(["percent(load) + 5%"], risk={"load": 10}).entries[0].value == Decimal("0.15")


@pytest.mark.parametrize(("step", "total", "rounding"), [("1", 103, "0.51"), ("5", 105, "2.51")])
def test_the_total_alone_is_rounded_from_the_exact_lines(step, total, rounding):
    result = priced(["100 / 3", "100 / 3", "35.5 + 1 / 3"], round_total=step)  # exactly 102.5
    assert result.total == total
    assert [str(amount) for amount in result.lines.values()] == ["33.33", "33.33", "35.83", rounding]


@pytest.mark.parametrize(
    ("condition", "risk", "holds"),
    [
        ('use = ""', {}, True),
        ('use <> ""', {}, False),
        ('(use)<>("")', {"use": "Farm"}, True),
        ('x = ""', {}, True),
        ('x = ""', {"x": 0}, False),
        ("x <> 0", {}, False),
        ("x = 1", {}, False),
        ('use = "FARM"', {"use": "Farm"}, True),
        ('use == "FARM"', {"use": "Farm"}, False),
        ("x == 0", {}, False),
    ],
)
def test_a_spreadsheets_signs_compare_as_it_does(condition, risk, holds):
    assert priced([f"=IF({condition}, 1, 0)"], risk=risk).entries[0].value == int(holds)


@pytest.mark.parametrize(
    ("formula", "answer"),
    [
        ("round_down(power(1000, 1 / 3))", 10),
        ("round_up(power(27, 2 / 3))", 9),
        ("round_down(power(8 / 27, -1 / 3) * 2)", 3),
        ("round(power(2, 0.5) * 1000)", 1414),
        ("power(0, 0.5)", 0),
        ("=+5*2", 10),
    ],
)
def test_roots_and_signs(formula, answer):
    assert priced([formula]).entries[0].value == answer


@pytest.mark.parametrize(
    ("formula", "advice"),
    [("7%3", "mod(x, y)"), ("INT(x)", "round_down(x)"), ("2(x)", "Put * between"), ("x =< 2", "<= or >=")],
)
def test_a_habit_that_does_not_carry_over_is_told_what_to_write(formula, advice):
    with pytest.raises(PlanError, match=re.escape(advice)):
        priced([formula])
