"""The main search: the best sections, rows, tables and calculators for a query."""

from collections import Counter
from itertools import islice
from typing import NamedTuple

from cells.grid import Grid
from cells.matching.trades import trade_finder
from cells.matching.years import split_year
from manual.content import Content
from manual.lookups.answers import Vehicle
from manual.lookups.rate_groups import year_columns
from manual.models import Table
from manual.search.entries import table_index
from manual.search.index import Entry
from manual.search.library import Library
from manual.search.query import Query
from manual.search.ranking import Ranking
from manual.search.results import Result, by_list_price, own_section, result_of
from manual.search.rows import ListedRows, rank_rows
from manual.search.scope import Scope
from manual.search.snippets import Marker
from manual.search.synonyms import current_synonyms
from manual.search.typed import checked, split_price

DEFAULT_RESULTS, MAX_RESULTS = 15, 50
ROWS_OF_A_TABLE = 6  # so that one long table cannot crowd out the rules; the last links to the rest
SPARE = 15  # more entries than will be shown are weighed closely
WEAKEST = 0.4  # as a share of the best score
# A row of a lookup is an answer; a heading is only part of one.
LOOKUP_ROW, SECTION, OTHER, HEADING, OTHER_ROW = 1.05, 1.0, 0.95, 0.92, 0.78
EACH_FURTHER_ROW = 0.96
TABLES_READ, ROWS_READ_AS = 5, 3  # class tables that are asked for a trade, and rows taken from the one that has it


class Found(NamedTuple):
    results: list[Result]
    caveat: str = ""
    is_weak: bool = False  # nothing answers every word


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
    vehicle, ranking = Vehicle(year, price), Ranking(Query(words or text, scope, synonyms))
    hits = _best(scope, ranking, limit)
    if words and words != text and not any(map(_is_vehicle, hits[:3])):
        # Unless the rest names a vehicle, the number may be a deductible or a limit.
        whole = Ranking(Query(text, scope, synonyms))
        if year is None or (whole.complete and price is None):
            vehicle, ranking, hits = Vehicle(), whole, _best(scope, whole, limit)
    caveat = ranking.caveat
    read_as, read_caveat = _rows_read_as(library, ranking, words or text, hits)
    if read_as:
        hits, caveat = _put_first(read_as, hits), read_caveat
    marker = Marker(ranking.phrases)
    results = [
        result_of(library.readings[hit.content.edition.pk], hit.entry, marker, vehicle, text if hit.has_more else "")
        for hit in hits
    ]
    place = None if read_as and _is_vehicle(hits[0]) else _place_of_fallback(ranking, hits, vehicle)
    if place is not None:
        readings = [library.readings[hit.content.edition.pk] for hit in hits[:1]] + [*library.readings.values()]
        fallbacks = filter(None, (by_list_price(reading, text, vehicle) for reading in readings))
        results[place:place] = islice(fallbacks, 1)
    return Found(results[:limit], caveat, is_weak=not (read_as or ranking.complete or vehicle.year))


def _put_first(rows: list[Hit], hits: list[Hit]) -> list[Hit]:
    """They take the places of their table's other rows, so that it still crowds nothing out."""
    first, taken = rows[0], {id(hit.entry.row) for hit in rows}
    of_its_table = [h for h in hits if h.entry.row and (h.content, h.entry.slug) == (first.content, first.entry.slug)]
    if any(hit.has_more for hit in of_its_table):
        rows = [*rows[:-1], rows[-1]._replace(has_more=True)]
    beside = [hit for hit in of_its_table if id(hit.entry.row) not in taken][: ROWS_OF_A_TABLE - len(rows)]
    kept = [
        hit._replace(has_more=False) if hit in beside else hit
        for hit in hits
        if hit in beside or hit not in of_its_table
    ]
    return rows + kept


def _rows_read_as(library: Library, ranking: Ranking, words: str, hits: list[Hit]) -> tuple[list[Hit], str]:
    """The rows that a lookup would put first, where the words as typed did not find them. And its caveat."""
    if ranking.is_as_typed and not (hits and hits[0].entry.row):
        return [], ""
    tables = [(hit.content, hit.content.grids[hit.entry.slug]) for hit in hits[:1] if hit.entry.row]
    if not ranking.complete:
        contents = (reading.content for reading in library.readings.values())
        tables += [(content, grid) for content in contents for grid in content.with_role(Table.Role.CLASSES)]
    for content, grid in islice(dict.fromkeys(tables), TABLES_READ):
        ranked = rank_rows(content, grid, words, ranking.query.synonyms)
        if isinstance(ranked, ListedRows) and ranked.complete and _is_meant(grid, words, ranking):
            entries = table_index(content, grid).entries
            return [
                Hit(1, content, entries[position], False) for position in ranked.order[:ROWS_READ_AS]
            ], ranked.caveat
    return [], ""


def _is_meant(grid: Grid, words: str, ranking: Ranking) -> bool:
    """A question about a rule may name a trade in passing. So a class comes first only if it answers every word."""
    finder = trade_finder(grid)
    return finder is None or finder.find(words).has_every_word


def _is_vehicle(hit: Hit) -> bool:
    return bool(hit.entry.row and year_columns(hit.content.grids[hit.entry.slug]))


def _place_of_fallback(ranking: Ranking, hits: list[Hit], vehicle: Vehicle) -> int | None:
    """Where to offer the rate group by list price, when the query seems to name a vehicle that is not listed."""
    if hits and _is_vehicle(hits[0]):
        other_model = ranking.met == 1 or any(c.isdigit() for word in ranking.missing for c in word)
        if ranking.complete:
            return None
        return 0 if other_model else 1
    guessed = ranking.is_respelt  # an unlisted model can pass for a typing slip
    if any(map(_is_vehicle, hits[:3])):
        return 0 if guessed and not ranking.complete else None
    if vehicle.year is None:
        return None
    return 0 if vehicle.list_price or guessed or not ranking.complete else 1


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
            own = entry.row and own_section(content, content.grids[entry.slug], entry.row)
            key = (content, "section", own, id(None)) if own else (content, entry.kind, entry.slug, id(entry.row))
            # A section shows once: as its own row if that matches, or else at its best heading.
            both = [hits.get(key, hit), hit]
            shown_as = max(both, key=lambda one: (bool(one.entry.row), one.score))
            hits[key] = shown_as._replace(score=max(one.score for one in both))
            if entry.row:
                rows[content, entry.slug] += 1
                if rows[content, entry.slug] > ROWS_OF_A_TABLE + 2:
                    full |= scope.rows_beside(position)
                    bits ^= bits & full
    best, shown = [], Counter[tuple[Content, str]]()
    for hit in sorted(hits.values(), key=lambda hit: -hit.score):
        table = hit.content, hit.entry.slug
        if hit.entry.row is None:
            best.append(hit)
        elif shown[table] < ROWS_OF_A_TABLE:
            score = hit.score * EACH_FURTHER_ROW ** shown[table]
            shown[table] += 1
            best.append(hit._replace(score=score, has_more=shown[table] == ROWS_OF_A_TABLE < rows[table]))
    return sorted(best, key=lambda hit: -hit.score)[:limit]


def _worth(content: Content, entry: Entry) -> float:
    if entry.kind == "section":
        return HEADING if entry.anchor else SECTION
    if entry.kind == "row":
        return LOOKUP_ROW if content.grids[entry.slug].role else OTHER_ROW
    return OTHER
