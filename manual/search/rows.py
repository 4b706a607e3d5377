"""Searches the rows of one table. A table of models or of trades is read as the calculator reads it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from cells.grid import Grid, Row
from cells.matching.matcher import Matcher, matcher_of
from cells.matching.trades import TradeFinder, trade_finder
from cells.matching.vocabulary import Correction
from cells.spellings import quoted
from manual.content import Content
from manual.search.entries import table_index
from manual.search.index import as_bits
from manual.search.query import Query
from manual.search.ranking import NEAREST, Ranking
from manual.search.scope import Scope
from manual.search.synonyms import Synonyms, current_synonyms
from manual.search.typed import MAX_QUERY_LENGTH, checked
from manual.search.words import terms

WEAK = "No row is a close match. A use that the table does not name takes a row that is not otherwise classified."
MOST_ALONGSIDE = 200  # rows that have every word, listed after those that the words are read as


@dataclass
class ListedRows:
    """Rows in a settled order. It answers as a Ranking does."""

    order: list[int]
    size: int  # of the table
    met: int
    complete: bool
    caveat: str = ""

    @property
    def fullest(self) -> int:
        return as_bits(self.order, self.size)

    def ordered(self, among: int) -> Iterator[int]:
        return (position for position in self.order if among >> position & 1)


RankedRows = Ranking | ListedRows


def rank_rows(content: Content, grid: Grid, query: str, synonyms: Synonyms) -> RankedRows:
    """Its positions are those of the table's rows."""
    scope = content.keep(("scope", grid.slug), lambda: Scope([(content, table_index(content, grid))]))
    words = checked(query)
    ranking = Ranking(Query(words, scope, synonyms))
    if grid.having("model") and grid.having("title"):
        return _models(content, matcher_of(grid, grid.having("title"), content.grids), words, ranking)
    finder = trade_finder(grid)
    if finder and not _asks_for_a_code(ranking):
        return _trades(content, finder, words, ranking)
    return ranking


def find_rows(content: Content, grid: Grid, query: str, limit: int) -> list[Row]:
    """The best rows for the query's words. An empty query gives the first rows."""
    if not query.strip():
        return grid.rows[:limit]
    return best_rows(grid, rank_rows(content, grid, query[:MAX_QUERY_LENGTH], current_synonyms()), limit)


def best_rows(grid: Grid, ranked: RankedRows, limit: int) -> list[Row]:
    return [grid.rows[position] for position in islice(ranked.ordered(ranked.fullest), limit)]


def position_of(content: Content, grid: Grid, row: Row) -> int:
    return content.keep(("positions", grid.slug), lambda: {id(r): i for i, r in enumerate(grid.rows)})[id(row)]


def _models(content: Content, matcher: Matcher, words: str, ranking: Ranking) -> RankedRows:
    match, grid = matcher.match(words), matcher.grid
    if match.rows:
        order = [position_of(content, grid, row) for row in match.rows] + _with_every_word(ranking)
        return _listed(order, grid, ranking, _corrected(match.corrections))
    if ranking.is_as_typed:
        return ranking
    if match.near:
        order = [position_of(content, grid, row) for row in match.near]
        caveat = f"{_corrected(match.corrections)} {NEAREST}".strip()
        return ListedRows(order, len(grid.rows), max(ranking.met, 1), False, caveat)
    if ranking.is_respelt:  # a model that the table lacks is no slip for one that it has
        return ListedRows([], len(grid.rows), 0, False)
    return ranking


def _trades(content: Content, finder: TradeFinder, words: str, ranking: Ranking) -> RankedRows:
    grid, match = finder.grid, finder.find(words)
    named_by_staff = _named_by_a_synonym(content, grid, words, ranking.query.synonyms)
    with_every_word = _with_every_word(ranking)
    if not match.is_weak:
        return _listed(named_by_staff + match.positions + with_every_word, grid, ranking, _corrected(match.corrections))
    if named_by_staff or with_every_word:
        return _listed(named_by_staff + with_every_word, grid, ranking)
    caveat = WEAK if finder.catch_alls else NEAREST
    return ListedRows(match.positions, len(grid.rows), max(ranking.met, 1), False, caveat)


def _asks_for_a_code(ranking: Ranking) -> bool:
    """As “35”, “class 35” and “note A” do."""
    words = ranking.query.words
    return ranking.is_as_typed and any(word.is_number or len(word.text) == 1 for word in words[-1:])


def _named_by_a_synonym(content: Content, grid: Grid, words: str, synonyms: Synonyms) -> list[int]:
    """Staff give a row a new name at once by making it a synonym of the row's whole title."""
    manual = content.edition.manual_id
    titles = [title for title, manuals in synonyms.get(terms(words), {}).items() if not manuals or manual in manuals]
    if not titles:
        return []
    rows = content.keep(("titles", grid.slug), lambda: {terms(grid.row_title(r)): i for i, r in enumerate(grid.rows)})
    return [rows[title] for title in titles if title in rows]


def _with_every_word(ranking: Ranking) -> list[int]:
    return list(islice(ranking.ordered(ranking.fullest), MOST_ALONGSIDE)) if ranking.is_as_typed else []


def _listed(order: list[int], grid: Grid, ranking: Ranking, caveat: str = "") -> ListedRows:
    return ListedRows(list(dict.fromkeys(order)), len(grid.rows), len(ranking.query.wants), True, caveat)


def _corrected(corrections: Iterable[Correction]) -> str:
    return " ".join(f"Read {quoted(each.typed)} as {quoted(each.read_as)}." for each in corrections)
