"""A client's own vehicle list, on the page and with the command."""

import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from tests.calculator.steps import total, words

FLEET = "/manuals/intact-north/calculators/commercial/fleet/"
SCHEDULE = """Vehicles of Northern Lights Electric

Unit,Year,Make,Model,GVW (lb),Cost New,Use
T-1,2022,Ford,F-150 Lariat SuperCrew 4x4,7050,68000,Electricians
T-2,2021,Chevy,Tahoe LS 2WD,7400,56000,Electricians
T-3,2020,Ram,1500 Tradesman,6900,44000,Electricians
T-4,2019,Hino,195,19500,72000,Electricians
"""
COVERS = {
    "effective_date": "2026-06-01",
    "driving_record": "5",
    "liability_limit": "1000000",
    "collision_deductible": "1000",
    "comprehensive_deductible": "500",
}
VIN = "1FTFW1E5XNFA00000"

pytestmark = pytest.mark.django_db


@pytest.fixture
def priced(tmp_path):
    def run(text, *flags):
        (path := tmp_path / "schedule.csv").write_text(text, encoding="utf-8")
        answers = [f"--set={name}={answer}" for name, answer in COVERS.items()]
        out = io.StringIO()
        try:
            arguments = ["intact-north", "commercial", path, "--json", *answers, *flags]
            call_command("quote", *arguments, stdout=out, stderr=io.StringIO())
        except SystemExit as stop:
            assert stop.code == 1
        return [json.loads(line) for line in out.getvalue().splitlines()]

    return run


def messages(result):
    return " ".join(finding["message"] for finding in result["findings"])


def test_the_usual_headings_are_read_and_the_common_answers_fill_every_row(priced):
    assert [row["total"] for row in priced(SCHEDULE)] == ["1180", "1075", "835", "1104"]


def test_french_headings_and_kilograms_give_the_same(priced):
    french = (
        "No d'unité;Année;Marque;Modèle;PNBV (kg);Prix neuf;Utilisation\nT-4;2019;Hino;195;8845;72 000 $;Electricians"
    )
    assert [row["total"] for row in priced(french)] == ["1104"]


def test_a_rows_own_answer_wins_over_the_common_one(priced):
    five, six = priced("Use,Year,Cost new,Driving record\nElectricians,2020,44000,\nElectricians,2020,44000,6")
    assert (five["values"]["driving_record"], six["values"]["driving_record"]) == ("5", "6")


def test_a_weight_that_could_go_either_way_is_a_question_until_its_unit_is_given(priced):
    text = "Use,Year,Cost new,GVW\nElectricians,2020,44000,6900\nElectricians,2019,72000,19500"
    either, heavy_in_both = priced(text)
    assert (either["status"], heavy_in_both["total"]) == ("invalid", "1104")
    assert "6,900 kg or 6,900 lb" in messages(either)
    assert priced(text, "--column=gvw=gross_weight:lb")[0]["total"] == "835"


def test_a_column_can_be_named(priced):
    text = "Job,Built,Sticker\nElectricians,2020,44000"
    flags = ["--column=Job=use", "--column=Built=model_year", "--column=Sticker=list_price"]
    assert priced(text, *flags)[0]["total"] == "835"


@pytest.mark.parametrize(
    "flag, cause",
    [
        ("--set=limit", "write NAME=VALUE"),
        ("--set=liability_limt=5", "Did you mean “liability_limit”"),
        ("--column=Yeer=model_year", "no column “Yeer”. Did you mean “Year”"),
        ("--column=Year=model_yeer", "Did you mean “model_year”"),
        ("--column=Year=model_year:lb", "only a weight takes a unit"),
        ("--column=Unit=use", "“Unit” and “Use” cannot both be"),
    ],
)
def test_a_flag_that_cannot_be_followed_says_why(priced, flag, cause):
    with pytest.raises(CommandError, match=cause):
        priced(SCHEDULE, flag, "--column=Use=use")


def test_figures_in_thousands_are_not_taken_for_dollars(priced):
    assert priced("Use,Year,Cost new ($000)\nElectricians,2020,44")[0]["status"] == "invalid"


def test_a_column_of_dangerous_goods_refers_the_rows_that_have_them(priced):
    text = "Use,Year,Cost new,Dangerous goods\nElectricians,2020,44000,No\nElectricians,2020,44000,Propane"
    assert [row["status"] for row in priced(text)] == ["ok", "refer"]
    assert priced(text, "--policy")[0]["status"] == "refer"
    assert [row["status"] for row in priced(text, "--column=Dangerous goods=own")] == ["ok", "ok"]


def test_a_vin_fills_in_what_its_row_leaves_out_and_passes_through(priced):
    pytest.importorskip("ultravin")
    read, unreadable = priced(f"Use,VIN,Cost new\nElectricians,{VIN},44000\nElectricians,A1234,44000")
    assert (read["filled"]["model_year"], read["own_columns"]) == ("2022", {"VIN": VIN})
    assert "Not used for pricing" not in messages(read)
    assert [finding["kind"] for finding in unreadable["findings"] if finding["input"] == "vin"] == ["notice"]


def upload(client, text):
    return client.post(FLEET, {"file": SimpleUploadedFile("schedule.csv", text.encode())}, follow=True)


def answer(client, page, **changes):
    """Sends the review as it stands, with the covers and these changes, each by its field's label."""
    form = page.context["form"]
    sent = {field.name: field.value() or "" for field in form} | {"revision": page.context["run"].revision}
    sent |= {f"answer_{name}": value for name, value in COVERS.items()}
    for label, value in changes.items():
        sent[next(field.name for field in form if label in field.label)] = value
    return client.post(f"{page.context['run'].get_absolute_url()}review/", sent, follow=True)


def test_a_schedule_is_checked_on_one_screen_and_priced(client):
    review = upload(client, SCHEDULE)
    assert [(row.title, row.field.value()) for row in review.context["form"].column_rows] == [
        ("Unit", "(own)"),
        ("Year", "model_year"),
        ("Make", "vehicle"),
        ("Model", "vehicle"),
        ("GVW (lb)", "gross_weight:lb"),
        ("Cost New", "list_price"),
        ("Use", "use"),
    ]
    assert {"Driving record", "Liability limit"} <= {field.label for field in review.context["form"].main_answers}
    results = answer(client, review)
    assert total(results) == "$4,194"
    again = client.get(f"{results.request['PATH_INFO']}results.csv").text
    assert total(upload(client, again)) == "$4,194"


def test_a_doubtful_value_is_settled_once_for_all_its_rows(client):
    row = "2022 Ford F-150,68000,sparky\n"
    review = upload(client, f"Year Make Model,Cost new,Use\n{row}{row}")
    assert [(field.label, rows) for field, rows in review.context["form"].questions] == [
        ("Type of use: “sparky”", [2, 3]),
        ("Make and model: “2022 Ford F-150”", [2, 3]),
    ]
    settled = {"“sparky”": "Electricians", "“2022 Ford F-150”": "FORD F150 LARIAT SUPERCREW 4WD"}
    assert total(answer(client, review, **settled)) == "$2,360"


def test_an_unknown_column_must_be_looked_at_and_is_remembered(client, admin_client):
    text = "Use,Year,Cost new,Refrigerated\nElectricians,2020,44000,Yes"
    refused = answer(client, upload(client, text))
    assert (refused.status_code, "Say what this column means." in words(refused)) == (422, True)
    assert refused.context["form"]["answer_liability_limit"].value() == "1000000"
    assert "1 row: 1" in words(answer(client, refused, Refrigerated="customized"))
    assert upload(client, text).context["form"]["column_3"].value() == "customized"
    assert upload(admin_client, text).context["form"]["column_3"].value() == ""


def test_the_unit_of_a_weight_is_asked_once(client):
    review = upload(client, "Use,Year,Cost new,GVW\nElectricians,2020,44000,6900")
    assert "Its weights have no unit" in words(review)
    assert answer(client, review).status_code == 422
    assert "Priced $835" in words(answer(client, review, GVW="gross_weight:lb"))


def test_a_new_choice_of_column_can_raise_a_question(client):
    review = upload(client, "Line of work,Year,Cost new\nsparky,2020,44000")
    again = answer(client, review, **{"Line of work": "use"})
    assert "Those choices raise the questions below." in words(again)
    assert "Priced $835" in words(answer(client, again, **{"“sparky”": "Electricians"}))


def test_a_wrong_answer_is_refused_beside_its_field_and_an_old_form_changes_nothing(client):
    review = upload(client, SCHEDULE)
    assert "is not a" in " ".join(
        answer(client, review, **{"Years licensed": "lots"}).context["form"].errors["answer_years_licensed"]
    )
    assert total(answer(client, review)) == "$4,194"
    assert total(answer(client, review, **{"Driving record": "0"})) == "$4,194"


@pytest.mark.parametrize(
    "vehicle, asked",
    [
        ("Big Tex utility trailer", "trailer"),
        ("Remorque fermée", "trailer"),
        ("Ford F550 XL", "gross_weight"),
        ("Kenworth T880", "gross_weight"),
        ("Ram 1500 with trailer tow", None),
    ],
)
def test_a_trailer_or_a_big_truck_is_not_priced_as_a_pickup(priced, vehicle, asked):
    (row,) = priced(f"Use,Year,Cost new,Make/Model\nElectricians,2020,44000,{vehicle}")
    assert [f["input"] for f in row["findings"] if f["kind"] != "notice"] == ([asked] if asked else [])
    assert row["total"] == (None if asked else "835")


def test_a_trailers_vin_asks_for_its_kind(priced):
    pytest.importorskip("ultravin")
    (row,) = priced("Use,Cost new,VIN\nElectricians,44000,1UYVS253XL2000001")
    assert (row["total"], "Choose the kind of trailer" in messages(row)) == (None, True)


def test_the_kind_of_trailer_is_asked_for_the_trailers_alone(client):
    rows = "Electricians,2020,44000,Ram 1500\nElectricians,2020,6500,Utility trailer"
    review = upload(client, f"Use,Year,Cost new,Model\n{rows}")
    assert [(field.label, rows) for field, rows in review.context["form"].questions] == [
        ("Kind of trailer, for “Electricians · Utility trailer”", [3])
    ]
    results = words(answer(client, review, **{"Utility trailer”": "non_semi"}))
    assert ("2 rows: 2 priced" in results, "Priced $835" in results) == (True, True)


def test_a_settled_use_can_raise_the_question_of_a_weights_unit(client):
    review = upload(client, "Use,Year,Cost new,GVW\nsparky,2020,44000,6900")
    again = answer(client, review, **{"“sparky”": "Electricians"})
    assert "Its weights have no unit" in words(again)
    assert "Priced $835" in words(answer(client, again, GVW="gross_weight:lb"))


def test_cells_that_cannot_be_read_are_mended_on_the_screen(client):
    review = upload(client, "Use,Year,Cost new,All Perils deductible\nElectricians,'20,44k,none")
    mended = {"20”": "2020", "“44k”": "44000", "“none”": "(blank)"}
    assert "Priced $835" in words(answer(client, review, **mended))


def test_a_doubtful_answer_for_every_row_can_be_settled(client):
    again = answer(client, upload(client, "Use,Year\nElectricians,2022"), **{"Make and model": "Ford F-150"})
    assert "Priced $1,180" in words(answer(client, again, **{"“Ford F-150”": "FORD F150 LARIAT SUPERCREW 4WD"}))


@pytest.mark.parametrize("heading", ["Description", "Truck", "Véhicule"])
def test_a_column_of_makes_and_models_is_not_passed_over(client, heading):
    review = upload(client, f"Use,Year,Cost new,{heading}\nElectricians,2022,44000,F-150 Lariat SuperCrew 4x4")
    assert "Priced $1,180" in words(answer(client, review))


def test_a_note_that_names_a_hazard_is_pointed_out(client):
    review = upload(client, "Use,Year,Cost new,Notes\nElectricians,2020,44000,Has a crane")
    assert "It mentions “crane”, which could change the price." in words(review)
