"""Search across manuals or in one."""

from typing import Annotated, Any

from django.http import HttpRequest, JsonResponse
from ninja import Field, Router, Schema
from ninja.params.models import Query

from manual.api.base import EditionName, Error, OfEdition, of_edition
from manual.search import MAX_QUERY_LENGTH, BadQuery
from manual.search.finding import DEFAULT_RESULTS, MAX_RESULTS, find
from manual.search.library import library_of
from manual.search.results import KINDS, Result

router = Router(tags=["search"])


class Link(Schema):
    label: str
    url: str


class SearchResult(OfEdition):
    title: str = Field(description="For a row, its name and then its answer.")
    snippet: str = Field(description="Plain text.")
    kind: str = Field(description=f"One of section, table, calculator, manual, {', '.join(KINDS.values())} or row.")
    url: str
    answer: dict[str, str] = Field(description="A row's class, group or territory, by heading.")
    status: str = Field(description="refer or decline, for the row or the vehicle's age or price, or else empty.")
    actions: list[Link] = Field(description="Links that carry the row into a calculator.")


class SearchResults(Schema):
    results: list[SearchResult]
    caveat: str = Field(description="Says so when the results do not have every word as it was typed.")


@router.get("/search", response={200: SearchResults, 404: Error, 422: Error})
def search(
    request: HttpRequest,
    q: Annotated[str, Query("", description=f"What to find, in at most {MAX_QUERY_LENGTH} characters.")],
    manual: Annotated[str, Query("", description="A manual's slug. Without it, every manual is searched.")],
    edition: EditionName,
    limit: Annotated[int, Query(DEFAULT_RESULTS, ge=1, le=MAX_RESULTS, description="The most results to give.")],
) -> JsonResponse:
    """Sections, table rows and calculators, best first."""
    try:
        found = find(library_of(request.user, manual, edition), q, limit)
    except BadQuery as error:
        return JsonResponse({"detail": f"q: {error}"}, status=422)
    return JsonResponse({"results": [_as_json(result) for result in found.results], "caveat": found.caveat})


def _as_json(result: Result) -> dict[str, Any]:
    answer = result.answer
    said = answer.in_words if answer else ""
    return of_edition(result.reading) | {
        "title": f"{result.title.text}: {said}" if said else result.title.text,
        "snippet": ". ".join(filter(None, [said.rstrip("."), result.snippet.text])),
        "kind": result.kind,
        "url": result.url,
        "answer": dict(answer.values) if answer else {},
        "status": answer.status if answer else "",
        "actions": [action._asdict() for action in answer.actions] if answer else [],
    }
