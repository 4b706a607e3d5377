import pytest

from tests.manual.importing.reading import aside, letters_lost, read, shown, table, types

RATES = [["Class", "Factor", "Premium"], ["07", "0.890", "1227"], ["7A", "1.000", "80.50"]]


def tabs(text):
    return "RATES\n\n" + text.replace(";", "\t")


@pytest.mark.parametrize(
    "printed",
    [
        "Class\tFactor\tPremium\n07\t0.890\t$1,227\n7A\t1.000\t$80.50",
        "| Class | Factor | Premium |\n|---|---|---|\n| 07 | 0.890 | $1,227 |\n| 7A | 1.000 | \\$80.50 |",
        "Class   Factor   Premium\n-----   ------   -------\n07       0.890    $1,227\n7A       1.000    $80.50",
        "Class\t\tFactor\tPremium\t\n07\t\t0,890\t1 227 $\t\n7A\t\t1,000\t80,50 $\t",
        "<table><tr><th>Class</th><th>Factor</th><th>Premium</th></tr>\n<tr><td>07</td><td>0.890</td><td>$1,227</td>"
        "</tr><tr><td>7A</td><td>1.000</td><td><b>$80.50</b></td></tr></table>",
    ],
)
@pytest.mark.parametrize("name", ["manual.txt", "manual.md"])
def test_a_table_is_typed_and_embedded_where_it_stood(printed, name):
    preview = read(f"RATES\n\nBefore it.\n\n{printed}\n\nAfter it.", name)
    assert table(preview) == RATES
    assert types(preview) == ["code*", "decimal", "money"]
    assert preview.parts.sections["rates"].body == "Before it.\n\n{{table:rates}}\n\nAfter it."
    assert not preview.tables[0].flags


@pytest.mark.parametrize(
    ("label", "cells", "kind", "stored"),
    [
        ("Share", ["5%", "12.50%"], "percent", ["5", "12.50"]),
        ("%", [".003", ".120"], "decimal", ["0.003", "0.120"]),
        ("Factor on premium", ["0.95", "2.10"], "decimal", ["0.95", "2.10"]),
        ("Factor", ["--", "1.005"], "decimal", ["", "1.005"]),
        ("Count", ["1,005", "12"], "decimal", ["1005", "12"]),
        ("Factor", ["N/A", "1.10"], "text", ["N/A", "1.10"]),
        ("Fee", ["25¹", "30"], "text", ["25¹", "30"]),
        ("Fee", ["5%", "$30"], "text", ["5%", "$30"]),
        ("Share", ["5%", "30"], "text", ["5%", "30"]),
        ("Form", ["1E5", "2E3"], "text", ["1E5", "2E3"]),
        ("Depot", ["001", "10"], "code", ["001", "10"]),
        ("Built", ["2010-2015", "2016-2020"], "text", ["2010-2015", "2016-2020"]),
    ],
)
def test_a_cell_reads_as_it_was_printed(label, cells, kind, stored):
    preview = read(tabs(f"Boat;{label}\nTug;{cells[0]}\nScow;{cells[1]}"))
    assert (types(preview)[1], [row[1] for row in table(preview)[1:]]) == (kind, stored)


@pytest.mark.parametrize(
    ("printed", "labels"),
    [
        ("Boat;$500;$1,000\nTug;41;37\nScow;22;19", ["Boat", "$500", "$1,000"]),
        ("Boat;2025;2024\nTug;41;37\nScow;22;19", ["Boat", "2025", "2024"]),
        (
            "Boat;Hull;;Cargo;\n;250;500;250;500\nTug;41;37;9;8",
            ["Boat", "Hull 250", "Hull 500", "Cargo 250", "Cargo 500"],
        ),
        ("Boat;Hull;Cargo\nTug;N/A;Refer\nScow;22;19\nRaft;7;9", ["Boat", "Hull", "Cargo"]),
        ("Tug;41;37\nScow;22;19", ["Column 1", "Column 2", "Column 3"]),
    ],
)
def test_heading_rows_are_told_from_figures(printed, labels):
    preview = read(tabs(printed))
    assert table(preview)[0] == labels
    assert table(preview)[1][0] == "Tug"


@pytest.mark.parametrize("heads", ["Boat;Fee\n", ""])
def test_a_table_that_runs_over_pages_is_one_table(heads):
    note = "* Tax is extra."
    pages = [f"{heads if n else 'Boat;Fee' + chr(10)}Tug {n};{n}1\nScow {n};{n}2\n\n{note}" for n in range(4)]
    text = tabs("\n\nHARBOUR MANUAL\n\n".join(pages))
    preview = read(text)
    assert [len(each.grid.rows) for each in preview.tables] == [8]
    assert shown(preview, "rates") == note
    assert aside(preview).count("HARBOUR MANUAL") == 3
    assert not letters_lost(text, preview)


def test_tables_for_the_same_rows_are_never_joined():
    covers = "".join(f"{cover}\n\nBoat;Fee\nTug;41\nScow;22\n\n" for cover in ("HULL", "CARGO"))
    preview = read(tabs("".join(f"Zone {n}\n\n{covers}" for n in (1, 2, 3))))
    assert [each.grid.title[:4] for each in preview.tables] == ["HULL", "CARG"] * 3
    assert aside(preview) == []


def test_a_table_printed_side_by_side_is_unfolded():
    preview = read(tabs("Days;Kept;Days;Kept\n1-3;8%;8-9;12%\n4-7;9%;;"))
    assert table(preview) == [["Days", "Kept"], ["1-3", "8"], ["4-7", "9"], ["8-9", "12"]]
    assert types(preview) == ["range*", "percent"]


@pytest.mark.parametrize(
    ("printed", "flag"),
    [
        ("Boat;Hull;Cargo\nTug;41;37\nScow;22\nRaft;1;2;3", "ragged: it has 3 columns, but rows 2, 3"),
        ("| Boat | Hull |\n|--|--|\n| Tug | 41 | 37 |\n| Scow | 22 |", "ragged: it has 2 columns, but row 1"),
        ("Boat;Hull;\nTug;41;37\nScow;22;", "under no heading in column 3"),
        ("Boat;Hull\nTug;41 37\nScow;22", "several figures in row 1"),
        ("Days;Kept\n1-3;8\n3-7;9", "overlaps"),
    ],
)
@pytest.mark.parametrize("name", ["manual.txt", "manual.md"])
def test_a_damaged_table_is_flagged_and_loses_nothing(printed, flag, name):
    preview = read(tabs(printed), name)
    assert flag in " ".join(preview.tables[0].flags)
    assert not letters_lost(tabs(printed), preview)


def test_keys_are_the_first_columns_that_tell_rows_apart():
    assert types(read(tabs("Boat;Use;Fee\nTug;Sea;4\nTug;Lake;3"))) == ["text*", "text*", "money"]
    assert types(read(tabs("Boat;Fee\nTug;4\nTUG;3"))) == ["text", "money"]


def test_lists_set_with_tabs_are_not_tables():
    preview = read(tabs("1.;Stow the oars.\n2.;Furl the sails.\n\n➤ Racing;➤ Towing\n➤ Diving;"))
    assert not preview.tables
    assert shown(preview, "rates") == "Stow the oars. Furl the sails. Racing Diving Towing"
