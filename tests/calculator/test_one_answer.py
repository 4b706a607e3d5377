"""The same facts give the same answer through the form, the API, a file and a policy of one."""

import csv
import io

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from calculator.quotes.quoter import Quoter
from calculator.risk_files import read_risks
from calculator.risk_files.pricing import quote_row
from manual.editions import visible_manual


def one_of(*answers):
    return st.sampled_from(answers)


INTACT = {
    "use": one_of("electrician", "Electricians", "bakery", "maid service", "Taxis", "Garbage Trucks", "welder", ""),
    "rating_class": one_of("", "", "", "36", "61"),
    "vehicle": one_of("Ford F-150 Lariat SuperCrew 4x4", "ford f150", "Ram 1500", "Hyundai Ioniq 5", "chevy tahoe", ""),
    "model_year": one_of("2022", "2010", "2027", ""),
    "list_price": one_of("44000", "$68,000", "160000", ""),
    "gross_weight": one_of("", "", "6900", "19,500 lb"),
    "driving_record": one_of("6", "3", "0", ""),
    "licensed_since": one_of("", "2010-05-01", "2024-07-01"),
    "accidents": one_of("", "", "1", "2"),
    "liability_limit": one_of("1000000", "300000"),
    "collision_deductible": one_of("", "500", "1000"),
    "comprehensive_deductible": one_of("", "250"),
    "term_months": one_of("", "6", "9"),
}
TAXI = {
    "driving_record": one_of("3", "0", ""),
    "owned_since": one_of("", "2024-01-15"),
    "seats": one_of("4", "9"),
    "road_hazard_limit": one_of("200000", "1000000", "2000000"),
    "passenger_bi_limit": one_of("200000", "1000000"),
    "passenger_pd_limit": one_of("5000", "50000"),
    "outside_percent": one_of("", "4", "30"),
}
ECHELON = {
    "age": one_of("19", "40"),
    "sex": one_of("male", "Female"),
    "licensed_since": one_of("2024-07-01", "2010-05-01"),
    "prior_insurance": one_of("yes", ""),
    "incidents.1.kind": one_of("at_fault", "minor", "major"),
    "incidents.1.date": one_of("2025-01-10", "2019-01-10"),
    "liability_base": one_of("1000", "90", ""),
}
PLANS = [
    ("intact-north", "commercial", INTACT),
    ("intact-north", "interurban", INTACT),
    ("fa-nl-taxi", "taxi", TAXI),
    ("echelon-qc", "private-passenger", ECHELON),
]


@pytest.mark.parametrize("manual, plan, questions", PLANS, ids=[plan for _, plan, _ in PLANS])
@settings(max_examples=30, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(data=st.data())
def test_every_way_in_agrees(client, db, manual, plan, questions, data):
    drawn = data.draw(st.fixed_dictionaries(questions))
    risk = {"effective_date": "2026-06-01"} | {name: answer for name, answer in drawn.items() if answer}
    api, quoter = f"/api/v1/manuals/{manual}/plans/{plan}", Quoter(visible_manual(manual, drafts=False), plan)
    csv.writer(file := io.StringIO()).writerows([risk.keys(), risk.values()])
    (row,) = read_risks(file.getvalue().encode(), [quoter.plan])
    form = client.get(f"/manuals/{manual}/calculators/{plan}/", risk, headers={"HX-Request": "true"})
    answers = [
        form.context["quote"].as_json(),
        client.post(f"{api}/quote", risk, "application/json").json(),
        quote_row(quoter, row).as_json(),
        client.post(f"{api}/policy", {"vehicles": [risk]}, "application/json").json(),
    ]
    assert len({(answer["status"], answer["total"]) for answer in answers}) == 1
