"""The stored synonyms. They are read for every search, so an edit shows at once on every server."""

from functools import lru_cache
from pathlib import Path

from django.db import transaction
from simple_history.utils import bulk_create_with_history

from manual.models import Synonym
from manual.search.index import Phrase
from manual.search.words import terms

Manuals = frozenset[int] | None  # None is every manual
Synonyms = dict[Phrase, dict[Phrase, Manuals]]


def current_synonyms() -> Synonyms:
    return _parsed(tuple(Synonym.objects.order_by().values_list("manual_id", "terms")))


@lru_cache(maxsize=2)
def _parsed(groups: tuple[tuple[int | None, str], ...]) -> Synonyms:
    synonyms: Synonyms = {}
    for manual, text in groups:
        phrases = [phrase for phrase in map(terms, text.split(",")) if phrase]
        for phrase in phrases:
            alike = synonyms.setdefault(phrase, {})
            for other in phrases:
                if other != phrase:
                    before = alike.get(other, frozenset())
                    alike[other] = None if manual is None or before is None else before | {manual}
    return synonyms


@transaction.atomic
def seed_synonyms() -> None:
    """Store the starting synonyms for every manual, once: one that staff delete stays deleted."""
    if not Synonym.history.filter(manual_id=None).exists():
        lines = Path(__file__).with_name("starting-synonyms.txt").read_text(encoding="utf-8").splitlines()
        bulk_create_with_history([Synonym(terms=line) for line in lines], Synonym)
