"""The main search: the best sections, rows, tables and calculators for a query."""

from collections import Counter
from typing import NamedTuple

from manual.content import Content
from manual.lookups.answers import Vehicle
from manual.lookups.rate_groups import year_columns
from manual.search.index import Entry
from manual.search.library import Library
from manual.search.query import Query
from manual.search.ranking import Ranking
from manual.search.results import Result, result_of
from manual.search.scope import Scope
from manual.search.snippets import Marker
from manual.search.synonyms import current_synonyms
from manual.search.typed import checked, split_price, split_year

DEFAULT_RESULTS, MAX_RESULTS = 15, 50
ROWS_OF_A_TABLE = 6  # so that one long table cannot crowd out the rules; the last links to the rest
SPARE = 15  # more entries than will be shown are weighed closely
WEAKEST = 0.4  # as a share of the best score
# A row of a lookup is an answer; a heading is only part of one.
LOOKUP_ROW, SECTION, HEADING, OTHER = 1.06, 1.0, 0.93, 0.96


class Found(NamedTuple):
    results: list[Result]
    caveat: str = ""


class Hit(NamedTuple):
    score: float
    content: Content
    entry: Entry
    has_more: bool  # the last of its table's rows to be shown


def find(library: Library, typed: str, limit: int = DEFAULT_RESULTS) -> Found:
    """Raises BadQuery."""
    text = checked(typed)
    if not text:
        return Found([])
    scope, synonyms = library.scope, current_synonyms()
    words, price = split_price(text)
    words, year = split_year(words)
    vehicle, hits = Vehicle(year, price), []
    if words != text and words:
        ranking = Ranking(Query(words, scope, synonyms))
        hits = _best(scope, ranking, limit)
    # Unless the rest names a vehicle, a number is more likely a deductible or a limit.
    if not any(hit.entry.row and year_columns(hit.content.grids[hit.entry.slug]) for hit in hits[:3]):
        whole = Ranking(Query(text, scope, synonyms))
        if not hits or (whole.any and (price or whole.complete)):
            words, vehicle, ranking, hits = text, Vehicle(), whole, _best(scope, whole, limit)
    marker = Marker(ranking.phrases)
    results = [
        result_of(library.readings[hit.content.edition.pk], hit.entry, marker, vehicle, text * hit.has_more)
        for hit in hits
    ]
    return Found(results, ranking.caveat)


def _best(scope: Scope, ranking: Ranking, limit: int) -> list[Hit]:
    hits: dict[tuple[Content, str, str, int], Hit] = {}
    rows, full, top = Counter[tuple[Content, str]](), 0, 0.0
    for score, bits in ranking.groups(ranking.any):
        top = top or score
        if score < top * WEAKEST or len(hits) >= limit + SPARE:
            break
        bits ^= bits & full
        while bits and len(hits) < limit + SPARE:
            position = (bits & -bits).bit_length() - 1
            bits &= bits - 1
            content, entry = scope.entry(position)
            hit = Hit(ranking.refined(score, position) * _worth(content, entry), content, entry, False)
            key = content, entry.kind, entry.slug, id(entry.row)
            if key not in hits or hit.score > hits[key].score:  # a section shows once, at its best heading
                hits[key] = hit
            if entry.row:
                rows[content, entry.slug] += 1
                if rows[content, entry.slug] > ROWS_OF_A_TABLE + 2:
                    full |= scope.rows_beside(position)
                    bits ^= bits & full
    best, shown = [], Counter[tuple[Content, str]]()
    for hit in sorted(hits.values(), key=lambda hit: -hit.score):
        table = hit.content, hit.entry.slug
        shown[table] += bool(hit.entry.row)
        if not hit.entry.row or shown[table] <= ROWS_OF_A_TABLE:
            best.append(hit._replace(has_more=bool(hit.entry.row) and shown[table] == ROWS_OF_A_TABLE < rows[table]))
    return best[:limit]


def _worth(content: Content, entry: Entry) -> float:
    if entry.kind == "section":
        return HEADING if entry.anchor else SECTION
    return LOOKUP_ROW if entry.row and content.grids[entry.slug].role else OTHER
