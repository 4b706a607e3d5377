"""A table's place on its page, as the review draws it and as staff send it back."""

import math
from typing import Any

from django.http import QueryDict

from manual.importing.limits import DocumentError
from manual.reading import Reading
from manual.sources.records import Region
from manual.sources.views import page_url

MOST_HEADING_ROWS = 8
EDGES = ("left", "top", "right", "bottom")


def picture_of(reading: Reading, digest: str, region: Region, *, whole_page: bool = False) -> dict[str, Any]:
    """The part of the page round the table, with room to move its edges."""
    (width, height), (left, top, right, bottom) = region.page_size, region.box
    above, below = max(top - 70, 0), min(bottom + 70, height)
    before, after = max(left - 60, 0), min(right + 60, width)
    if whole_page:
        before, above, after, below = 0, 0, width, height
    return {
        "region": region,
        "url": page_url(reading, digest, region.page, ".png"),
        "page_url": page_url(reading, digest, region.page),
        "view": f"{before:.1f} {above:.1f} {after - before:.1f} {below - above:.1f}",
        "boundaries": ", ".join(f"{place:g}" for place in region.boundaries),
    }


def regions_in(sent: QueryDict, regions: list[Region]) -> list[Region]:
    changed = []
    for index, region in enumerate(regions):
        (width, height), page = region.page_size, f"Page {region.page}"
        left, top, right, bottom = (
            _edge(sent.get(f"{edge}_{index}"), was, f"{page}, {edge}", most + 50)
            for edge, was, most in zip(EDGES, region.box, (width, height) * 2, strict=True)
        )
        typed = sent.get(f"boundaries_{index}", "").replace(",", " ").split()
        places = sorted({typed_number(place, f"{page}, a column boundary", width) for place in typed})
        places = [place for place in places if left < place < right]
        if left >= right:
            raise DocumentError(f"{page}: the left must be less than the right.")
        if top >= bottom:
            raise DocumentError(f"{page}: the top must be above the bottom.")
        heading_rows = int(
            typed_number(sent.get(f"heading_rows_{index}", ""), f"{page}, heading rows", MOST_HEADING_ROWS)
        )
        changed.append(
            region.model_copy(
                update={"box": (left, top, right, bottom), "boundaries": places, "heading_rows": heading_rows}
            )
        )
    return changed


def _edge(typed: str | None, was: float, label: str, most: float) -> float:
    """One that was not moved may lie a little off the page."""
    return was if typed in (None, str(was)) else typed_number(typed or "", label, most)


def typed_number(typed: str, label: str, most: float) -> float:
    try:
        number = float(typed)
    except ValueError:
        number = math.nan
    if not 0 <= number <= most:
        raise DocumentError(f"{label}: give a number from 0 to {most:g}.")
    return number
