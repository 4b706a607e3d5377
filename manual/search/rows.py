"""Searches the rows of one table."""

from itertools import islice

from cells.grid import Grid, Row
from manual.content import Content
from manual.search.entries import table_index
from manual.search.query import Query
from manual.search.ranking import Ranking
from manual.search.scope import Scope
from manual.search.synonyms import Synonyms, current_synonyms
from manual.search.typed import MAX_QUERY_LENGTH, checked


def rank_rows(content: Content, grid: Grid, query: str, synonyms: Synonyms) -> Ranking:
    """Its positions are those of the table's rows."""
    scope = content.keep(("scope", grid.slug), lambda: Scope([(content, table_index(content, grid))]))
    return Ranking(Query(checked(query), scope, synonyms))


def find_rows(content: Content, grid: Grid, query: str, limit: int) -> list[Row]:
    """The best rows among those that have the most of the query's words. An empty query gives the first rows."""
    if not query.strip():
        return grid.rows[:limit]
    ranking = rank_rows(content, grid, query[:MAX_QUERY_LENGTH], current_synonyms())
    return [grid.rows[position] for position in islice(ranking.ordered(ranking.fullest), limit)]
