"""The words of a trade's name, and the vocabulary of everyday names in trades.txt."""

import re
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from Stemmer import Stemmer

from cells.matching.words import comma_list, singular
from cells.spellings import fold


def _word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


PASSED_OVER = _word_set(
    """
    a about all also an and any are as at be by do does doing e eg etc for from g has have he her his i ie in into is
    it its just mainly me mostly my of on only or our out own people s she so some that the their them they this to up
    use used uses we who with au aux d dans de des du en et je l la le les ma mon ou pour sur un une
    """
)
# They fit so many trades that they tell little: “plumbing service” is plumbing.
FILLER = _word_set(
    """
    boutique business camion center centre co company compagnie contract contractor corp crew dealer distributor
    enterprise entreprise equipment firm general group guy inc lady limited ltd magasin man manufacturer merchant
    operation operator other outlet owner product provider related service shop solution specialist store technician
    truck unit van vehicle vendor work worker
    """
)
# They tell as little alone, but a name needs them: a car wash is not any wash.
COMMON = _word_set(
    """
    auto automobile automotive building car client commercial customer deliver delivering delivery distribute
    distribution drive driver driving factory fix good haul hauler hauling home house industrial install installation
    installer installing job livraison local maintenance make maker manufacturing market material mobile new office
    old pickup plant private professional repair repairing residential retail retailer run sale sell selling site
    small specialty supplier supply support system transport transportation wholesale wholesaler
    """
)
# A paint store is no painter.
SELLING = _word_set(
    """
    dealer distributor grossiste magasin manufacturer manufacturing market merchant product retail retailer sale sell
    selling store supplier vendor wholesale wholesaler
    """
)
DOER = re.compile(r"(?<=\w{3})(?:er|or|ist)$")  # a stemmer keeps roofer and roofing apart


class Word(NamedTuple):
    form: str  # in the singular
    root: str

    @property
    def is_filler(self) -> bool:
        return self.form in FILLER

    @property
    def tells_little(self) -> bool:
        return self.form in FILLER or self.form in COMMON


Name = tuple[Word, ...]


@lru_cache(maxsize=16_384)
def word_of(text: str) -> Word:
    form = singular(text)
    if form in FILLER or form in COMMON or len(form) < 5:
        return Word(form, form)
    stem = Stemmer("english", 0).stemWord(text)  # a stemmer must not be shared between threads
    return Word(form, DOER.sub("", stem) if len(stem) > 5 else stem)


def typed_words(text: str) -> list[str]:
    return [word for word in re.findall(r"[a-z]+", fold(text).replace("œ", "oe")) if word not in PASSED_OVER]


def name_of(text: str) -> Name:
    return tuple(dict.fromkeys(map(word_of, typed_words(text))))


class Trade(NamedTuple):
    headings: list[Name]  # what a class table may call it
    names: list[Name]  # what a client may say


@cache
def known_trades() -> list[Trade]:
    text = Path(__file__).with_name("trades.txt").read_text(encoding="utf-8")
    trades = []
    for line in text.replace("\n ", " ").splitlines():
        if line and not line.startswith("#"):
            headings, names = ([name_of(name) for name in comma_list(side)] for side in line.split(":"))
            trades.append(Trade(headings, names))
    return trades
