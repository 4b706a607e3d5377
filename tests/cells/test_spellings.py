from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cells.columns import Column
from cells.figures import read_band
from cells.spellings import (
    SpellingError,
    decimal_mark_of,
    fold,
    read_boolean,
    read_date,
    read_number,
    read_whole_number,
)

quick = settings(max_examples=150, derandomize=True, deadline=None)
NUMBERS = {
    "1000000": ["$1,000,000", "1 000 000", "1\u00a0000\u202f000 $", "1.000.000", "1'000'000", "CA$1,000,000", "1E+06"],
    "1000": ["1,000", "CAD 1000", "1 000 $ CA", "+1000", "'1000", "１０００", "1000.", 1000, 1000.0],
    "0.52": ["0,52", ".52", ",52", "0,52 $", 0.52],
    "1234.50": ["1,234.50", "1 234,50", "1.234,50", "$ 1,234.50"],
    "-25": ["(25)", "($25)", "(25 $)", "-$25", "$-25", "−25", "- 25"],
    "1.005": ["1.005", 1.005],
    "0.890": ["0.890", "0,890"],
    "0.3": [0.1 + 0.2],
    "0": ["-0"],
}


@pytest.mark.parametrize(("typed", "plain"), [(typed, plain) for plain, each in NUMBERS.items() for typed in each])
def test_a_number_in_any_usual_spelling(typed, plain):
    assert str(read_number(typed)) == plain


@pytest.mark.parametrize(
    "typed",
    [
        *["", "$", "-", "1$5", "5 CAD 5", "US$5", "1,00,000", "1,000,00", "1000,000", "200,0000", "10 00", "1 2"],
        *["175¹", "1½", "1.2.3", "--5", "(-5)", "1_000", "0x10", "NaN", "inf", "1e99", "5k", "9" * 25, "5%%"],
        *[True, None, float("nan"), 10**30, [1]],
    ],
)
def test_what_is_not_surely_a_number_is_refused(typed):
    with pytest.raises(SpellingError):
        read_number(typed)


@pytest.mark.parametrize(
    ("typed", "kind", "mark", "stored"),
    [
        ("1,005", "money", "", "1005"),
        ("1,005", "decimal", ",", "1.005"),
        ("1,005", "decimal", ".", "1005"),
        ("1.005", "decimal", ",", "1.005"),
        ("1,0055", "decimal", "", "1.0055"),
        ("200.000", "money", ",", "200000"),
        ("21.0", "integer", "", "21"),
        ("52 %", "percent", "", "52"),
        (" 07 ", "code", "", "07"),
        ("3,401 – 4,500", "range", "", "3401-4500"),
        ("$354 and over", "range", "", "354+"),
        ("41 et plus", "range", "", "41+"),
        ("1 001 à 2 500", "range", "", "1001-2500"),
        ("-5 to -1", "range", "", "-5--1"),
    ],
)
def test_a_cell_is_read_for_its_column(typed, kind, mark, stored):
    assert Column(name="a", type=kind).clean(typed, decimal_mark=mark) == stored


@pytest.mark.parametrize(
    ("typed", "kind", "mark", "cause"),
    [
        ("1,005", "decimal", "", "could be 1005 or 1.005"),
        ("1,500", "money", ",", "could be 1500 or 1.500"),
        ("2.185", "money", ",", "could mark thousands or decimals"),
        ("1.000", "integer", "", "could mark thousands or decimals"),
        ("1.5", "integer", "", "not a whole number"),
        ("52%", "decimal", "", "is a percentage"),
        ("$52", "percent", "", "is in dollars"),
        ("03-Jan", "range", "", "turned it into a date"),
        ("2026-01-03", "range", "", "turned it into a date"),
        ("5-3", "range", "", "ends before it starts"),
    ],
)
def test_a_doubtful_cell_names_the_cause(typed, kind, mark, cause):
    with pytest.raises(SpellingError, match=cause):
        Column(name="a", type=kind).clean(typed, decimal_mark=mark)


@pytest.mark.parametrize(
    ("cells", "mark"),
    [(["0,52", "1,005"], ","), (["$1,000,000"], "."), (["1,005", "0.5"], ""), (["0,52", "1,000,000"], "")],
)
def test_a_files_figures_show_its_decimal_mark(cells, mark):
    assert decimal_mark_of(cells) == mark


def test_yes_and_no():
    assert all(map(read_boolean, ["yes", "Y", "TRUE", " Oui ", "VRAI", "1", 1.0, True]))
    assert not any(map(read_boolean, ["no", "N", "FALSE", "non", "Faux", "0", False]))
    for doubtful in ("maybe", "2", "n/a", "yes?"):
        with pytest.raises(SpellingError, match="neither yes nor no"):
            read_boolean(doubtful)


@pytest.mark.parametrize(
    "typed",
    [
        *["2027-04-23", "2027/4/23", "2027.04.23", "20270423", "23/04/2027", "4/23/2027", "23.04.2027", "46500"],
        *["23 April 2027", "Apr 23, 2027", "23-Apr-2027", "April 23rd, 2027", "Fri, 23 Apr 2027", "23APR2027"],
        *["le vendredi 23 avril 2027", "23 avr. 2027", "2027-04-23T23:30:00Z", "4/23/2027 12:00:00 AM", 46500.5],
        datetime(2027, 4, 23, 9),
    ],
)
def test_a_date_in_any_usual_spelling(typed):
    assert read_date(typed) == date(2027, 4, 23)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("03/04/2027", "could be 3 April 2027 or 4 March 2027"),
        ("23/04/27", "which part is the year"),
        ("2027-02-29", "is not a date"),
        ("3 jui 2027", "is not a date"),
        ("3 f 2027", "is not a date"),
        ("2027", "is not a date"),
        ("0227-04-03", "between the years"),
    ],
)
def test_a_doubtful_date_names_the_cause(typed, cause):
    with pytest.raises(SpellingError, match=cause):
        read_date(typed)


@quick
@given(
    st.integers(-(10**12), 10**12),
    st.integers(0, 4),
    st.sampled_from([",.", " ,", " .", ".,", "\u202f,", "'."]),
    st.sampled_from(["{}", "${}", "{} $"]),
)
def test_a_number_is_read_rightly_or_refused_in_a_file_that_shows_its_mark(digits, places, marks, dress):
    number = Decimal(digits).scaleb(-places)
    typed = dress.format(f"{number:,f}".translate(str.maketrans(",.", marks)))
    try:
        assert read_number(typed, decimal_mark=marks[1]) == number
    except SpellingError as error:
        assert "could" in str(error)


@quick
@given(st.dates(date(1900, 1, 1), date(2200, 1, 1)), st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%b %d %Y", "%Y%m%d"]))
def test_a_date_is_read_rightly_or_called_ambiguous(day, spelling):
    try:
        assert read_date(day.strftime(spelling)) == day
    except SpellingError as error:
        assert "ambiguous" in str(error)
        assert day.day <= 12


@quick
@given(st.text("0123456789 ,.-+$%()/:eE²٣marto") | st.text() | st.floats() | st.integers() | st.decimals())
def test_anything_gives_a_value_or_a_spelling_error(typed):
    kinds = {read_number: Decimal, read_whole_number: Decimal, read_boolean: bool, read_date: date, read_band: tuple}
    for read, kind in kinds.items():
        with suppress(SpellingError):
            assert isinstance(read(typed), kind)


@pytest.mark.parametrize(
    ("marked", "joined"), [("2¹", "21"), ("2₁", "21"), ("2①", "21"), ("2ᵃ", "2a"), ("1\u03362", "12")]
)
def test_a_footnote_mark_or_a_struck_figure_never_joins_a_key(marked, joined):
    assert fold(marked) != fold(joined)


def test_units_and_ordinals_are_not_footnote_marks():
    assert [fold(text) for text in ("50 m²", "9 ft³", "1ᵉʳ")] == ["50 m2", "9 ft3", "1er"]


@pytest.mark.parametrize(("read", "text"), [(read_band, "1-3¹"), (read_date, "3 April 202⁷"), (read_boolean, "¹")])
def test_a_footnote_mark_is_never_read_as_a_digit(read, text):
    with pytest.raises(SpellingError):
        read(text)
