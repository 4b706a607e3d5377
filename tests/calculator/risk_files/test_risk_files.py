import csv
import io
import json
import sys

import pytest
from django.core.management import CommandError, call_command
from openpyxl import load_workbook

from calculator.plans.compiled import plan_of, working_plans
from calculator.risk_files import read_risks
from calculator.risk_files.column_meanings import OWN
from calculator.risk_files.columns import input_columns
from calculator.risk_files.template import TEMPLATE_ITEMS, write_template
from manual.content import content_of
from manual.editions import visible_manuals

GRAIN = '{"use": "Grain truck", "limit": 1000000}'


@pytest.fixture
def run(sample, tmp_path):
    """Runs `ratebook quote` on a file, and gives its status, output and errors."""

    def ran(name, data, *options):
        path, out, err = tmp_path / name, io.StringIO(), io.StringIO()
        if data is not None:
            path.write_bytes(data if isinstance(data, bytes) else data.encode())
        try:
            status = call_command("quote", "prairie-farm", "truck", path, *options, stdout=out, stderr=err) or 0
        except SystemExit as stop:
            status = stop.code
        return status, out.getvalue(), err.getvalue()

    return ran


@pytest.fixture
def results(run):
    return lambda name, data, *options: list(map(json.loads, run(name, data, "--json", *options)[1].splitlines()))


def totals(results):
    return [result["total"] for result in results]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.json", f"[\r\n{GRAIN} ,\r\n{GRAIN}\r\n]\r\n"),
        ("a.json", f"{GRAIN}\n{GRAIN}\n"),
        ("a.JSONL", f"\r{GRAIN}\r\r{GRAIN}"),
        ("a.txt", f"{GRAIN}\r\n{GRAIN}\r\n"),
        ("a.csv", 'use,limit\nGrain truck,1000000\ngrain truck,"$1,000,000"\n'),
        ("a.csv", "Flotte d'été\r\n\r\nUSE;Liability limit\r\nGrain truck;1 000 000 $\r\n;\r\nGrain truck;1000000,00"),
    ],
)
def test_every_kind_of_file_gives_the_same_results(results, name, text, encoding):
    assert totals(results(name, text.encode(encoding))) == ["206", "206"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.jsonl", f"{{oops\n{GRAIN}"),
        ("a.jsonl", f"[1]\n{GRAIN}"),
        ("a.json", f"[7, {GRAIN}]"),
        ("a.json", f'[{{"limit": 1, "limit": 2}}, {GRAIN}]'),
        ("a.json", f'[{{"\\ud800\\u001b": 1}}, {GRAIN}]'),
        ("a.csv", "use,limit\nGrain truck,1,000,000\nGrain truck,1000000"),
        ("a.csv", "use,limit,effective_date\nGrain truck,1000000,03/04/2027\nGrain truck,1000000,"),
    ],
)
def test_a_bad_risk_does_not_stop_the_rest(run, results, name, text):
    assert [result["status"] for result in results(name, text)] == ["invalid", "ok"]
    status, table, _ = run(name, text)
    assert status == 1
    assert all(line.isprintable() for line in table.splitlines())


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.json", '[{"use": 1},\n', "not valid JSON"),
        ("a.json", "[]", "holds no risks"),
        ("a.jsonl", "\n", "holds no risks"),
        ("a.csv", "use,limit\n", "holds no risks"),
        ("a.csv", "%PDF-1.7", "This is a PDF"),
        ("gone.csv", None, "No such file"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(run, name, text, words):
    with pytest.raises(CommandError, match=words):
        run(name, text)


def test_a_misspelt_column_is_never_priced_as_absent(run, results):
    text = "use,limit,acidents\nGrain truck,1000000,2\nGrain truck,1000000,\n"
    first, second = results("a.csv", text)
    assert (first["status"], first["total"], first["values"], second["total"]) == ("invalid", None, {}, "206")
    assert "“acidents” is not an input. Did you mean “accidents”" in first["findings"][0]["message"]
    status, _, errors = run("a.csv", "use,limit,acidents\nGrain truck,1000000,\n")
    assert (status, "acidents" in errors) == (1, True)


def test_a_code_that_an_export_gave_a_point_is_still_that_code(content, quote):
    plan = plan_of(content("intact-north"), "commercial")
    (row,) = read_risks(b"rating_class,driving_record,liability_limit\n36.0,6.0,1000000.0", [plan])
    result = quote("intact-north", "commercial", row.risk)
    assert (result["status"], result["values"]["rating_class"]) == ("ok", "36")


def test_own_columns_pass_through_with_a_notice(run):
    status, out, errors = run("a.csv", "Unit,use,limit,\nT-07,Grain truck,1000000,spare\n", "--json")
    assert (status, json.loads(out)["own_columns"]) == (0, {"Unit": "T-07", "Column D": "spare"})
    assert "“Unit”" in errors
    assert "Column D has no heading" in errors


def test_the_table_explains_each_row_and_what_the_sum_leaves_out(run):
    _, table, _ = run("a.csv", "Unit,use,limit,accidents\nT1,Grain truck,1000000,\nT2,Grain truck,7,\n")
    lines = [" ".join(line.split()) for line in table.splitlines()]
    assert lines[0] == "Row Unit Edition Status Premium Worked out"
    assert lines[1].startswith("2 T1 2025 ok $206 Class")
    assert lines[3].startswith("invalid: Liability limit: “7” is not offered.")
    assert lines[-1].startswith("2 rows: 1 priced, 1 to fix. The one row with a total comes to $206.")


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_results_file_reads_back_with_the_same_results(run, results, tmp_path, kind):
    text = "Unit,use,limit,acidents\n=1+1,Grain truck,1000000,\nT2,Grain truck,1000000,1\nT3,Grain truck,1000000,,9\n"
    run("a.csv", text, "--output", tmp_path / f"once.{kind}")
    run(f"once.{kind}", None, "--output", tmp_path / f"twice.{kind}")
    for name in ("once", "twice"):
        again = results(f"{name}.{kind}", None)
        assert totals(again) == ["206", None, None]
        assert again[0]["own_columns"] == {"Unit": "=1+1", "Column E": ""}


def test_a_corrected_results_file_is_priced_afresh(run, results, tmp_path):
    run("a.csv", "Unit,use,limit\n=A1,Grain truck,7\n", "--output", tmp_path / "out.xlsx")
    book = load_workbook(tmp_path / "out.xlsx")
    cells = {title.value: cell for title, cell in zip(*book["Results"].rows, strict=True)}
    assert (cells["Unit"].data_type, cells["Result: status"].value) == ("s", "invalid")
    cells["limit"].value = 1000000
    book.save(tmp_path / "out.xlsx")
    assert run("out.xlsx", None, "--output", tmp_path / "out.csv")[0] == 0
    (row,) = csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text("utf-8-sig")))
    assert (row["Result: status"], row["Result: total"], row["Result: Liability"]) == ("ok", "206", "206")


def test_the_output_never_overwrites_the_risks(run, tmp_path):
    with pytest.raises(CommandError, match="overwrite"):
        run("a.csv", "use,limit\nGrain truck,7\n", "--output", tmp_path / "a.csv")


def test_a_list_is_numbered_columns(run, results, with_drivers, tmp_path):
    text = "use,limit,Driver 1: Age,drivers.7.age\nGrain truck,1000000,30,40\n"
    assert totals(results("a.csv", text, "--edition", "next")) == ["276"]
    assert totals(results("a.csv", text.replace("7.age", "7.aeg"), "--edition", "next")) == [None]
    nested = GRAIN.replace("}", ', "drivers": [{"age": 30}, {"age": 40}]}')
    run("a.json", nested, "--edition", "next", "--output", tmp_path / "out.csv")
    assert totals(results("out.csv", None, "--edition", "next")) == ["276"]


def test_the_files_other_figures_settle_a_decimal_comma(results, with_drivers):
    head = "use;limit;rate\nGrain truck;1000000;1,305\n"
    assert results("a.csv", head, "--edition", "next")[0]["status"] == "invalid"
    settled = results("a.csv", head + "Grain truck;1.000.000;0,52\n", "--edition", "next")
    assert [result["values"]["rate"] for result in settled] == ["1.305", "0.52"]


def test_every_bundled_plans_template_reads_back_as_its_inputs(db):
    for visible in visible_manuals(drafts=False):
        for plan in working_plans(content_of(visible.default())).values():
            write_template(out := io.BytesIO(), "csv", plan)
            columns = list(input_columns([plan], TEMPLATE_ITEMS))
            risks = read_risks(out.getvalue() + b"x," * len(columns) + b"x", [plan])
            (row,) = risks
            assert [meaning.name for meaning in risks.meanings] == [OWN, *columns]
            assert (row.name, row.faults, risks.misspelt) == ("x", [], {})
            assert list(row.risk) == [name for name in columns if name != "vin"]


def test_a_workbook_template_has_choices_and_help_and_can_be_filled_in(run, with_drivers, tmp_path):
    with_drivers.refresh_from_db()
    write_template(out := io.BytesIO(), "xlsx", plan_of(content_of(with_drivers), "truck"))
    book = load_workbook(out)
    assert "Grain truck" in [cell.value for cell in book["Choices"][1]]
    assert ("Accidents", None, "A whole number", "0", None) in book["Help"].values
    assert [cell.value for cell in book["Risks"][1]][4:6] == ["Driver 1: Age", "Driver 2: Age"]
    book["Risks"].append(["T1", "Grain truck", 1000000, None, 25])
    book.save(tmp_path / "filled.xlsx")
    status, table, errors = run("filled.xlsx", None, "--edition", "next")
    assert (status, "$231" in table, "Help" in errors) == (0, True, False)


def test_a_closed_pipe_does_not_cost_the_results_file(sample, tmp_path):
    class Closed(io.StringIO):
        def write(self, text):
            raise BrokenPipeError

    (tmp_path / "a.json").write_text(GRAIN)
    call_command("quote", "prairie-farm", "truck", tmp_path / "a.json", output=tmp_path / "out.csv", stdout=Closed())
    assert "ok,206" in (tmp_path / "out.csv").read_text()


def test_a_row_of_totals_is_not_a_risk(run):
    rows = ["Client,use,limit", "Total Farms,Grain truck,1000000", ",Subtotal,1000000", "TOTAL:,,1000000"]
    status, out, err = run("a.csv", "\n".join(rows), "--json")
    assert (status, [json.loads(line)["status"] for line in out.splitlines()]) == (0, ["ok"])
    assert "Rows of totals were not priced: 3, 4." in err


def test_a_file_with_only_a_row_of_totals_holds_no_risks(run):
    with pytest.raises(CommandError, match="holds no risks"):
        run("a.csv", "Client,use,limit\nTotal,,1000000")


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux uses a second core.")
@pytest.mark.parametrize("options", [(), ("--json",)])
def test_a_file_shared_between_two_cores_gives_the_same_results_in_order(run, tmp_path, monkeypatch, options):
    limits = ["200000", "1000000", "none"]
    rows = "Unit,use,limit\n" + "".join(f"T{n},Grain truck,{limits[n % 3]}\n" for n in range(1000))
    alone = run("fleet.csv", rows, *options, "--output", tmp_path / "alone.csv")
    monkeypatch.setattr("calculator.management.commands.quote.SHARED_FROM_ROWS", 1)
    monkeypatch.setattr("calculator.management.commands.quote.has_second_core", lambda: True)
    assert run("fleet.csv", rows, *options, "--output", tmp_path / "shared.csv") == alone
    assert (tmp_path / "shared.csv").read_text() == (tmp_path / "alone.csv").read_text()
    assert alone[0] == 1 and "T999" in alone[1]


@pytest.mark.parametrize(
    ("columns", "status", "group"),
    [([], "refer", "17"), (["Description=vehicle"], "ok", "22"), (["Description=own"], "ok", "17")],
)
def test_a_column_that_seems_to_hold_the_vehicle_is_not_passed_over(db, tmp_path, columns, status, group):
    path, out, err = tmp_path / "fleet.csv", io.StringIO(), io.StringIO()
    path.write_text(
        "Description,model_year,list_price,rating_class,driving_record,liability_limit,collision_deductible\n"
        "Ford F-150 Lariat SuperCrew 4x4,2022,65000,36,6,1000000,500\n"
    )
    call_command("quote", "intact-north", "commercial", path, "--json", column=columns, stdout=out, stderr=err)
    result = json.loads(out.getvalue())
    assert (result["status"], result["values"]["rate_group"]) == (status, group)
    assert ('--column "Description=vehicle"' in err.getvalue()) == (not columns)
