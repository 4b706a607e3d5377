from decimal import Decimal

import pytest

from cells.spellings import SpellingError
from cells.vehicles.vins import read_vin, split_vin
from cells.vehicles.weights import possible_weights, read_weight

VIN = "1FTFW1E82NFA12345"


@pytest.mark.parametrize("typed", [VIN, VIN.lower(), "1FT FW1E82 NFA12345", "1FTFW1E82-NFA12345", f"VIN: {VIN} "])
def test_a_vin_is_read_as_people_copy_it(typed):
    assert read_vin(typed) == VIN
    rest, found = split_vin(typed)
    assert (rest, read_vin(found)) == ("", VIN)


def test_a_check_digit_may_be_x():
    assert read_vin("1M8GDM9AXKP042788") == "1M8GDM9AXKP042788"


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("1FTFW1E82NFA12346", "check digit"),
        ("1FTFW1E82NFA12354", "check digit"),
        (VIN[:-1], "has 16"),
        ("1FTFW1E82NFA1234O", "Character 17 .* never has I, O or Q"),
        ("1FTFW1E82NFA1234*", "Character 17"),
    ],
)
def test_a_mistyped_vin_says_what_is_wrong(typed, said):
    with pytest.raises(SpellingError, match=said):
        read_vin(typed)


def test_a_vin_is_found_among_words_and_a_name_is_not_taken_for_one():
    assert split_vin(f"F-150 Lariat {VIN} white") == ("F-150 Lariat white", VIN)
    assert split_vin(VIN[:-1]) == ("", VIN[:-1])
    for name in ["Freightliner M2 106", "InternationalMV607", "Mercedes GLE450 4MATIC", "ChevroletSuburban1500"]:
        assert split_vin(name) == (name, "")


@pytest.mark.parametrize(
    ("typed", "kilograms"),
    [
        ("4536 kg", "4536"),
        ("4 536kgs", "4536"),
        ("10,000 lbs.", "4535.92"),
        ("10001#", "4536.38"),
        ("GVWR 7,050 LB", "3197.83"),
        ("4,5 t", "4500"),
        ("4.536 tonnes", "4536"),
    ],
)
def test_a_weight_is_read_as_kilograms(typed, kilograms):
    assert read_weight(typed) == Decimal(kilograms)


@pytest.mark.parametrize("typed", ["heavy", "1 ton", "0 kg", "-5 kg", "8000", "4000-5000 kg"])
def test_what_is_not_one_weight_with_its_unit_is_refused(typed):
    with pytest.raises(SpellingError):
        read_weight(typed)


def test_a_bare_figure_may_be_in_either_unit():
    assert possible_weights(8000) == ["8,000 kg", "8,000 lb"]
    assert possible_weights("4.5") == ["4.5 t"]
    assert possible_weights("8000 kg") == possible_weights(None) == []
