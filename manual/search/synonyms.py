"""The stored synonyms. Every search checks them for a change, so an edit shows at once on every server."""

from functools import lru_cache
from pathlib import Path

from django.db import connection, transaction
from simple_history.utils import bulk_create_with_history

from manual.models import Synonym
from manual.search.index import Phrase
from manual.search.words import terms

Manuals = frozenset[int] | None  # None is every manual
Synonyms = dict[Phrase, dict[Phrase, Manuals]]


def current_synonyms() -> Synonyms:
    with connection.cursor() as cursor:  # plain SQL, since building a query takes longer than running this one
        cursor.execute(
            "SELECT count(*), sum(version), sum(length(terms)),"
            " (SELECT max(history_date) FROM manual_historicalsynonym) FROM manual_synonym"
        )
        return _parsed(cursor.fetchone())


@lru_cache(maxsize=2)
def _parsed(state: tuple[object, ...]) -> Synonyms:
    synonyms: Synonyms = {}
    for manual, text in Synonym.objects.values_list("manual_id", "terms"):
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
