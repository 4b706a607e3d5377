"""Turns a text file's bytes into text, however Windows, a Mac or a spreadsheet saved it."""

import codecs
import re

MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]")


class DecodingError(ValueError):
    """The message says why, for the person who sent the file."""


def decode(data: bytes) -> str:
    """UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. Line ends stay as they are."""
    encoding = next((name for mark, name in MARKS if data.startswith(mark)), None) or _unmarked(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or UTF8_LETTER.search(data):
            line = data[: error.start].count(b"\n") + 1
            raise DecodingError(f"Line {line} is damaged or mixes two encodings. Save the file as UTF-8.") from None
        text = data.decode("cp1252", errors="replace")
        if "\ufffd" in text or _is_another_script(data):
            raise DecodingError("This is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.") from None
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if len(CONTROLS.findall(text, 0, 4096)) > max(2, len(text[:4096]) // 50):
        raise DecodingError("This is not a text file.")
    return text.replace("\0", "")


def _is_another_script(data: bytes) -> bool:
    """English and French never string together so many different accented letters and signs."""
    runs = (set(run[0]) - {0xA0} for run in re.finditer(rb"[\x80-\xff]{4,}", data))
    return any(len(run) > 4 or sum(byte >= 0xC0 for byte in run) > 2 for run in runs)


def _unmarked(data: bytes) -> str:
    """In UTF-16, every other byte of Latin text is zero."""
    even, odd = data[0:4096:2], data[1:4096:2]
    for encoding, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return encoding
    return "utf-8"
