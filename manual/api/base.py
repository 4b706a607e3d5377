"""The parameters and response fields that every API route shares."""

from typing import Annotated, Any

from ninja import Field, Schema
from ninja.params.models import Query as QueryParameter

from manual.reading import Reading

EditionName = Annotated[
    str, QueryParameter("", description="An edition's slug. Without it, the date picks the edition in force.")
]


class Error(Schema):
    detail: str = Field(description="What is wrong, in words.")


class OfEdition(Schema):
    manual: str
    edition: str


def of_edition(reading: Reading) -> dict[str, Any]:
    return {"manual": reading.manual.slug, "edition": reading.edition.slug}
