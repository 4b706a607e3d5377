"""Sheets are drawn as text: | parts the cells, * makes a row bold, and < merges a cell with the one before."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cells.sheets.reading import sources_of
from cells.sheets.tables.finding import find_tables
from tests.cells.sheets.workbook_files import STRUCK, amended, book_of, drawn, footnoted, saved


def found(book):
    return find_tables(sources_of(saved(book))[0])


def stored(table):
    labels, rows = (table.matrix.labels, table.matrix.rows) if table.matrix else (table.labels, table.rows)
    return "; ".join([table.title, *("|".join(row) for row in (labels, *rows))])


SHEETS = {
    "title and settings": (
        "*Class factors\nEffective:|2027-01-01\nState|NE\nClass|Name|Factor\n07|Farm|1.5\n08|Mill|1.2\n\nNote: net",
        ["Class factors; Class|Name|Factor; 07|Farm|1.5; 08|Mill|1.2"],
    ),
    "settings apart": (
        "table_id|cf\ndisplay_name|Class factor\npage|7\n\nlevel|factor\nc1|1\nc2|0.9",
        ["Class factor; level|factor; c1|1; c2|0.9"],
    ),
    "a date above two columns": (
        "Effective|2027-01-01\nClass|Factor\nA|1.5\nB|1.2",
        ["; Class|Factor; A|1.5; B|1.2"],
    ),
    "away from the corner": ("\n|Fees\n\n||Kind|Fee\n||New|25\n||Late|40", ["Fees; Kind|Fee; New|25; Late|40"]),
    "stacked": (
        "Ages\nAge|Factor\n16-20|2.1\n21+|1\n\n\nLimits\nLimit|Factor\n100000|1\n200000|1.2",
        ["Ages; Age|Factor; 16-20|2.1; 21+|1", "Limits; Limit|Factor; 100000|1; 200000|1.2"],
    ),
    "stacked with no gap": (
        "Urban\nClass|Rate\nA|110\nB|120\nRural\nClass|Rate\nA|90\nB|95",
        ["Urban; Class|Rate; A|110; B|120", "Rural; Class|Rate; A|90; B|95"],
    ),
    "side by side": (
        "Ages|||Deductibles\nAge|Factor||Deductible|Factor\n16|2.1||250|1.1\n17|1.9||500|1",
        ["Ages; Age|Factor; 16|2.1; 17|1.9", "Deductibles; Deductible|Factor; 250|1.1; 500|1"],
    ),
    "side by side, of two heights": (
        "Use|Factor||Zone|Rate\nFarm|0.8||N|210\nWork|1.2||S|190\n|||E|175",
        ["; Use|Factor; Farm|0.8; Work|1.2", "; Zone|Rate; N|210; S|190; E|175"],
    ),
    "one table in blocks": (
        "ZIP|Zone||ZIP|Zone\n68001|1||68010|2\n68002|1||68017|3",
        ["; ZIP|Zone; 68001|1; 68002|1; 68010|2; 68017|3"],
    ),
    "spacers": (
        "Class||Liability|Collision\n\nA||112|87\nB||131|94\n\nC||100|150\nD||163|99",
        ["; Class|Liability|Collision; A|112|87; B|131|94; C|100|150; D|163|99"],
    ),
    "a repeated heading": ("Class|Rate\nA|11\nB|12\nClass|Rate\nC|13\nD|14", ["; Class|Rate; A|11; B|12; C|13; D|14"]),
    "two rows of headings": (
        "Class|Liability|<|Damage|<\n|BI|PD|Coll|Comp\nA|1.1|1.2|1.3|1.4",
        ["; Class|Liability BI|Liability PD|Damage Coll|Damage Comp; A|1.1|1.2|1.3|1.4"],
    ),
    "wrapped headings": (
        "Rating|Base|Policy\nclass|rate|fee\nA|112|25\nB|131|25",
        ["; Rating class|Base rate|Policy fee; A|112|25; B|131|25"],
    ),
    "words alone": ("Code|Meaning\nA|Artisan\nB|Baker\n\nC|Cook", ["; Code|Meaning; A|Artisan; B|Baker; C|Cook"]),
    "words above another table": (
        "County|Zone\nAdams|North\nBurt|South\n\nZone|Rate\nNorth|12",
        ["; County|Zone; Adams|North; Burt|South", "; Zone|Rate; North|12"],
    ),
    "no headings": ("A|1.5\nB|1.2", ["; |; A|1.5; B|1.2"]),
    "a row of words among rates": (
        "Class|BI|PD\nA|Refer|Refer\nB|12|13\nC|14|15",
        ["; Class|BI|PD; A|Refer|Refer; B|12|13; C|14|15"],
    ),
    "groups": (
        "Class|Rate\nUrban\nA|110\nB|120\n\nRural\nA|90\nB|95",
        ["; Group|Class|Rate; Urban|A|110; Urban|B|120; Rural|A|90; Rural|B|95"],
    ),
    "a key printed once": (
        "Zone|Class|Rate\nN|A|110\n|B|120\nS|A|90\n|B|95",
        ["; Zone|Class|Rate; N|A|110; N|B|120; S|A|90; S|B|95"],
    ),
    "a matrix with a blank corner": (
        "|500|1000\nA|1.5|2.5\nB||2.6",
        ["; Row|Column|Value; A|500|1.5; A|1000|2.5; B|1000|2.6"],
    ),
    "a matrix under the name of its key": (
        "Factors\n|Deductible|<\nClass|$250|$500\n07|1.1|0.9",
        ["Factors; Class|Deductible|Value; 07|$250|1.1; 07|$500|0.9"],
    ),
    "the same, not merged": (
        "||Limit\nClass|100|200|300\n07|112|131|150",
        ["; Class|Limit|Value; 07|100|112; 07|200|131; 07|300|150"],
    ),
    "a corner that names both keys": (
        "Age \\ Use|Farm|Work\n16-20|1.5|1.9",
        ["; Age|Use|Value; 16-20|Farm|1.5; 16-20|Work|1.9"],
    ),
    "settings that name both keys": (
        "row_dimension|walls\ncol_dimension|hydrant\n\nrow\\col|near|far\nbrick|0.7|0.8\nwood|1|1.2",
        ["; walls|hydrant|Value; brick|near|0.7; brick|far|0.8; wood|near|1; wood|far|1.2"],
    ),
    "headings that share a word": (
        "Class|Name|Zone 1|Zone 2\n07|Farm|112|131",
        ["; Class|Name|Zone|Value; 07|Farm|1|112; 07|Farm|2|131"],
    ),
    "two values under each key": (
        "|Zone 1||Zone 2\nClass|BI|PD|BI|PD\nA|11|12|21|22",
        ["; Class|Zone|BI|PD; A|1|11|12; A|2|21|22"],
    ),
    "two keys across": (
        "Class|Collision|<|Theft|<\n|250|500|250|500\nA|91|82|33|24",
        ["; Class|Column|Column|Value; A|Collision|250|91; A|Collision|500|82; A|Theft|250|33; A|Theft|500|24"],
    ),
    "two matrices": (
        "Urban\nAge|1|2\n16|93|84\n\nRural\nAge|1|2\n16|71|62",
        ["Urban; Age|Column|Value; 16|1|93; 16|2|84", "Rural; Age|Column|Value; 16|1|71; 16|2|62"],
    ),
    "text alone": ("Read me\nThese rates are net.", []),
}


@pytest.mark.parametrize("name", SHEETS)
def test_the_tables_of_a_sheet(name):
    drawing, tables = SHEETS[name]
    assert [stored(table) for table in found(drawn(drawing)).tables] == tables


def test_the_text_around_a_table_is_kept():
    sheet = found(drawn("Fees\nState:|NE\n\nKind|Fee\nNew|25\nLate|40\n¹ Per policy\n\nAsk us."))
    (table,) = sheet.tables
    assert (table.cells, table.captions, table.footnotes) == ("A4:B6", ["Fees", "State: NE"], ["¹ Per policy"])
    assert sheet.text == ["Ask us."]


def test_formatting_never_changes_a_figure_unnamed():
    rows = [["A", footnoted("2", "1")], ["B", amended("1", "3")], ["C", 4], ["D", 5], ["E", "#REF!"]]
    book = book_of(["Class", "Rate"], *rows)
    for address in ("A4", "B4", "B5"):
        book.active[address].font = STRUCK
    (table,) = found(book).tables
    assert table.rows == [["A", "2"], ["B", "3"], ["D", ""], ["E", ""]]
    assert [fault[:7] for fault in table.faults] == ["Cell B5", "Cell B6"]
    assert [doubt.split(": ")[-1] for doubt in table.doubts] == ["4.", "B3.", "B2 “2¹”."]


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.lists(st.sampled_from(["", "", "w", "n", "r"]), max_size=6), max_size=9))
def test_no_cell_of_any_sheet_is_lost(kinds):
    spell = {"": lambda n: "", "w": lambda n: f"w{chr(97 + n // 9)}{chr(97 + n % 9)}", "n": "{}.5".format}
    spell["r"] = lambda n: str(n * 100 + 1000)
    rows = [[spell[kind](y * 6 + x) for x, kind in enumerate(row)] for y, row in enumerate(kinds)]
    sheet = find_tables(sources_of("\n".join(["sep=;", *map(";".join, rows)]).encode())[0])
    kept = str([sheet.text, [(t.captions, t.footnotes, t.headings, t.rows) for t in sheet.tables]])
    assert [cell for row in rows for cell in row if cell not in kept] == []
