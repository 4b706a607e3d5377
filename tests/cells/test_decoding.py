import pytest

from cells.decoding import DecodingError, decode

TEXT = "Catégorie – “Québec”\r\n€5, créée «\xa0Été\xa0»……\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_each_encoding_gives_the_same_text(encoding):
    assert decode(TEXT.encode(encoding)) == TEXT


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("é\n".encode() + "é".encode("cp1252"), "Line 2 is damaged or mixes two encodings"),
        (TEXT.encode("utf-16")[:-1], "damaged"),
        (b"\x81\x8d", "not text in UTF-8"),
        ("Тариф".encode("cp1251"), "not text in UTF-8"),
        (bytes(range(128)), "not a text file"),
    ],
)
def test_what_cannot_be_decoded_says_why(data, cause):
    with pytest.raises(DecodingError, match=cause):
        decode(data)
