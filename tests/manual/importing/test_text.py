import pytest

from tests.manual.importing.reading import aside, letters_lost, page, read, shown, table, tree

PROSE = "Every barge on the schedule is inspected before the ice goes out in the spring."


def spaced(*lines):
    return "\n\n".join(PROSE if line == "¶" else line for line in lines)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (
            ["HULLS", "¶", "1. Steel Hulls", "¶", "2. Wooden Hulls", "¶", "CARGO", "¶"],
            ["HULLS", "-1. Steel Hulls", "-2. Wooden Hulls", "CARGO"],
        ),
        (
            [
                "Section 1 - Boats",
                "Rule 10: Age",
                "¶",
                "A. New boats",
                "¶",
                "Rule 11: Use",
                "¶",
                "Section 2 - Docks",
                "¶",
            ],
            ["Section 1 - Boats", "-Rule 10: Age", "-Rule 11: Use", "Section 2 - Docks"],
        ),
        (
            ["1. Boats", "1.1 Small Boats", "¶", "1.2 Large Boats", "¶", "2. Docks", "¶"],
            ["1. Boats", "-1.1 Small Boats", "-1.2 Large Boats", "2. Docks"],
        ),
        (["1 Boats", "¶", "1.1 Small Boats", "¶", "2 Docks", "¶"], ["1 Boats", "-1.1 Small Boats", "2 Docks"]),
        (["SCOPE", "¶", "TERMS", "TUG", "¶", "BARGE", "¶"], ["SCOPE", "TERMS", "-TUG", "-BARGE"]),
        (["Boats\n=====", "¶", "Sail\n----", "¶", "Docks\n=====", "¶"], ["Boats", "-Sail", "Docks"]),
        (["ARTICLE I", "BOATS", "¶", "ARTICLE II", "DOCKS", "¶"], ["ARTICLE I BOATS", "ARTICLE II DOCKS"]),
        (["Harbour Manual", "BOATS", "¶", "DOCKS", "¶"], ["Harbour Manual", "BOATS", "DOCKS"]),
        (["BOATS", "¶", "1. Steel Hulls\n2. Wooden Hulls\n3. Rafts", "¶", "DOCKS", "NOT OFFERED"], ["BOATS", "DOCKS"]),
        (["BOATS", "1. Steel Hulls", "2. Wooden Hulls", "¶", "DOCKS", "¶"], ["BOATS", "DOCKS"]),
        ([f"BOATS\n{PROSE}\nDOCKS\n{PROSE}"], ["BOATS", "DOCKS"]),
        (["BOATS", "¶", "BOATS (continued)", "¶", "DOCKS", "¶"], ["BOATS", "DOCKS"]),
        (["¶"], ["Introduction"]),
    ],
)
def test_headings_with_no_markup_make_a_tree(lines, expected):
    preview = read(spaced(*lines))
    assert tree(preview) == expected
    assert not letters_lost(spaced(*lines), preview)


@pytest.mark.parametrize("leader", ["\t", " ........ ", " "])
def test_the_printed_contents_are_set_aside_and_name_the_headings(leader):
    contents = f"Who may apply for a berth{leader}2\nWhat it costs to stay the winter{leader}3"
    preview = read(
        spaced("Contents", contents, "Who may apply for a berth", "¶", "What it costs to stay the winter", "¶")
    )
    assert tree(preview) == ["Who may apply for a berth", "What it costs to stay the winter"]
    assert len(aside(preview)) == 3
    assert not preview.tables


def test_a_table_of_contents_limits_is_not_a_contents_list():
    preview = read(spaced("Contents", "Cabin\t500\nShed\t200", "¶"))
    assert table(preview)[1:] == [["Cabin", "500"], ["Shed", "200"]]


@pytest.mark.parametrize("number", ["Page {} of 3", "{}", "- {} -", "Form H7 Page {}"])
def test_page_furniture_goes_and_the_sentence_it_cut_is_whole(number):
    start, end = "A tug that tows after dark must show a light at", "the stern of the last barge."
    pages = [("TUGS", "¶", start), (end, "¶", start), (end, "DOCKS", "¶")]
    text = spaced(*(line for n, lines in enumerate(pages, 1) for line in (*lines, number.format(n), "HARBOUR MANUAL")))
    preview = read(text)
    assert tree(preview) == ["TUGS", "DOCKS"]
    assert shown(preview, "tugs").count(f"{start} {end}") == 2
    assert sorted(aside(preview)) == sorted([*map(number.format, (1, 2, 3)), *["HARBOUR MANUAL"] * 3])
    assert not letters_lost(text, preview)


def test_what_merely_repeats_is_kept():
    lines = [line for name in ("HULL", "CARGO", "CREW") for line in (name, "¶", "Exclusions", "War is not covered.")]
    preview = read(spaced(*lines, "See Page 2 of 4"))
    assert tree(preview) == ["HULL", "-Exclusions", "CARGO", "-Exclusions", "CREW", "-Exclusions"]
    assert aside(preview) == []


def test_hard_wrapped_lines_are_joined():
    preview = read("""
        MOORING

        A boat that stays past the first of November must be moved to the
        Inner Basin by its owner, who pays for the tow and for any non-
        standard lines. The harbour master may move it after ten days and
        charge the owner for the work that was done.

        - Lines are doubled when the wind is forecast to go over thirty
          knots.
        - Fenders are hung.
    """)
    assert "to the Inner Basin" in page(preview, "mooring")
    assert "non-standard" in page(preview, "mooring")
    assert "<li>Lines are doubled when the wind is forecast to go over thirty knots.</li>" in page(preview, "mooring")


def test_lists_keep_their_numbers_and_nesting():
    preview = read("RULES\n\n1. Oars are stowed.\n - a) Both of them.\n2. Sails are furled.\n- 5. Bilges are dry.")
    html = page(preview, "rules").replace("\n", "")
    assert "<li>Oars are stowed.<ul><li>a) Both of them.</li></ul></li><li>Sails" in html
    assert '<ol start="5"><li>Bilges are dry.</li>' in html


LOOKALIKES = [
    "{{table:rates}}",
    "Pay {{cell:rates, 1, premium}} now.",
    "<script>alert(1)</script> for <name of insured>.",
    "See [this](section:nowhere) and ![that](x.png).",
    "# of boats times 2*3*4, a_b_c and `ticks`.",
    "> 5 years & < 9; AT&T.",
    "C:\\rates\\new is where.",
    "2020. That was the year.",
    "~~~ rough water.",
]


@pytest.mark.parametrize("line", LOOKALIKES)
def test_text_that_looks_like_markup_stays_text(line):
    assert shown(read(spaced("NOTICE", "¶", line)), "notice") == f"{PROSE} {line}"


def test_what_a_converter_leaves_is_cleaned_and_listed():
    preview = read('FEES\n\n<p style="color: red">A **late** fee of \\$25<sup>1</sup> &amp; tax.</p>')
    assert page(preview, "fees") == "<p>A <strong>late</strong> fee of $25¹ &amp; tax.</p>\n"
    assert aside(preview) == ['<p style="color: red">', "<sup></sup>", "&amp;", "</p>"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_file_as_windows_or_a_mac_saves_it_reads_the_same(encoding, line_end):
    text = "ÉTÉ\n\nThe café’s dock – open.\n\nZone\tFee\n01\t$5\n02\t$6\n"
    assert read(text.replace("\n", line_end).encode(encoding)).parts == read(text).parts


def test_a_contents_entry_that_the_text_words_differently_is_still_set_aside():
    entries = ["Part 1 - Boats", "Part 2 - Docks", "Part 3 - Fees"]
    preview = read(spaced("Contents", *entries, entries[0], "¶", entries[1], "¶", "Part 3 - Harbour Dues", "¶"))
    assert tree(preview) == [*entries[:2], "Part 3 - Harbour Dues"]


def test_a_wrapped_list_item_runs_on_into_a_name():
    text = "- A tug may work in any of the lakes and rivers of\n Manitoba, and nowhere else."
    assert page(read(text), "introduction").count("rivers of Manitoba") == 1
