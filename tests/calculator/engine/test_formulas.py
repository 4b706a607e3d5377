import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculator.engine import PlanError
from calculator.engine.formatting import as_text
from calculator.engine.formulas import TABLE_FUNCTIONS
from calculator.engine.functions import FUNCTIONS
from calculator.engine.worksheet_arithmetic import working
from tests.calculator.engine.plans import messages, plan, priced

INPUTS = [
    {"name": "code", "type": "code", "default": "07"},
    {"name": "amount", "type": "money", "default": "250"},
    {"name": "blank", "type": "money"},
    {"name": "drivers", "type": "list"},
    {"name": "age", "type": "integer", "parent": "drivers"},
]
RISK = {"drivers": [{"age": 19}, {"age": 52}]}


def worked(formula, risk=RISK):
    return priced(risk, inputs=INPUTS, steps=[{"name": "answer", "formula": formula, "value": "answer"}])


def refusal(formula):
    with pytest.raises(PlanError) as error:
        plan(INPUTS, [{"name": "answer", "formula": formula}])
    return error.value.problems[0]


@pytest.mark.parametrize(
    ("formula", "answer"),
    [
        ("0.1 + 0.2", "0.3"),
        ("=ROUND(amount*5%,2)", "12.50"),
        ("IF(AND(code='07',amount<>1,NOT(FALSE)),1,1/0)", "1"),
        ("IF(OR(amount>=251,code='a=b <> 5%'),1,2.5 %)", "0.025"),
        ("ROUNDUP(10.01, 0) + Max(1, 2)", "13"),
        ("round_to(1202.5, 5)", "1205"),
        ("MROUND(3607 / 3, 5)", "1200"),
        ("0.1 + 0.2 == 0.3", "true"),
        ("mentions('Ford F550 à Benne', 'bus', 'f-550')", "true"),
        ("mentions('Ford F550 à Benne', 'a benne')", "true"),
        ("mentions('Trailblazer business', 'trail', 'bus') or mentions(blank, 'bus')", "false"),
        ("round(2.5)", "3"),
        ("sum(d.age for d in joined(drivers, [d for d in drivers if d.age < 25]))", "90"),
        ("round(-2.5)", "-3"),
        ("round(1.005, 2)", "1.01"),
        ("round_up(10.01)", "11"),
        ("round_down(10.999, 2)", "10.99"),
        ("amount × percent(52)", "130.00"),
        ("1 <= amount < 250", "false"),
        ("code in ('07', '35')", "true"),
        ("code == ‘07’", "true"),
        ("'L’Île-Perrot'", "L’Île-Perrot"),
        ("‘L’Île’ if 2 × 2 == 4 else “4×4”", "L’Île"),
        ("“4×4 d’Alma”", "4×4 d’Alma"),
        ("lookup('limits', 1000000, code)", "30"),
        ("lookup('limits', 500000, code)", "20"),
        ("lookup_or_blank('limits', 500, code)", None),
        ("highest_heading('limits')", "1000000"),
        ("blank == 0", "false"),
        ("first(blank, 0, 5)", "0"),
        ("sum(blank, amount, 1)", "251"),
        ("clamp(2031, 2012, 2025)", "2025"),
        ("max(d.age for d in drivers if d.age < 25)", "19"),
        ("count(drivers)", "2"),
        ("lookup('rates', 'premium', code)", "100"),
        ("lookup_or_blank('rates', 'premium', '44')", None),
        ("listed('rates', '44')", "true"),
        ("listed('rates', '7')", "false"),
        ("lookup('bands', 'band', 3400)", "1"),
        ("lookup('bands', 'band', 3400.5)", "2"),
        ("lookup('bands', 'band', 9999999)", "3"),
        ("highest('rates', 'premium')", "206"),
        ("add_months(date(2027, 1, 31), 1)", "2027-02-28"),
        ("add_months(date(2028, 2, 29), 12)", "2029-02-28"),
        ("months_between(date(2027, 1, 31), date(2027, 2, 27))", "0"),
        ("days_between(date(2028, 2, 28), date(2028, 3, 1))", "2"),
        ("day_of_year(date(2028, 2, 29))", "59"),
        ("day_of_year(date(2028, 12, 31))", "365"),
    ],
)
def test_a_formula_gives(formula, answer):
    result = worked(formula)
    assert (result.status, as_text(result.values["answer"])) == ("ok", answer)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("lookup('rates', 'premium', '99')", "prints nothing for code 99"),
        ("lookup('rates', 'premium', '44')", "prints nothing for code 44"),
        ("lookup('bands', 'band', 4750)", "prints nothing"),
        ("lookup('twice', 'premium', 'a')", "more than one row"),
        ("amount / 0", "divides by zero"),
        ("amount * blank", "uses a blank"),
        ("blank < 1", "uses a blank"),
        ("text(amount) * 3", "wrong kind"),
        ("text(amount) == amount", "two kinds of value"),
        ("date(2027, 2, 30)", "day is out of range"),
        (" * ".join(["99999999999999999999"] * 4), "out of range"),
        ("no_rate('Ask head office.')", "Ask head office."),
    ],
)
def test_a_fault_is_a_referral_that_says_why(formula, cause):
    result = worked(formula)
    assert (result.status, result.values) == ("refer", {})
    assert cause in messages(result)


@pytest.mark.parametrize(
    ("formula", "cause", "marked"),
    [
        ("amuont * 2", "Did you mean “amount”?", "⟦amuont⟧ * 2"),
        ("lookup('rate', 'premium', code)", "Did you mean “rates”?", "⟦'rate'⟧"),
        ("lookup('rates', 'premum', code)", "Did you mean “premium”?", "⟦'premum'⟧"),
        ("lookup('rates', 'premium')", "keys are: code", "⟦lookup"),
        ("code == 7", "A code goes in quotes", "⟦7⟧"),
        ("code == 07", "put a code in quotes", "⟦"),
        ("code = 7", "A code goes in quotes", "code = ⟦7⟧"),
        ("'é' + amount", "This is text", "⟦'é'⟧"),
        ("2 * amount%", "percent(name)", "⟦"),
        ("amount > 500,000", "A comma makes this several values", "⟦amount > 500,000⟧"),
        ("=ROND(amount)", "Did you mean “round”?", "=⟦ROND⟧"),
        ("IF(amount <> 1, 2)", "IF(condition, a, b)", "⟦IF(amount <> 1, 2)⟧"),
        ("if(amount > 1, 2, 3)", "IF(condition, a, b)", "⟦i⟧"),
        ("amount * 5j", "plain digits", "⟦5j⟧"),
        ("round(amount; 2)", "put commas", "⟦;⟧"),
        ("amount + $5", "without the $", "⟦$⟧"),
        ("amount > 1 AND amount < 5", "lower case", "⟦A⟧"),
        ("code == 'L'Assomption'", "double quotes", "⟦'⟧"),
        ("lookup('bands', 'band', code)", "takes a number", "⟦code⟧"),
        ("rnd(amount)", "Did you mean “round”?", "⟦rnd⟧"),
        ("max(d.aeg for d in drivers)", "Did you mean “age”?", "⟦d.aeg⟧"),
        ("1e9", "plain digits", "⟦1e9⟧"),
    ],
)
def test_a_mistake_is_pointed_at_before_anything_is_priced(formula, cause, marked):
    problem = refusal(formula)
    assert (problem.part, problem.index, problem.field) == ("steps", 0, "formula")
    assert cause in problem.message
    assert marked in problem.excerpt


@pytest.mark.parametrize(
    "formula",
    [
        "__import__('os')",
        "open('rates.csv')",
        "amount.__class__",
        "max(d.__class__ for d in drivers)",
        "code.upper()",
        "drivers[0]",
        "(lambda: 1)()",
        "(x := 1)",
        "f'{amount}'",
        "b'x'",
        "{1: 2}",
        "9 ** 9 ** 9",
        "1 << 99",
        "'a' * 99",
        "max(*drivers)",
        "round",
        "...",
        "1j",
    ],
)
def test_a_formula_cannot_reach_python(formula):
    assert refusal(formula).field == "formula"


@pytest.mark.parametrize(
    ("formula", "limit"),
    [("1 + " * 600 + "1", "2,000 characters"), ("1+" * 300 + "1", "400 parts"), ("-" * 60 + "1", "40 deep")],
)
def test_a_formula_past_a_limit_is_refused(formula, limit):
    assert limit in refusal(formula).message


def test_nested_loops_stop():
    formula = "sum(sum(sum(sum(1 for a in drivers) for b in drivers) for c in drivers) for d in drivers)"
    assert "run too long" in messages(worked(formula, {"drivers": [{"age": 30}] * 500}))


@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        ("round(amount * 0.725)", "$250 × 0.725, rounded"),
        ("amount * (1 + percent(15)) * 1", "$250 × (1 + 15%)"),
        ("amount - (10 - 4)", "$250 − (10 − 4)"),
        ("max(amount - 50, 0)", "$250 − 50"),
        ("max(amount - 300, 0)", "the greater of $250 − 300 and 0"),
        ("amount", ""),
    ],
)
def test_the_worksheet_shows_the_arithmetic(formula, shown):
    assert working(worked(formula).worksheet[0]) == shown


CONSTANTS = ["0", "1", "2.5", "40", "9" * 20, "''", "'07'", "None", "True", "[1, 2]", "[]"]
NAMES = ["code", "amount", "blank", "drivers", "effective_date", "d", "d.age"]
ATOMS = st.sampled_from([*CONSTANTS, *NAMES, "'rates'", "'bands'", "'premium'", "lookup('bands', 'price', 1)"])


def _compound(inner):
    signs = st.sampled_from(["+", "-", "*", "/", "==", "!=", "<", ">=", "in", "and", "or"])
    functions = st.sampled_from([*FUNCTIONS, *TABLE_FUNCTIONS])
    return st.one_of(
        st.builds("({} {} {})".format, inner, signs, inner),
        st.builds("{}({})".format, functions, st.lists(inner, max_size=3).map(", ".join)),
        st.builds("({} if {} else {})".format, inner, inner, inner),
        st.builds("[{} for d in {}]".format, inner, inner),
    )


@settings(max_examples=600, derandomize=True, deadline=None, database=None)
@given(st.one_of(st.recursive(ATOMS, _compound, max_leaves=6), st.text(max_size=30)))
def test_any_formula_gives_a_result_or_a_clear_error(formula):
    try:
        result = worked(formula)
    except PlanError as error:
        assert error.problems[0].message
    else:
        assert (result.status == "ok") == ("answer" in result.values) != bool(messages(result))
        for entry in result.worksheet:
            assert isinstance(entry.shown + working(entry) + (as_text(entry.value) or ""), str)


def test_a_step_that_only_reads_a_cell_shows_it_as_the_table_does():
    formulas = [
        "lookup('rates', 'premium', code)",
        "lookup('rates', 'premium', code) / 100",
        "lookup('bands', 'band', 1)",
    ]
    steps = [{"name": f"step{n}", "formula": formula} for n, formula in enumerate(formulas)]
    assert [step.format for step in plan(INPUTS, steps).vehicle.steps] == ["money", "", ""]


def test_no_word_of_a_formula_is_in_the_python_that_runs():
    text = "sum(zebra.age for zebra in drivers if code != 'yak\")#') + 77 if 0 < amount < 999 else amount"
    formula = plan(INPUTS, [{"name": "answer", "formula": text}]).vehicle.steps[0].formula
    words = set(re.findall(r"[^\s()\[\],:]+", formula.parts[formula.tree]))
    assert {word.rstrip("0123456789") for word in words} == {"v", "item", "scope", "lambda", "if", "else", "for", "in"}
    assert worked(text).values["answer"] == 148


@pytest.mark.parametrize("wrapping", ["AND({})", "false <= ({}) <= true", "any([{} for d in [1]])", "not not ({})"])
def test_a_deeply_nested_formula_grows_in_line_with_its_text(wrapping):
    text = "true"
    for _ in range(39 // (wrapping.count("[") + wrapping.count("not") or 1)):
        text = wrapping.format(text)
    assert worked(text).values["answer"] is True


@pytest.mark.parametrize(("formula", "warnings"), [("5 # 3", 1), ("5 if code == '#3' else 6", 0)])
def test_text_that_a_number_sign_cuts_off_draws_a_warning(formula, warnings):
    assert len(plan(INPUTS, [{"name": "answer", "formula": formula}]).warnings) == warnings
