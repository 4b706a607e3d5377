import pytest

from manual.checks import check_edition
from manual.checks.commas import split_number
from tests.drafting import content_now, edit, set_cells


def warnings(draft):
    return [fault.message for fault in check_edition(content_now(draft)) if not fault.is_error]


def add_rule(draft, when):
    edit(draft.plans, "truck", rules=lambda rules: [*rules, {"when": when, "outcome": "notice", "message": "M"}])


@pytest.mark.parametrize(
    "formula", ["round(x,2)", "IF(x>5,100,200)", "max(a1,2)", "max(1, 200)", "use == '1,000 kg'", "use == “1,5”"]
)
def test_a_comma_that_can_mean_only_one_thing(formula):
    assert split_number(formula) is None


def test_a_number_with_a_comma_that_came_from_a_folder(draft):
    add_rule(draft, "limit > max(1,000,000)")
    edit(draft.tables, "surcharges", columns=lambda columns: [*columns[:2], columns[2] | {"formula": "max(0,5)"}])
    in_table, in_plan = (warning for warning in warnings(draft) if "could be one number" in warning)
    assert in_table.startswith("Factor: “0,5” could be") and in_plan.endswith("limit > max(⟦1,000,000⟧)")


@pytest.mark.parametrize("when", ["use == 'Grain truck'", "use not in ('Café van', “Grain truck”)"])
def test_a_reworded_choice_that_a_condition_still_names(draft, when):
    add_rule(draft, when)
    assert warnings(draft) == []
    set_cells(draft, "classes", {"use": "Grain truck"}, use="Grain trucks")
    assert warnings(draft) == [
        "Rule 5, when: “use” is never “Grain truck”, which is not one of its choices. Did you mean “Grain trucks”?"
    ]


def test_rows_marked_to_refer_that_no_rule_reads(draft):
    edit(draft.plans, "truck", rules=lambda rules: rules[2:])
    [warning] = warnings(draft)
    assert warning.endswith("lookup_or_blank('classes', 'status', use) == 'refer'")


def test_a_spreadsheets_sign_matches_a_choice_in_any_case(draft):
    add_rule(draft, "use = 'GRAIN TRUCK'")
    assert warnings(draft) == []


def test_a_percent_input_that_is_used_as_a_fraction(draft):
    edit(draft.plans, "truck", inputs=lambda rows: [*rows, {"name": "load", "label": "Load", "type": "percent"}])
    add_rule(draft, "given(load) and limit * (1 + percent(load)) > 5")
    assert warnings(draft) == []
    add_rule(draft, "given(load) and limit * (1 + load) > 5")
    [warning] = warnings(draft)
    assert "Put it in percent()" in warning and "⟦1 + load⟧" in warning
