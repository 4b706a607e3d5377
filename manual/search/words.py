"""Reduces text to the terms that are indexed, so that two ways of writing a word meet."""

import re
import unicodedata
from functools import lru_cache

from Stemmer import Stemmer

# An initialism with its full stops, an amount with its commas, or a plain word.
WORD = re.compile(
    r"(?<![^\W_])(?:[^\W\d_]\.)+[^\W\d_](?![^\W\d_])"
    r"|\d{1,3}(?:,\d{3})+(?!\d)"
    r"|(?:[^\W_][\u0300-\u036f]*)+(?:['’][st]\b)?",
    re.IGNORECASE,
)
PIECE = re.compile(r"\d+[^\W\d_]*|[^\W\d_]+")  # f150 is f and 150, but 13d and 4wd stay whole
SPELLINGS = [
    (re.compile(pattern), american)
    for pattern, american in [
        (r"(?<=\w{3})our(?=$|s$|ed$|ing$|er|abl|hood)", "or"),
        (r"(?<=\w{3})enc(?=es?$|ed$|ing$)", "ens"),
        (r"(?<=\w{3}[iy])s(?=es?$|ed$|ing$|ation)", "z"),
        (r"(?<=\w\w[tb])re(?=s?$)", "er"),
        (r"(?<=\w{3})ll(?=ment|ful)", "l"),
    ]
]
STOP_WORDS = frozenset(
    """a about am an and any anyone anything are as at be been by can cant could did do does doesnt doing dont for from
    get gets getting give go goes got had happen happens has have he her his how i if im in into is it its know long
    many me mean means much must my need needed needs of on or our please she should show so some someone tell than
    that the their them then there these they this to want wants was we were what when where which who why will with
    would you your""".split()  # noqa: SIM905
)


@lru_cache(maxsize=65_536)
def pieces(word: str) -> tuple[str, ...]:
    """One written word in lower case, without accents or punctuation."""
    word = re.sub(r"['’]s$", "", unicodedata.normalize("NFKD", word).casefold())
    letters = "".join(filter(str.isalnum, word))
    return tuple(PIECE.findall(letters))


def words(text: str) -> list[str]:
    return [piece for word in WORD.findall(text) for piece in pieces(word)]


@lru_cache(maxsize=65_536)
def stem(word: str) -> str:
    if len(word) < 4 or not word.isalpha():
        return word
    for pattern, american in SPELLINGS:
        word = pattern.sub(american, word)
    return Stemmer("english", 0).stemWord(word)  # a stemmer must not be shared between threads


@lru_cache(maxsize=8192)
def terms(text: str) -> tuple[str, ...]:
    return tuple(map(stem, words(text)))
